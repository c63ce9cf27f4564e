/* Dense kernels for the panels of a supernodal factor. All matrices are stored by columns. */
#ifndef CQP_LINALG_LDL_BLOCKS_H
#define CQP_LINALG_LDL_BLOCKS_H

#include <stdbool.h>
#include <stddef.h>

enum {
    BLOCK_MAX_WIDTH = 256,
    BLOCK_PADDING = 4, /* see block_forward */
    BLOCK_WORK_SIZE = (BLOCK_MAX_WIDTH + 32) * BLOCK_MAX_WIDTH + 512 * BLOCK_MAX_WIDTH,
};

/* T(place[i], place[j]) -= sum over k of L(i, k) d[k] L(j, k), for j < columns and j <= i < rows. Entries of
 * T above its diagonal may be spoiled. */
typedef struct {
    int rows, columns, depth;
    const double *l, *d;
    size_t l_stride;
    double *target;
    size_t target_stride;
    const int *place; /* [rows] ascending */
} BlockUpdate;

/* Whether dgemm is the best that this machine has for large updates. */
bool block_wants_blas(void);

/* Reads no entry of L but those named. work[BLOCK_WORK_SIZE]. Large updates go to dgemm if `blas` allows it.
 */
void block_update(const BlockUpdate *update, bool blas, double *work);

/* v[rows] -= factor u, and v *= factor. */
void block_subtract(int rows, double *v, double factor, const double *u);
void block_scale(int rows, double *v, double factor);

/* For a unit lower trapezoidal panel whose rows are entries row[] of x, the first `width` of them in a run:
 * its part of x = L^-1 x, and of x = L^-T x. work[height + BLOCK_PADDING]. The first reads that many doubles
 * past the panel, and does not use them; no thread writes to L during a solve. */
void block_forward(int height, int width, const double *l, const int *row, double *x, double *work);
void block_backward(int height, int width, const double *l, const int *row, double *x, double *work);

#endif
