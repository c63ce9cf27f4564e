#include "linalg/ldl/tiles/tiles.h"

#ifdef __x86_64__
#define TILE_LANES 8
#define TILE_VECTORS 3
#define TILE_TARGET __attribute__((target("avx512f,fma")))
#include "linalg/ldl/tiles/kernel.h"

TILE_TARGET void tiles_update_avx512(const BlockUpdate *update, double *work)
{
    update_by_tiles(update, work);
}
#endif
