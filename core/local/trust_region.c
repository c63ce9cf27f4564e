#include "core/local/trust_region.h"

Error trust_region_run(Task *task)
{
    task_refuse(task, "this method is not built yet");
    return ERROR_NONE;
}
