#include "core/active/crossover/crossover.h"

Error crossover_run(Task *task)
{
    task_refuse(task, "this method is not built yet");
    return ERROR_NONE;
}
