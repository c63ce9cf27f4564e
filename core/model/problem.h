/* The one form that all of core/ works on:
 *
 *     minimise constant + c'x + x'Qx/2   subject to   row_lo <= Ax <= row_up,  col_lo <= x <= col_up.
 *
 * A missing side is -INFINITY or INFINITY. A model that maximises arrives here negated. */
#ifndef CQP_CORE_MODEL_PROBLEM_H
#define CQP_CORE_MODEL_PROBLEM_H

#include "linalg/sparse.h"

#include <math.h>
#include <stdbool.h>

/* Every array comes from malloc; {0} may be freed. */
typedef struct {
    Index m, n;
    Sparse a; /* m by n */
    Sparse q; /* n by n, both triangles; no entries for an LP */
    double constant;
    double *c;
    double *row_lo, *row_up;
    double *col_lo, *col_up;
    /* A Q that was given as explicit zeros waits here for other values, while q is empty; else {0}. No method
     * reads it, and no copy has it. */
    Sparse zero_q;
} Problem;

/* Zero matrices with the given room, zero costs, free rows and free columns. {0} on failure. */
Error problem_init(Problem *problem, Index m, Index n, long a_capacity, long q_capacity);
Error problem_copy(Problem *copy, const Problem *problem);
/* A copy with more columns, free and empty, and room for more entries of A. Fill the new columns in order
 * with sparse_append_entry; all but the last must get an entry. {0} on failure. */
Error problem_widen(Problem *wide, const Problem *problem, int columns, long entries);

void problem_free(Problem *problem);

void problem_drop_objective(Problem *problem);

/* Replaces the objective by half the squared distance from near[n], or from zero if that is NULL. */
Error problem_seek_nearest(Problem *problem, const double *near);

static inline bool problem_is_linear(const Problem *problem)
{
    return sparse_count(&problem->q) == 0;
}

/* Q with the entries that it was given. */
static inline const Sparse *problem_given_q(const Problem *problem)
{
    return problem->zero_q.start ? &problem->zero_q : &problem->q;
}

/* The sides of column k, or for k >= n of row k - n. */
static inline double problem_lower(const Problem *problem, int k)
{
    return k < problem->n ? problem->col_lo[k] : problem->row_lo[k - problem->n];
}

static inline double problem_upper(const Problem *problem, int k)
{
    return k < problem->n ? problem->col_up[k] : problem->row_up[k - problem->n];
}

static inline double *problem_lower_at(const Problem *problem, int k)
{
    return k < problem->n ? &problem->col_lo[k] : &problem->row_lo[k - problem->n];
}

static inline double *problem_upper_at(const Problem *problem, int k)
{
    return k < problem->n ? &problem->col_up[k] : &problem->row_up[k - problem->n];
}

/* A fixed column, or an equality. */
static inline bool problem_is_fixed(const Problem *problem, int k)
{
    return problem_lower(problem, k) == problem_upper(problem, k);
}

/* |Q(j, j)|, or the largest entry of the column if that is missing. */
static inline double problem_curvature(const Problem *problem, Index j)
{
    const Sparse *q = &problem->q;
    double largest = 0.0;
    for (Nonzero k = q->start[j]; k < q->start[j + 1]; k++) {
        if (q->index[k] == j)
            return fabs(q->value[k]);
        largest = larger(fabs(q->value[k]), largest);
    }
    return largest;
}

/* A multiplier that points at an infinite side counts as zero. */
static inline double usable_multiplier(double multiplier, double lo, double up)
{
    return isfinite(multiplier > 0.0 ? lo : up) ? multiplier : 0.0;
}

/* Whether no number lies between the sides. */
bool sides_cross(double lo, double up);

/* The first column j, or else n + i for the first row i, whose sides cross; -1 if there is none. */
int problem_find_crossed_sides(const Problem *problem);

#endif
