#include "linalg/ldl/tiles/tiles.h"

#define TILE_LANES 4
#define TILE_VECTORS 1
#define TILE_TARGET
#include "linalg/ldl/tiles/kernel.h"

TILE_TARGET void tiles_update_plain(const BlockUpdate *update, double *work)
{
    update_by_tiles(update, work);
}
