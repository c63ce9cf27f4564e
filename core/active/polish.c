#include "core/active/polish.h"

Error polish_run(Task *task)
{
    (void)task;
    return ERROR_NONE;
}
