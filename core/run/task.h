/* All that a method sees: a prepared problem, and the one judge of its points.
 *
 * A method never sets a status. It offers points and rays; the task carries them back to the original
 * model, verifies them there, and keeps the best. Every method has this shape:
 *
 *     task_begin(task, &(Stage){"name", DEFAULT_ITERATIONS, &TABLE});
 *     for (;;) {
 *         task_row(task, cells);
 *         if (looks_converged && task_accept(task, &point))
 *             return ERROR_NONE;
 *         task_keep(task, &point, error_estimate);
 *         if (stalled || !task_next_iteration(task))
 *             return ERROR_NONE;
 *         take a step;
 *     }
 *
 * When a method gives up, the caller looks for a certificate, and else reports the best point. */
#ifndef CQP_CORE_RUN_TASK_H
#define CQP_CORE_RUN_TASK_H

#include "core/kkt/kkt.h"
#include "core/model/observer.h"
#include "core/model/solution.h"
#include "core/prepare/scaling.h"
#include "core/verify/optimality.h"

typedef struct TaskState TaskState; /* see state.h */

typedef struct {
    const Problem *problem; /* presolved and scaled; no sides cross; n and m may be zero */
    const Scaling *scaling; /* how it was scaled */
    const Settings *settings;
    Resources resources;
    const Point *start;       /* for this problem: finite, but not always feasible; or NULL */
    const Observer *observer; /* for observer_note; may be NULL */
    bool convex;
    TaskState *state;
} Task;

/* A method returns an error only for a failure such as ERROR_MEMORY; ERROR_STOPPED may be passed up. */
typedef Error MethodRun(Task *task);

typedef struct {
    const char *method;  /* a static string, for the log and the solution */
    long max_iterations; /* of this stage, unless the user set a limit */
    const Table *table;  /* NULL for a stage that prints no rows */
} Stage;

/* Starts a method, or a further one on the same task. Lifts any limit on work. */
void task_begin(Task *task, const Stage *stage);

/* The task's system on the problem's A and Q, analysed at the first call and shared by all stages. */
Error task_kkt(Task *task, Kkt **kkt);

/* An empty arena for a method's workspace. Where the solver lives on, its arrays are those of the last solve.
 */
Arena task_arena(const Task *task);

/* Logs a row of the stage's table under the current iteration number. */
void task_row(Task *task, const double *cells);

/* False at a limit on iterations, time or work. Otherwise the second counts one more iteration. */
bool task_may_iterate(Task *task);
bool task_next_iteration(Task *task);

/* Whether the task is over: a claim holds, it was refused, or a limit that the user set was reached. */
bool task_finished(const Task *task);

/* Whether a point was accepted. The task can then be opened again, to look for a better one. */
bool task_is_solved(const Task *task);
void task_reopen(Task *task);

/* Work in the unit of LdlSize (roughly one per scalar multiply-add). That of task_kkt is counted already.
 * task_next_iteration fails once `budget` more has been spent; INFINITY lifts the limit. */
void task_spend(Task *task, double work);
void task_limit_work(Task *task, double budget);

/* Verifies the point on the original model, at the cost of about five products with A, and keeps it if
 * it is the best so far. True if it is optimal; for a non-convex problem, if it meets the same measures
 * and the second-order test. A later point that is accepted replaces it. */
bool task_accept(Task *task, const Point *point);

/* The same, but the point is ignored if one of its measures is worse than the best point's and beyond its
 * tolerance. */
bool task_accept_if_no_worse(Task *task, const Point *point);

/* Of the point last given to task_accept: its measures on the original model, and the largest of them
 * over its tolerance. */
const Measures *task_measures(const Task *task);
double task_excess(const Task *task);

/* If task_accept last failed only the second-order test: a direction [n] of negative curvature for the
 * task's problem that keeps the active rows and bounds, up to its sign. Else NULL. */
const double *task_negative_curvature(const Task *task);

/* The task's best point so far, in the terms of its problem; NULL if there is none. */
const Point *task_best(const Task *task);

/* Remembers a point to report if nothing better comes, at the cost of a copy. `error` is any estimate of
 * its largest relative measure; within a stage, the lowest wins. */
void task_keep(Task *task, const Point *point, double error);

/* True if y[m] is a Farkas ray, or if x[n] is feasible and d[n] a direction of endless descent, on the
 * original model. The task is then over. */
bool task_claim_infeasible(Task *task, const double *y);
bool task_claim_unbounded(Task *task, const double *x, const double *d);

/* True if d[n] is such a direction, so that there is no solution. task_claim_unbounded then takes NULL for
 * it. */
bool task_keep_ray(Task *task, const double *d);
bool task_has_ray(const Task *task);

bool task_is_presolved(const Task *task);

/* Records a Side for each column, then each row, of the point just accepted. Only without presolve. */
Error task_set_sides(Task *task, const signed char *side);

/* Ends the task as `unsupported`. The message says why, and what to use. */
void task_refuse(Task *task, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* A problem to solve on the way: a phase one, a centre, another start. */
typedef struct {
    const Problem *problem;
    MethodRun *run;
    const Settings *settings; /* NULL for the task's own */
    const Point *start;       /* may be NULL */
    bool convex;
    bool logged;
    bool start_may_stand; /* if it is optimal, nothing more is done */
} Subproblem;

/* Prepares and solves it as a model of its own, within the task's limits and iteration count. The caller
 * frees *solution, also after an error. */
Error task_solve_subproblem(Task *task, const Subproblem *subproblem, Solution *solution);

#endif
