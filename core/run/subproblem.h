/* A problem to solve on the way: a phase one, a centre, another start. */
#ifndef CQP_CORE_RUN_SUBPROBLEM_H
#define CQP_CORE_RUN_SUBPROBLEM_H

#include "core/model/solution.h"
#include "core/run/task.h"

typedef struct {
    const Problem *problem;
    MethodRun *method;
    const Settings *settings;
    const Point *start; /* may be NULL */
    bool convex;
} Subproblem;

/* Prepares and solves it in a run of its own, with no log and no fallback but the last resort, within the
 * task's limits and iteration count. The caller frees *solution, also after an error. */
Error subproblem_solve(const Task *task, const Subproblem *subproblem, Solution *solution);

#endif
