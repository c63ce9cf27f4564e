#include "linalg/ldl/wide_tiles.h"

#define TILE_LANES 8
#include "linalg/ldl/tiles.h"

WIDE_TARGET void wide_tiles_update(const BlockUpdate *update, double *work)
{
    update_by_tiles(update, work);
}
