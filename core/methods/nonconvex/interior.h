/* A start for the methods that stay inside the feasible set. */
#ifndef CQP_CORE_METHODS_NONCONVEX_INTERIOR_H
#define CQP_CORE_METHODS_NONCONVEX_INTERIOR_H

#include "core/run/task.h"

/* Sets x[n] to the task's start if that is strictly feasible; to a point near it otherwise; and without a
 * start, to one near the analytic centre. Where the set has no interior, x lies near the centre of its
 * relative interior. If there is none, *found is false, and the task may be finished. */
Error interior_point(Task *task, double *x, bool *found);

/* For an iterate x that has run far from the feasible `start`: claims the model unbounded along its last
 * step, or along the whole way. work[n] is scratch. */
bool interior_claim_ray(Task *task, const double *start, const double *x, const double *step, double *work);

#endif
