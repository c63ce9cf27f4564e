/* The actions of a plan that are the driver's own. */
#ifndef CQP_CORE_DRIVER_ACTIONS_H
#define CQP_CORE_DRIVER_ACTIONS_H

#include "core/driver/driver.h"

/* Solves from the step's basis, or from the task's start by a crossover, or else from a crash basis. A basis
 * that is found after presolve goes on to the whole model, and only there is a vertex claimed. */
MethodRun simplex_step_run;

/* Finds the ranges of the vertex that is claimed. */
MethodRun simplex_step_ranges;

/* Runs the dense dual active-set method on the model as it is. */
MethodRun dense_step_run;

/* Runs the active-set warm start. Its object lasts only on the whole model. */
MethodRun warm_step_run;

/* What `auto` does from one start. */
MethodRun local_search_run;

/* Runs the method of the first start from as many more starts as the settings ask, and keeps the best. */
MethodRun multistart_run;

/* Minimises the violations. If they do not vanish, the multipliers are a Farkas ray. If they do, the point is
 * feasible, and a second problem looks for a ray of descent. For such a ray it finds the feasible point of
 * least norm: others may lie so far along it that rounding makes them infeasible. */
MethodRun diagnosis_run;

#endif
