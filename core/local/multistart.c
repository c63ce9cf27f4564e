#include "core/local/multistart.h"

Error multistart_run(Task *task, MethodRun *run)
{
    return run(task);
}
