/* The methods that take a task. ipm/arc.h, ipm/predictor_corrector.h and ipm/hybrid.h have more. */
#ifndef CQP_CORE_METHODS_ENTRY_POINTS_H
#define CQP_CORE_METHODS_ENTRY_POINTS_H

#include "core/run/task.h"

/* The regularized long-step method of Friedlander and Orban. */
MethodRun long_step_run;

/* Hungerlaender's augmented Lagrangian method with infeasible active sets: docs/methods/lagrangian.md. */
MethodRun lagrangian_run;

/* The dense feasible active-set method. */
MethodRun null_space_run;

/* The working-set method of Gould and Toint. */
MethodRun working_set_run;

/* Solves the equality-constrained problem on the active set that the task's best point suggests. The task
 * keeps the result only if no measure gets worse. */
MethodRun polish_run;

/* Replaces an accepted solution if a few cheap steps find its exact active set. */
MethodRun polish_values_run;

/* From an optimal start of a QP to an exactly complementary solution. */
MethodRun crossover_run;

/* The barrier trust-region method of Gould and Toint. */
MethodRun trust_region_run;

/* The Newton-KKT methods of Absil and Tits. */
MethodRun newton_affine_run;
MethodRun newton_barrier_run;

#endif
