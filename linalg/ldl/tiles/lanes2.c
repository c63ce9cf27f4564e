#include "linalg/ldl/tiles/tiles.h"

#define TILE_LANES 2
#include "linalg/ldl/tiles/kernel.h"

void tiles_update_2(const BlockUpdate *update, double *work)
{
    update_by_tiles(update, work);
}
