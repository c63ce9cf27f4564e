/* Hungerlaender's augmented Lagrangian method with infeasible active sets: docs/methods/lagrangian.md. */
#ifndef CQP_CORE_METHODS_ACTIVE_SET_LAGRANGIAN_H
#define CQP_CORE_METHODS_ACTIVE_SET_LAGRANGIAN_H

#include "core/run/task.h"

MethodRun lagrangian_run;

/* Only the direct attempt of section 5.3, from the task's start, while `budget` of work lasts. It uses the
 * task's own system. */
Error lagrangian_attempt(const Task *task, double budget);

#endif
