/* The interior-point method of `auto`: predictor-corrector steps, and Puiseux arcs once a QP shows the slow
 * tail of a degenerate solution. */
#ifndef CQP_CORE_METHODS_IPM_HYBRID_H
#define CQP_CORE_METHODS_IPM_HYBRID_H

#include "core/run/task.h"

typedef struct IpmPause IpmPause; /* one block, for free() */

/* Goes on from *pause, or if that is NULL begins: from the task's start, if it has one. If `may_pause`, it
 * pauses near the solution, for a crossover. That point is then the task's best, but is not verified.
 * Afterwards *pause is NULL unless it has paused. */
Error hybrid_run(const Task *task, bool may_pause, IpmPause **pause);

/* Whether the system is worth keeping during a pause. */
bool hybrid_is_small(const Kkt *kkt);

#endif
