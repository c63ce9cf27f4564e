/* block_update, compiled once for each set of instructions. */
#ifndef CQP_LINALG_LDL_TILES_TILES_H
#define CQP_LINALG_LDL_TILES_TILES_H

#include "linalg/ldl/blocks.h"
#include "linalg/simd.h"

/* No kernel wider than simd_width may be called. */
void tiles_update_plain(const BlockUpdate *update, double *work);
#ifdef __x86_64__
void tiles_update_avx2(const BlockUpdate *update, double *work);
void tiles_update_avx512(const BlockUpdate *update, double *work);
#else
#define tiles_update_avx2 tiles_update_plain
#define tiles_update_avx512 tiles_update_plain
#endif

#endif
