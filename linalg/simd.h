/* Marks a function to be compiled twice, for any x86-64 and for one with AVX2 and FMA. The choice is made
 * when the program loads, so the build stays portable. */
#ifndef CQP_LINALG_SIMD_H
#define CQP_LINALG_SIMD_H

#include <limits.h> /* any header of the C library defines __GLIBC__ */

#if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 12 && !defined(__SANITIZE_THREAD__)
#define SIMD_CLONES __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define SIMD_CLONES
#endif

/* For the helpers of such a function, which take its instructions only if they become part of it. */
#define SIMD_INLINE static inline __attribute__((always_inline))

/* Four doubles, at any address of a double. */
typedef double Quad __attribute__((vector_size(32), aligned(8), may_alias));

#endif
