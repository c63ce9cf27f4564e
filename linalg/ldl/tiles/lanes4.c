#include "linalg/ldl/tiles/tiles.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TILE_LANES 4
#define TILE_TARGET SIMD_WIDE
#define TILE_LOAD_FIRST(p, n)                                                                                \
    _mm256_maskload_pd(p, _mm256_cmpgt_epi64(_mm256_set1_epi64x(n), _mm256_set_epi64x(3, 2, 1, 0)))
#include "linalg/ldl/tiles/kernel.h"

TILE_TARGET void tiles_update_4(const BlockUpdate *update, double *work)
{
    update_by_tiles(update, work);
}
#endif
