#include "linalg/ldl/tiles/tiles.h"

#define TILE_LANES 4
#include "linalg/ldl/tiles/kernel.h"

TILES_TARGET("avx2,fma") void tiles_update_4(const BlockUpdate *update, double *work)
{
    update_by_tiles(update, work);
}
