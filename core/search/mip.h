/* The problem that the search works on: some columns are integer, and some pairs of bounds are alternatives.
 *
 * Signed column s = 2j is x[j], and s = 2j + 1 is -x[j]. With v for their values, every bound is a lower one,
 * and every inequality has positive weights. For a binary, s is also the literal "v[s] is at its greatest".
 */
#ifndef CQP_CORE_SEARCH_MIP_H
#define CQP_CORE_SEARCH_MIP_H

#include "core/model/problem.h"

/* v[s] >= value */
typedef struct {
    Index s;
    double value;
} Bound;

/* One of the two holds. It stands for a big-M row where there is no M. */
typedef struct {
    Bound binary, other;
} Gate;

/* {0} may be freed. */
typedef struct {
    Problem problem;
    bool *integer; /* [n]; their bounds are whole */
    Gate *gates;
    Index gate_count;
} Mip;

Error mip_copy(Mip *copy, const Mip *mip); /* {0} on failure */
void mip_free(Mip *mip);

/* A row, by its entries. */
typedef struct {
    Index count;
    const Index *index;
    const double *value;
    double lo, up;
} Row;

/* `rows` is A'. */
static inline Row row_of(const Problem *problem, const Sparse *rows, Index i)
{
    Nonzero first = rows->start[i];
    return (Row){rows->start[i + 1] - first, rows->index + first, rows->value + first, problem->row_lo[i],
                 problem->row_up[i]};
}

static inline double row_activity(Row row, const double *x)
{
    double activity = 0.0;
    for (Index at = 0; at < row.count; at++)
        activity += row.value[at] * x[row.index[at]];
    return activity;
}

/* A problem with the columns of another, and these rows. {0} on failure. */
Error problem_with_rows(Problem *problem, const Problem *columns, Index count, const Row *rows);

double problem_objective(const Problem *problem, const double *x);

/* The signed column that has a positive weight where column j has this coefficient. */
static inline Index signed_column(Index j, double coefficient)
{
    return 2 * j + (coefficient < 0.0);
}

static inline double signed_value(const double *x, Index s)
{
    return s & 1 ? -x[s >> 1] : x[s >> 1];
}

static inline Bound at_least(Index j, double value)
{
    return (Bound){2 * j, value};
}

static inline Bound at_most(Index j, double value)
{
    return (Bound){2 * j + 1, -value};
}

/* For an integer column. */
static inline Bound bound_negated(Bound bound)
{
    return (Bound){bound.s ^ 1, 1.0 - bound.value};
}

static inline Bound literal_true(Index s)
{
    return (Bound){s, s & 1 ? 0.0 : 1.0};
}

static inline double literal_value(const double *x, Index s)
{
    return s & 1 ? 1.0 - x[s >> 1] : x[s >> 1];
}

/* A key to sort by, and what it belongs to. */
typedef struct {
    double key;
    Index item;
} Ranked;

/* By ascending key, then item. */
void ranked_sort(Index count, Ranked *ranked);

#endif
