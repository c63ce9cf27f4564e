/* The regularized long-step method of Friedlander and Orban. */
#ifndef CQP_CORE_METHODS_IPM_LONG_STEP_H
#define CQP_CORE_METHODS_IPM_LONG_STEP_H

#include "core/run/task.h"

MethodRun long_step_run;

#endif
