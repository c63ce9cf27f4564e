/* block_update by cqp's own kernel, compiled once for each width of vector. */
#ifndef CQP_LINALG_LDL_TILES_TILES_H
#define CQP_LINALG_LDL_TILES_TILES_H

#include "linalg/ldl/blocks.h"
#include "linalg/simd.h"

/* No kernel wider than simd_width may be called. */
void tiles_update_2(const BlockUpdate *update, double *work);
#ifdef __x86_64__
void tiles_update_4(const BlockUpdate *update, double *work);
void tiles_update_8(const BlockUpdate *update, double *work);
#else
#define tiles_update_4 tiles_update_2
#define tiles_update_8 tiles_update_2
#endif

#endif
