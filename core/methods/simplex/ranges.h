/* How far each cost and each side can move alone, with the optimal basis staying optimal. */
#ifndef CQP_CORE_METHODS_SIMPLEX_RANGES_H
#define CQP_CORE_METHODS_SIMPLEX_RANGES_H

#include "core/run/task.h"

/* For the whole model, and the basis of its solution. */
MethodRun ranges_run;

#endif
