#include "linalg/ldl/tiles/tiles.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TILE_LANES 8
#define TILE_TARGET __attribute__((target("avx512f,fma")))
#define TILE_LOAD_FIRST(p, n) _mm512_maskz_loadu_pd((__mmask8)((1U << (n)) - 1), p)
#include "linalg/ldl/tiles/kernel.h"

TILE_TARGET void tiles_update_8(const BlockUpdate *update, double *work)
{
    update_by_tiles(update, work);
}
#endif
