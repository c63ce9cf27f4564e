/* Kernels for dense matrices that fit in the cache. The first call of BLAS maps a workspace, which takes
 * longer than all work on those. */
#ifndef CQP_LINALG_DENSE_SMALL_H
#define CQP_LINALG_DENSE_SMALL_H

#include "linalg/dense/dense.h"

/* A zero matrix from the arena, whose `failed` tells whether there was room. */
Dense small_new(Arena *arena, int rows, int cols);

/* y += A v.  It passes over columns whose factors are zero. */
void small_add_product(Dense a, const double *v, double *y);

/* y = A'v */
void small_multiply_transposed(Dense a, const double *v, double *y);

/* A += u v' */
void small_add_outer(Dense a, const double *u, const double *v);

/* One step of the Cholesky factorization of a lower triangle. The columns before j hold those of L. This
 * takes their share out of column j, and returns the pivot; the caller divides the column by its root. `row`
 * gets minus row j of L. */
double small_reduce_column(Dense l, int j, double *row);

#endif
