/* The best local solution over settings->starts starts of one method. */
#ifndef CQP_CORE_DRIVER_MULTISTART_H
#define CQP_CORE_DRIVER_MULTISTART_H

#include "core/run/task.h"

Error multistart_run(Task *task, MethodRun *run);

#endif
