/* Hungerlaender's augmented Lagrangian method with infeasible active sets: docs/methods/lagrangian.md. */
#ifndef CQP_CORE_METHODS_ACTIVE_SET_LAGRANGIAN_H
#define CQP_CORE_METHODS_ACTIVE_SET_LAGRANGIAN_H

#include "core/run/task.h"

MethodRun lagrangian_run;

#endif
