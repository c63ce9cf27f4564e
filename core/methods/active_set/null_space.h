/* The dense feasible active-set method. */
#ifndef CQP_CORE_METHODS_ACTIVE_SET_NULL_SPACE_H
#define CQP_CORE_METHODS_ACTIVE_SET_NULL_SPACE_H

#include "core/run/task.h"

MethodRun null_space_run;

#endif
