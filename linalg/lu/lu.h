/* Sparse LU factors of a basis B among the columns of [A, -I], with Forrest-Tomlin updates.
 *
 * Each pivot has a slot, in the order of elimination, and there  B = L U D  with unit triangles. An update
 * retires the slot of the column that leaves and opens a new last one: L gains a row, and U a column. Both
 * are kept by rows and by columns, so every solve is two sweeps that visit only the nonzeros of their result.
 */
#ifndef CQP_LINALG_LU_LU_H
#define CQP_LINALG_LU_LU_H

#include "linalg/lu/indexed.h"
#include "linalg/lu/sweep.h"
#include "linalg/sparse.h"
#include "linalg/system/deadline.h"

/* The result of the first sweep of a solve, by slots. */
typedef struct {
    Index owner; /* the column or position that it was for, or -1 */
    Index count;
    Index *slot;
    double *value;
} Spike;

/* What an update has replaced. */
typedef struct {
    Index slot, column;
    double inverse_pivot;
} Retired;

typedef struct {
    /* The fields for the caller; the others are private. */
    Index *column;     /* [m] of [A, -I] at each position of the basis */
    Index filled_up;   /* unit columns that the last factorization had to add */
    Index updates;     /* since then */
    double threshold;  /* |pivot| >= threshold * max |what is left of its column| */
    double negligible; /* an entry below this fraction of its column is dropped as rounding */
    double work;       /* of all calls, in the unit of LdlSize */
    double most_work;  /* of one factorization, which otherwise ends in ERROR_STOPPED; at first INFINITY */

    const Sparse *a;
    const Deadline *deadline;
    Index m, max_slots;
    Index *row_slot, *position_slot; /* [m] */
    Index *slot_row, *slot_position; /* [max_slots]; the row of an update's slot is m */
    double *inverse_pivot;           /* [max_slots] zero once it is retired */
    Triangle l_columns, l_rows, u_columns, u_rows;
    Marked x;
    Spike entering, leaving;
    Retired *retired; /* by update */
    long factorizations;
    double factor_work;            /* of the last factorization */
    double fresh_size, added_size; /* entries of the factors then, and those of the updates */
    double most_added;
    double update_work; /* the work that the updates have added to the solves */
    Arena arena;
} Lu;

/* `a`, and the deadline if there is one, must outlive the factors. Call lu_free also after an error. */
Error lu_init(Lu *lu, const Sparse *a, const Deadline *deadline);
void lu_free(Lu *lu);

/* Makes a basis of as many of these columns as are independent, and fills it up with unit columns. A column
 * counts as dependent once no more than `least_pivot` times its largest entry is left of it. This assigns all
 * positions anew. `columns` may not be lu->column. After an error there are no factors. */
Error lu_factor(Lu *lu, Index count, const Index *columns, double least_pivot);

/* FTRAN and BTRAN,  v = B^-1 v  and  v = B^-T v, for v[m + 1], with nothing dropped. */
void lu_solve_dense(Lu *lu, double *v);
void lu_solve_transposed_dense(Lu *lu, double *v);

/* Hyper-sparse FTRAN and BTRAN, which drop negligible entries. `rhs` and `solution` may be the same. */
void lu_solve(Lu *lu, const Indexed *rhs, Indexed *solution);
void lu_solve_column(Lu *lu, Index k, Indexed *solution);     /* B^-1 times column k */
void lu_solve_row(Lu *lu, Index position, Indexed *solution); /* B^-T e */

/* What lu_solve_column would give at the position of the last lu_solve_row, by half a solve. No dense solve
 * may come between. */
double lu_pivot_of_column(Lu *lu, Index k);

/* Replaces the column at `position` by the last one given to lu_solve_column or lu_pivot_of_column, whose
 * solution has `pivot` there. It is quicker after lu_solve_row for that position. Do not call it if
 * lu_is_full. */
Error lu_update(Lu *lu, Index position, double pivot);

/* A state of the factors to return to. It is void once an earlier one has been returned to. */
typedef struct {
    long factorizations;
    Index updates;
    double added_size, update_work;
} LuMark;

static inline LuMark lu_mark(const Lu *lu)
{
    return (LuMark){lu->factorizations, lu->updates, lu->added_size, lu->update_work};
}

/* Takes back the updates since the mark. False if there has been a factorization instead. */
bool lu_rewind(Lu *lu, LuMark mark);

static inline bool lu_is_full(const Lu *lu)
{
    return lu->m + lu->updates == lu->max_slots;
}

/* Whether a refactorization is due, for speed or for memory. `other_work` is what the caller spends on one.
 */
static inline bool lu_needs_refactor(const Lu *lu, double other_work)
{
    return lu_is_full(lu) || lu->update_work > lu->factor_work + other_work ||
           lu->added_size > lu->most_added;
}

#endif
