/* The inside of a task, for core/run/ alone. */
#ifndef CQP_CORE_RUN_STATE_H
#define CQP_CORE_RUN_STATE_H

#include "core/prepare/presolve.h"
#include "core/run/task.h"

/* The problem that methods see, and the way back from it. */
typedef struct {
    Presolve *presolve; /* NULL if nothing was removed */
    Problem problem;
    Scaling scaling;
    Kkt *kkt;
    Point start;
    Point unscaled; /* room on the way back */
    Point best;     /* the best that task_accept or task_keep saw; see `best_error` */
    double
        best_error; /* the estimate given to task_keep; 0 for a point that was measured; INFINITY for none */
    double *curvature; /* [n] for task_negative_curvature */
} Prepared;

struct TaskState {
    const Problem *original;
    const Point *original_start;
    Prepared prepared;
    Arena arena;
    Evaluator evaluator;

    Point trial; /* the last point or ray that was carried back */
    double *direction;
    double *ray; /* of endless descent, once one is verified; else NULL */
    Measures trial_measures;
    bool has_curvature;

    Solution solution; /* its point is the best so far */
    double score;      /* of that point; INFINITY until there is one */
    bool finished;
    Error failure; /* inside a call that cannot return it */

    Stage stage;
    long stage_start; /* the count of iterations when it began */
    bool stage_exhausted;
    bool heading_due;
    double work, work_limit;
};

/* Measures a point that only task_keep has seen, and makes it the solution's if it is the best. */
void task_settle_kept(Task *task);

/* The same for state->trial. True if it has become the solution's. */
bool task_weigh_trial(Task *task);

/* task_accept for the given start, with the multipliers of its bounds brought up to date. It needs no
 * prepared problem. */
bool task_accept_start(Task *task);

/* Whether the solution's point may be called optimal for want of a better one. */
bool task_best_passes(Task *task);

#endif
