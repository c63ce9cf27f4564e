#include "linalg/ldl/tiles/tiles.h"

#ifdef __x86_64__
#define TILE_LANES 4
#define TILE_VECTORS 3
#define TILE_TARGET SIMD_WIDE
#include "linalg/ldl/tiles/kernel.h"

TILE_TARGET void tiles_update_avx2(const BlockUpdate *update, double *work)
{
    update_by_tiles(update, work);
}
#endif
