/* block_update by cqp's own kernel, compiled once for each width of vector. */
#ifndef CQP_LINALG_LDL_TILES_TILES_H
#define CQP_LINALG_LDL_TILES_TILES_H

#include "linalg/ldl/blocks.h"

#ifdef __x86_64__
#define TILES_TARGET(instructions) __attribute__((target(instructions)))
#else
#define TILES_TARGET(instructions)
#endif

/* The most doubles that a vector of this processor holds: 2, 4 or 8. No wider kernel may be called. */
static inline int tiles_lanes(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return __builtin_cpu_supports("avx512f") ? 8 : 4;
#endif
    return 2;
}

void tiles_update_2(const BlockUpdate *update, double *work);
void tiles_update_4(const BlockUpdate *update, double *work);
void tiles_update_8(const BlockUpdate *update, double *work);

#endif
