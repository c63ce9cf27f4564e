/* Functions that are compiled twice, for any x86-64 and for one with AVX2 and FMA, so that the build stays
 * portable. Each call chooses. The target_clones attribute would do this for gcc, but not for clang 14 or
 * under ThreadSanitizer.
 *
 *     SIMD_FUNCTION(double, sum, (Index n, const double *v), (n, v))
 *     {
 *         ...
 *     }
 */
#ifndef CQP_LINALG_SIMD_H
#define CQP_LINALG_SIMD_H

#include "linalg/vector.h"

#ifdef __x86_64__
#define SIMD_WIDE __attribute__((target("avx2,fma")))
#define SIMD_PLAIN __attribute__((noinline, section(".text.unlikely"))) /* away from the pages in use */
#else
#define SIMD_WIDE
#define SIMD_PLAIN
#endif

/* The most doubles that a vector of this processor holds: 2, 4 or 8. */
static inline int simd_width(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") ? 8 : 4;
#endif
    return 2;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the parameters are parts of declarations */
#define SIMD_DEFINE(type, give, name, parameters, arguments)                                                 \
    type name parameters;                                                                                    \
    SIMD_INLINE type name##_body parameters;                                                                 \
    SIMD_WIDE static type name##_wide parameters                                                             \
    {                                                                                                        \
        give name##_body arguments;                                                                          \
    }                                                                                                        \
    SIMD_PLAIN static type name##_plain parameters                                                           \
    {                                                                                                        \
        give name##_body arguments;                                                                          \
    }                                                                                                        \
    type name parameters                                                                                     \
    {                                                                                                        \
        give(simd_width() >= 4 ? name##_wide : name##_plain) arguments;                                      \
    }                                                                                                        \
    SIMD_INLINE type name##_body parameters
/* NOLINTEND(bugprone-macro-parentheses) */

/* Define a function with a result, and one without. Either may follow `static`. */
#define SIMD_FUNCTION(type, name, parameters, arguments)                                                     \
    SIMD_DEFINE(type, return, name, parameters, arguments)
#define SIMD_PROCEDURE(name, parameters, arguments) SIMD_DEFINE(void, , name, parameters, arguments)

/* Marks the helpers of such a function, which get its instructions only if they are inlined. */
#define SIMD_INLINE static inline __attribute__((always_inline))

/* A reduction keeps this many partial results, so that it does not wait on one chain of operations, and
 * rounds the same with any instructions. The loop over them must stay one for the compiler to turn it into
 * vectors. */
enum {
    SIMD_LANES = 8
};
#define FOR_LANES(k) _Pragma("GCC unroll 1") for (int(k) = 0; (k) < SIMD_LANES; (k)++)

/* Runs the body for i = 0 .. count - 1, with k the lane of its partial results. No turn may read what another
 * writes, but for those. */
#ifdef __clang__
#define INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define INDEPENDENT _Pragma("GCC ivdep")
#endif
/* NOLINTBEGIN(bugprone-macro-parentheses): i and k are declared */
#define FOR_IN_LANES(i, k, count, ...)                                                                       \
    do {                                                                                                     \
        long first_ = 0, count_ = count;                                                                     \
        for (; first_ + SIMD_LANES <= count_; first_ += SIMD_LANES) {                                        \
            INDEPENDENT FOR_LANES (k)                                                                        \
            {                                                                                                \
                long i = first_ + k;                                                                         \
                __VA_ARGS__                                                                                  \
            }                                                                                                \
        }                                                                                                    \
        for (long i = first_, k = 0; i < count_; i++, k++)                                                   \
            __VA_ARGS__                                                                                      \
    } while (0)
/* NOLINTEND(bugprone-macro-parentheses) */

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
