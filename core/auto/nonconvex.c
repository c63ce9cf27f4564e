#include "core/auto/nonconvex.h"

Error auto_nonconvex_run(Task *task)
{
    task_refuse(task, "this method is not built yet");
    return ERROR_NONE;
}
