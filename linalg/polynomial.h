/* Real polynomials p(t) = c[0] + c[1] t + ... + c[degree] t^degree on an interval [0, limit]. */
#ifndef CQP_LINALG_POLYNOMIAL_H
#define CQP_LINALG_POLYNOMIAL_H

#include "linalg/simd.h"

enum {
    POLYNOMIAL_MAX_DEGREE = 24
};

double polynomial_value(int degree, const double *c, double t);

/* scale[k] = limit^k / (degree choose k), for polynomial_least. */
void polynomial_scales(int degree, double limit, double *scale);

/* A lower bound on [0, limit]: the least coefficient in the Bernstein basis. It is exact at both ends. */
SIMD_INLINE double polynomial_least(int degree, const double *c, const double *scale)
{
    double b[POLYNOMIAL_MAX_DEGREE + 1], least = c[0];
#pragma GCC unroll 9
    for (int k = 0; k <= degree; k++)
        b[k] = c[k] * scale[k];
#pragma GCC unroll 8
    for (int round = 1; round <= degree; round++) {
#pragma GCC unroll 8
        for (int k = degree; k >= round; k--)
            b[k] += b[k - 1];
        least = b[round] < least ? b[round] : least;
    }
    return least;
}

/* How far p stays nonnegative from 0: its first root, or `limit`, or 0 unless p(0) > 0. It errs only on
 * the short side, and a root that p merely touches may count or not. */
double polynomial_first_root(int degree, const double *c, double limit);

#endif
