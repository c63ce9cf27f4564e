/* The dual and primal revised simplex method for an LP: see docs/methods/simplex.md.
 *
 * The object keeps a scaled copy of the LP, and its basis, factors and edge weights, from one call to the
 * next. Variable k is column k, or the activity of row k - n. All numbers pass in and out without the
 * scaling.
 *
 *     simplex_set_bounds(simplex, j, lo, up);
 *     MethodResult result = simplex_solve(simplex, limits);
 *     if (result.ending == ENDING_CONVERGED)
 *         simplex_get_point(simplex, &point);
 *
 * After any error, it can only be freed. */
#ifndef CQP_CORE_METHODS_SIMPLEX_SIMPLEX_H
#define CQP_CORE_METHODS_SIMPLEX_SIMPLEX_H

#include "core/model/result.h"
#include "core/prepare/scaling.h"

typedef struct Simplex Simplex;

/* `scaling` may be NULL for none. The deadline, which may be NULL too, must outlive the object. On failure
 * *simplex is NULL. */
Error simplex_new(const Problem *problem, const Scaling *scaling, const Deadline *deadline,
                  Simplex **simplex);
void simplex_free(Simplex *s); /* accepts NULL */

/* The sizes of a scaled value and a scaled cost that the tolerances are relative to; at first 1. */
void simplex_set_units(Simplex *s, double value, double cost);

/* The bounds may not cross. */
void simplex_set_bounds(Simplex *s, Index k, double lo, double up);
void simplex_set_cost(Simplex *s, Index j, double cost);

/* Takes all bounds and costs, and the constant, from a problem with the same matrix. */
void simplex_set_vectors(Simplex *s, const Problem *problem);

/* Replaces *s by an object for the problem after rows and columns were added or deleted: origin[k] is the
 * former number of variable k, or -1 for a new one, and new rows come last. The others keep their status,
 * scaling and weight; a new row is basic, and a new column is not. After an error, *s is as it was. */
Error simplex_reshape(Simplex **s, const Problem *problem, const Index *origin);

/* Starts from a BasisStatus for each variable; they are repaired if they make no basis. If the same variables
 * are basic as before, the factors and weights stay. Without a basis or a point, a solve starts by a crash.
 */
void simplex_set_basis(Simplex *s, const signed char *status);

/* Starts a new object by a crossover from a nearly optimal point. Until the next change, a factorization
 * of more than this work fails with ERROR_STOPPED. */
void simplex_set_point(Simplex *s, const Point *point, double max_factor_work);

/* A basis to return to, in arrays [n + m] of the caller's. It holds no bounds and costs. */
typedef struct {
    signed char *status;
    double *weight;
} SimplexState;

void simplex_save(const Simplex *s, const SimplexState *state);
void simplex_restore(Simplex *s, const SimplexState *state);

/* Goes on from where the last call stopped, or after a change, from the present basis. How a solve is cut
 * into calls has no effect on its pivots. ENDING_CUTOFF comes only from the dual method. */
MethodResult simplex_solve(Simplex *s, Limits limits);

/* Until the next change, solves end only at a vertex that is refined and optimal to nearly all digits. */
void simplex_tighten(Simplex *s);

/* Lets a solve that has ended so go on with a still smaller tolerance. False if there is none. */
bool simplex_tighten_further(Simplex *s);

/* Makes the next solve take the last ray for rounding, and go on. */
void simplex_reject_ray(Simplex *s);

/* The basic solution and its objective. Unless the solve has converged or stalled, it cannot go on afterwards
 * where it stopped, since all shifts are removed. */
Error simplex_get_point(Simplex *s, Point *point);
double simplex_objective(Simplex *s);
void simplex_get_basis(const Simplex *s, signed char *status);

/* The Farkas ray y[m] of ENDING_INFEASIBLE; and the feasible x[n] and the ray d[n] of ENDING_UNBOUNDED. */
Error simplex_get_farkas_ray(Simplex *s, double *y);
Error simplex_get_descent_ray(Simplex *s, double *x, double *d);

/* The ranges[2 (n + m)] of an optimal basis, as in Solution. */
Error simplex_get_ranges(Simplex *s, double *ranges);

/* A row of the log: the scaled violations of the LP's own bounds, and of the signs of the present reduced
 * costs. */
typedef struct {
    double primal, dual;
    Index primal_count, dual_count;
    double objective, step;
    Index updates;
} SimplexReport;

SimplexReport simplex_report(const Simplex *s);

/* Measures of progress: the basic variables that are infeasible in the present phase, and the pushes that a
 * crossover has yet to make. */
Index simplex_count_infeasible(const Simplex *s);
long simplex_count_pushes(const Simplex *s);

#endif
