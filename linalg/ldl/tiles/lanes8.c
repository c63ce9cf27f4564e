#include "linalg/ldl/tiles/tiles.h"

#define TILE_LANES 8
#include "linalg/ldl/tiles/kernel.h"

TILES_TARGET("avx512f,fma") void tiles_update_8(const BlockUpdate *update, double *work)
{
    update_by_tiles(update, work);
}
