/* Dense vectors as plain arrays, and compensated sums. */
#ifndef CQP_LINALG_VECTOR_H
#define CQP_LINALG_VECTOR_H

#include "linalg/index.h"

#include <stdbool.h>
#include <stdint.h>

/* max and min, which unlike fmax and fmin compile to one instruction. A NaN in `a` is passed over. */
static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

static inline double smaller(double a, double b)
{
    return a < b ? a : b;
}

static inline double clamp(double v, double lo, double up)
{
    return smaller(larger(v, lo), up);
}

/* v, or 0 if the condition holds. The compiler would branch on that, and often guess wrong. */
static inline double zero_if(double v, bool condition)
{
    union {
        double value;
        uint64_t bits;
    } number = {v};
    number.bits &= (uint64_t)condition - 1;
    return number.value;
}

/* 2^exponent, for a normal result. A first call of the maths library costs as much as a tiny solve's
 * iteration. */
static inline double power_of_two(int exponent)
{
    union {
        uint64_t bits;
        double value;
    } power = {(uint64_t)(exponent + 1023) << 52};
    return power.value;
}

/* ilogb, likewise: floor(log2 |v|) for a normal number. */
static inline int binary_exponent(double v)
{
    union {
        double value;
        uint64_t bits;
    } number = {v};
    return (int)(number.bits >> 52 & 0x7ff) - 1023;
}

/* A running sum that carries its own rounding error (Knuth's two-sum). Start from {0}. */
typedef struct {
    double high, low;
} Sum;

static inline void sum_add(Sum *sum, double term)
{
    double high = sum->high + term;
    double taken = high - sum->high;
    sum->low += (sum->high - (high - taken)) + (term - taken);
    sum->high = high;
}

static inline double sum_value(Sum sum)
{
    return sum.high + sum.low;
}

/* n copies of `value`, to be freed with free; NULL if memory runs out. n may be zero. */
double *vector_new(Index n, double value);

void vector_fill(Index n, double *v, double value);
void vector_copy(Index n, double *to, const double *from);
void vector_scale(Index n, double *v, double factor);
void vector_add_scaled(Index n, double *y, double alpha, const double *x); /* y += alpha x */
void vector_blend(Index n, double *y, double weight, const double *x);     /* y = weight y + (1 - weight) x */
double vector_dot(Index n, const double *x, const double *y);
double vector_norm_inf(Index n, const double *v); /* passes over NaN */
double vector_norm_2(Index n, const double *v);
double vector_least_product(Index n, const double *x, const double *y); /* the least of 0 and all x[i] y[i] */
bool vector_is_finite(Index n, const double *v);

#endif
