#include "core/ipm/arc.h"

Error arc_run(Task *task)
{
    task_refuse(task, "this method is not built yet");
    return ERROR_NONE;
}
