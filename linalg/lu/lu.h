/* Sparse LU factors of a basis chosen among the columns of a wide matrix, with product-form updates. Each
 * basic column belongs to a row, its pivot row, and solutions are indexed that way. */
#ifndef CQP_LINALG_LU_LU_H
#define CQP_LINALG_LU_LU_H

#include "linalg/sparse.h"
#include "linalg/system/arena.h"
#include "linalg/system/deadline.h"

/* Sparse columns that grow one after another. */
typedef struct {
    int count;
    int *start, *pivot_row; /* [limit + 1], [limit] */
    double *pivot;
    Index *index;
    double *value;
    size_t room;
} LuColumns;

enum {
    LU_MAX_UPDATES = 100
};

typedef struct {
    const Sparse *a;
    Index m;
    int *basic; /* [m] the column of each row, or -1 */
    LuColumns l, u, updates;
    int *l_of_row;  /* [m] the column of L with this pivot row, or -1 */
    int *row_count; /* [m] entries among the columns to come */
    int *mark, *stack, *next_child, *pattern, stamp;
    double *work;
    const Deadline *deadline;
    Arena arena;
} Lu;

/* `a`, and the deadline if there is one, must outlive the factors. Call lu_free also after an error. */
Error lu_init(Lu *lu, const Sparse *a, const Deadline *deadline);
void lu_free(Lu *lu);

/* Empties the basis. */
void lu_clear(Lu *lu);

/* Adds as many of these columns as are independent of the basis and of each other, in an order that keeps
 * the factors sparse. A pivot must exceed `tolerance` times the largest entry of its column.
 * Only before any update. */
Error lu_add_columns(Lu *lu, int count, const int *columns, double tolerance);

/* For a full basis B: v = B^-1 v, and v = B^-T v. */
void lu_solve(const Lu *lu, double *v);
void lu_solve_transposed(const Lu *lu, double *v);

/* Makes column j, with solved = B^-1 times it, the column of this row. At most LU_MAX_UPDATES times. */
Error lu_replace(Lu *lu, Index row, Index j, const double *solved);

#endif
