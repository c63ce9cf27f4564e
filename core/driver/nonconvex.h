/* What `auto` does with a non-convex objective. */
#ifndef CQP_CORE_DRIVER_NONCONVEX_H
#define CQP_CORE_DRIVER_NONCONVEX_H

#include "core/run/task.h"

MethodRun auto_nonconvex_run;

#endif
