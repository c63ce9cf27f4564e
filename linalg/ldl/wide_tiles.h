/* The update of tiles.h in AVX-512. */
#ifndef CQP_LINALG_LDL_WIDE_TILES_H
#define CQP_LINALG_LDL_WIDE_TILES_H

#include "linalg/ldl/blocks.h"

#ifdef __x86_64__
#define WIDE_TARGET __attribute__((target("avx512f,fma")))
#define wide_tiles_available() __builtin_cpu_supports("avx512f")
#else
#define WIDE_TARGET
#define wide_tiles_available() false
#endif

void wide_tiles_update(const BlockUpdate *update, double *work);

#endif
