/* The simplex method for LPs: see docs/methods/simplex.md.
 *
 * On a presolved problem, each of these ends by handing on its basis (offer_presolved_basis). The driver then
 * goes on from that on the whole model, and only there is a vertex offered. */
#ifndef CQP_CORE_METHODS_SIMPLEX_SIMPLEX_H
#define CQP_CORE_METHODS_SIMPLEX_SIMPLEX_H

#include "core/run/task.h"

/* From the task's basis, or else from its start by a crossover, or else from a crash basis. It gives up once
 * the task's budget is spent. */
MethodRun simplex_run;

/* The same in the other roles of progress.h. */
MethodRun simplex_resume, simplex_try, simplex_cross_over;

#endif
