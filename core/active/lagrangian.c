#include "core/active/lagrangian.h"

Error lagrangian_run(Task *task)
{
    task_refuse(task, "this method is not built yet");
    return ERROR_NONE;
}
