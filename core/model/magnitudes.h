/* The size of the small ones among many numbers. Computed data are full of noise like 1e-26, so that is not
 * their minimum. */
#ifndef CQP_CORE_MODEL_MAGNITUDES_H
#define CQP_CORE_MODEL_MAGNITUDES_H

#include "linalg/vector.h"

#include <float.h>
#include <math.h>

/* A histogram of binary exponents, within the range of a float. Starts as {0}. */
typedef struct {
    Index count[2 * FLT_MAX_EXP];
    long total;
} Magnitudes;

/* Counts a number, unless it is zero or not finite. */
static inline void magnitudes_add(Magnitudes *magnitudes, double number)
{
    double size = fabs(number);
    if (!(size > 0.0 && size < INFINITY))
        return;
    magnitudes->count[binary_exponent(clamp(size, FLT_MIN, FLT_MAX)) + FLT_MAX_EXP]++;
    magnitudes->total++;
}

/* The number that a sixteenth of them lie below, rounded down to a power of two; 1 if there is none. Those
 * below 2^-53 min(the largest, 1) do not count. */
static inline double magnitudes_small(const Magnitudes *magnitudes)
{
    const Index *count = magnitudes->count;
    if (magnitudes->total == 0)
        return 1.0;
    int top = 2 * FLT_MAX_EXP - 1;
    while (count[top] == 0)
        top--;
    long total = magnitudes->total;
    int bin = 0;
    for (; bin < (top < FLT_MAX_EXP ? top : FLT_MAX_EXP) - DBL_MANT_DIG; bin++)
        total -= count[bin];
    for (long passed = total / 16; count[bin] <= passed; bin++)
        passed -= count[bin];
    return power_of_two(bin - FLT_MAX_EXP);
}

#endif
