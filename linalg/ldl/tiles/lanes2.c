#include "linalg/ldl/tiles/tiles.h"

#define TILE_LANES 2
#define TILE_TARGET
#define TILE_LOAD_FIRST(p, n) ((Lanes){(p)[0], (n) > 1 ? (p)[1] : 0.0})
#include "linalg/ldl/tiles/kernel.h"

TILE_TARGET void tiles_update_2(const BlockUpdate *update, double *work)
{
    update_by_tiles(update, work);
}
