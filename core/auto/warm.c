#include "core/auto/warm.h"
Error auto_warm_run(Task *task) { (void)task; return ERROR_NONE; }
