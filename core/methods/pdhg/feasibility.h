/* Feasibility polishing, for LPs. Near a solution the gap closes long before the last rows and columns hold.
 * PDHG is far quicker without the objective, from x, and with every finite side at zero, from y. */
#ifndef CQP_CORE_METHODS_PDHG_FEASIBILITY_H
#define CQP_CORE_METHODS_PDHG_FEASIBILITY_H

#include "core/methods/pdhg/review.h"
#include "core/run/task.h"

typedef struct {
    Problem homogeneous; /* shares A and c with the task's */
    Point kept, polished;
} Feasibility;

/* Takes its arrays from the arena, whose `failed` tells whether that worked. */
Feasibility feasibility_new(const Problem *problem, Arena *arena);

/* Polishes z+ for at most so many steps on each problem, and offers the result if its residuals are small
 * enough. Returns the steps that it took. It leaves z+ as it was, and the caller must restart from there. */
long feasibility_polish(Feasibility *feasibility, const Task *task, Reviewer *reviewer, long most_steps);

#endif
