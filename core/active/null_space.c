#include "core/active/null_space.h"

Error null_space_run(Task *task)
{
    task_refuse(task, "this method is not built yet");
    return ERROR_NONE;
}
