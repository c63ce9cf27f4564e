/* Arithmetic on a Sum as a number of 32 digits, high + low (Dekker). It rests on fma, which is one
 * instruction inside a SIMD_FUNCTION and a call elsewhere; the results are the same. */
#ifndef CQP_LINALG_EXTENDED_H
#define CQP_LINALG_EXTENDED_H

#include "linalg/simd.h"
#include "linalg/sparse.h"

#include <math.h>

SIMD_INLINE void sum_add_product(Sum *sum, double a, double b)
{
    double product = a * b;
    sum_add(sum, product);
    sum->low += fma(a, b, -product);
}

/* The same number with  |low| <= ulp(high) / 2,  as the factors of the products below must be. */
SIMD_INLINE Sum extended_normalised(Sum a)
{
    Sum sum = {a.high, 0.0};
    sum_add(&sum, a.low);
    return sum;
}

SIMD_INLINE Sum extended_product(Sum a, Sum b)
{
    double high = a.high * b.high;
    return (Sum){high, fma(a.high, b.high, -high) + (a.high * b.low + a.low * b.high)};
}

/* sum -= a b */
SIMD_INLINE void extended_subtract_product(Sum *sum, Sum a, Sum b)
{
    Sum product = extended_product(a, b);
    sum_add(sum, -product.high);
    sum->low -= product.low;
}

SIMD_INLINE Sum extended_inverse(Sum a)
{
    double high = 1.0 / a.high;
    return (Sum){high, (fma(-a.high, high, 1.0) - a.low * high) * high};
}

/* A sum of products without rounding, and the sum of their absolute values. Start from {0}. */
typedef struct {
    Sum sum;
    double terms;
    double lost; /* the part of the sum that rounding each product would lose */
} Dot;

SIMD_INLINE void dot_add(Dot *dot, double a, double b)
{
    double product = a * b, lost = fma(a, b, -product);
    sum_add(&dot->sum, product);
    dot->sum.low += lost;
    dot->lost += lost;
    dot->terms += fabs(product);
}

/* The sum of the rounded products, as another program that sums with care finds it. */
SIMD_INLINE double dot_of_rounded(Dot dot)
{
    return dot.sum.high + (dot.sum.low - dot.lost);
}

/* Column j times v. */
SIMD_INLINE Dot extended_column_dot(const Sparse *a, Index j, const double *v)
{
    Dot dot = {0};
    for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
        dot_add(&dot, a->value[k], v[a->index[k]]);
    return dot;
}

/* dot - value, rounded once. */
SIMD_INLINE double dot_minus(Dot dot, double value)
{
    return (dot.sum.high - value) + dot.sum.low;
}

/* rows[a->rows] = A x */
void extended_multiply(const Sparse *a, const double *x, Dot *rows);

/* values[count] = the sums, each rounded once. */
void extended_round(Index count, const Dot *dots, double *values);

#endif
