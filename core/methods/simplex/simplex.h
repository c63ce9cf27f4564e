/* The simplex method for LPs: see docs/methods/simplex.md.
 *
 * On a presolved problem, each of these ends by handing on its basis (offer_presolved_basis). The driver then
 * goes on from that on the whole model, and only there is a vertex offered. */
#ifndef CQP_CORE_METHODS_SIMPLEX_SIMPLEX_H
#define CQP_CORE_METHODS_SIMPLEX_SIMPLEX_H

#include "core/run/task.h"

/* From the task's basis, or else from its start by a crossover, or else from a crash basis. It gives up after
 * the task's share of the work of an interior-point solve, if there is one. */
MethodRun simplex_run;

/* The same without a table, for the whole model. */
MethodRun simplex_resume;

/* The same, for a solution that another method has found and keeps the credit for. Its pivots are not counted
 * as iterations. */
MethodRun simplex_cross_over;

#endif
