#include "core/active/working_set.h"

Error working_set_run(Task *task)
{
    task_refuse(task, "this method is not built yet");
    return ERROR_NONE;
}
