/* Solves a convex problem from the solution of a neighbour, by following its active set. */
#ifndef CQP_CORE_METHODS_ACTIVE_SET_RESUME_H
#define CQP_CORE_METHODS_ACTIVE_SET_RESUME_H

#include "core/run/task.h"

/* What lasts from one such solve to the next. It starts as {0}, may not move, and its owner frees the system.
 */
typedef struct {
    Kkt *kkt; /* on the task's problem, with the factors of the last active set */
    KktLender lender;
    double balance; /* that their regularization is for */
} Carried;

/* From the task's start. It gives up once the steps so far, and one more for each side that must change
 * alone, exceed its share of the cold work. That is the larger of `cold_work` and what its own factors
 * suggest. */
Error resume_run(const Task *task, Carried *carried, double cold_work);

#endif
