/* What `auto` tries first from a start: an active-set method, within a budget of work. */
#ifndef CQP_CORE_DRIVER_WARM_H
#define CQP_CORE_DRIVER_WARM_H

#include "core/run/task.h"

MethodRun warm_start_run;

#endif
