/* Solves a convex problem from the solution of a neighbour, by following its active set. */
#ifndef CQP_CORE_METHODS_ACTIVE_SET_RESUME_H
#define CQP_CORE_METHODS_ACTIVE_SET_RESUME_H

#include "core/run/task.h"

/* What lasts from one such solve to the next. It starts as {0}, and its owner frees the system. */
typedef struct {
    Kkt *kkt;       /* on the task's problem, with the factors of the last active set */
    double balance; /* that their regularization is for */
} Carried;

/* From the task's start. No step begins once its share of the cold work is spent. That work is taken to be at
 * least `cold_work`, and what the factors of the active set suggest. */
Error resume_run(const Task *task, Carried *carried, double cold_work);

#endif
