/* How a method hands in what it finds, in the terms of its task's problem. */
#ifndef CQP_CORE_RUN_OFFER_H
#define CQP_CORE_RUN_OFFER_H

#include "core/model/measures.h"
#include "core/run/task.h"

typedef struct {
    bool accepted;     /* as a solution; the attempt is then over */
    Measures measures; /* on the original model */
    /* If only the second-order test failed: a direction [n] of negative curvature for the task's problem that
     * keeps the active rows and bounds, up to its sign. Else NULL. The next offer overwrites it. */
    const double *negative_curvature;
} Reply;

/* Has the point verified, at the cost of about five products with A, and kept if it is the best so far. */
Reply offer_solution(const Task *task, const Point *point);

/* As offer_solution, but the attempt goes on. A later solution that is accepted replaces this one. */
Reply offer_interim_solution(const Task *task, const Point *point);

/* As offer_solution, but the point is ignored if one of its measures is worse than the best point's and
 * beyond its tolerance. */
Reply offer_improvement(const Task *task, const Point *point);

/* Remembers a point to report if nothing better comes, at the cost of a copy. `error` is any estimate of its
 * largest relative measure; within a stage, the lowest wins. */
void offer_estimate(const Task *task, const Point *point, double error);

/* As offer_estimate, but it replaces the best point in any case. */
void offer_unverified_point(const Task *task, const Point *point, double error);

/* Has the best estimate checked as a solution, once its method has given up. */
void offer_best_estimate(const Task *task);

/* Makes this the point that offer_best gives, though an earlier one may have been better. */
void offer_last_point(const Task *task, const Point *point);

/* The best point that was offered for this problem; NULL if there is none. */
const Point *offer_best(const Task *task);

/* Whether this attempt has had a solution accepted. */
bool offer_was_accepted(const Task *task);

/* Says that the x of the accepted solution may have fewer digits than its measures suggest. */
void offer_request_polish(const Task *task);

/* Records a Side for each column, then each row, of the solution just accepted. Only without presolve. */
Error offer_sides(const Task *task, const signed char *side);

/* True if y[m] is a Farkas ray. The run is then over. */
bool offer_farkas_ray(const Task *task, const double *y);

/* True if d[n] is a direction of endless descent. It is kept for the next. */
bool offer_descent_ray(const Task *task, const double *d);

/* True if such a direction is known, and x[n] is feasible. The run is then over. */
bool offer_feasible_point(const Task *task, const double *x);

/* As offer_feasible_point, for the feasible point of least norm, which may be of any size. */
bool offer_least_point(const Task *task, const double *x);

/* A direction and a point together. If the problem is not convex, d need descend only from x. */
bool offer_unbounded(const Task *task, const double *x, const double *d);

#endif
