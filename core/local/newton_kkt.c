#include "core/local/newton_kkt.h"

Error newton_affine_run(Task *task)
{
    task_refuse(task, "this method is not built yet");
    return ERROR_NONE;
}

Error newton_barrier_run(Task *task)
{
    return newton_affine_run(task);
}
