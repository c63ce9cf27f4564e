/* The method `auto`: docs/methods.md. */
#ifndef CQP_CORE_DRIVER_AUTOMATIC_H
#define CQP_CORE_DRIVER_AUTOMATIC_H

#include "core/run/task.h"

MethodRun automatic_run;

/* Other methods and other preparations, for a convex model that the first attempt did not solve. */
MethodRun automatic_fall_back;

#endif
