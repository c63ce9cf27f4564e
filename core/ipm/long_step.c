#include "core/ipm/long_step.h"

Error long_step_run(Task *task)
{
    task_refuse(task, "this method is not built yet");
    return ERROR_NONE;
}
