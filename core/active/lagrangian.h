/* Hungerlaender's augmented Lagrangian method with infeasible active sets. */
#ifndef CQP_CORE_ACTIVE_LAGRANGIAN_H
#define CQP_CORE_ACTIVE_LAGRANGIAN_H

#include "core/run/task.h"

MethodRun lagrangian_run;

#endif
