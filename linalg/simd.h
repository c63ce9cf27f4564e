/* Marks a function to be compiled twice, for any x86-64 and for one with AVX2 and FMA. The choice is made
 * when the program loads, so the build stays portable. */
#ifndef CQP_LINALG_SIMD_H
#define CQP_LINALG_SIMD_H

#include "linalg/vector.h"

#include <limits.h> /* any header of the C library defines __GLIBC__ */

#if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12 && !defined(__SANITIZE_THREAD__)
#define SIMD_CLONES __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define SIMD_CLONES
#endif

/* For the helpers of such a function, which take its instructions only if they become part of it. */
#define SIMD_INLINE static inline __attribute__((always_inline))

/* A reduction keeps this many partial results, so that it does not wait on one chain of operations, and
 * rounds the same with any instructions. The loop over them must stay one for the compiler to turn it into
 * vectors. */
enum {
    SIMD_LANES = 8
};
#define FOR_LANES(k) _Pragma("GCC unroll 1") for (int(k) = 0; (k) < SIMD_LANES; (k)++)

SIMD_INLINE double lanes_sum(const double *part)
{
    return ((part[0] + part[4]) + (part[1] + part[5])) + ((part[2] + part[6]) + (part[3] + part[7]));
}

SIMD_INLINE double lanes_least(const double *part)
{
    return smaller(smaller(smaller(part[0], part[4]), smaller(part[1], part[5])),
                   smaller(smaller(part[2], part[6]), smaller(part[3], part[7])));
}

SIMD_INLINE double lanes_largest(const double *part)
{
    return larger(larger(larger(part[0], part[4]), larger(part[1], part[5])),
                  larger(larger(part[2], part[6]), larger(part[3], part[7])));
}

/* Four doubles, at any address of a double. */
typedef double Quad __attribute__((vector_size(32), aligned(8), may_alias));

#endif
