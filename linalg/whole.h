/* Whole numbers among doubles, and the common step of several numbers. */
#ifndef CQP_LINALG_WHOLE_H
#define CQP_LINALG_WHOLE_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

/* rint, for a loop: without SSE 4.1 that is a call. */
static inline double nearest_whole(double v)
{
    double shift = copysign(0x1p52, v);
    return fabs(v) < 0x1p52 ? (v + shift) - shift : v;
}

static inline double whole_below(double v)
{
    double nearest = nearest_whole(v);
    return nearest > v ? nearest - 1.0 : nearest;
}

/* Up to rounding. */
static inline bool is_whole(double v)
{
    return fabs(v - nearest_whole(v)) <= 4e-15 * fabs(v);
}

/* The numbers so far are whole multiples of  numerator / denominator.  Start from {0}. */
typedef struct {
    int64_t numerator, denominator;
} Lattice;

/* False if the number is no fraction with a small denominator, up to rounding, or shares none with the
 * others.
 */
bool lattice_add(Lattice *lattice, double v);

/* Zero if all numbers were. */
static inline double lattice_step(const Lattice *lattice)
{
    return lattice->numerator ? (double)lattice->numerator / (double)lattice->denominator : 0.0;
}

#endif
