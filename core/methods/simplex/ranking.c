#include "core/methods/simplex/ranking.h"

#include "linalg/simd.h"

Ranking ranking_new(Arena *arena, Index size)
{
    Index blocks = (size + RANKING_BLOCK - 1) / RANKING_BLOCK;
    return (Ranking){blocks, arena_array(arena, (size_t)blocks * RANKING_BLOCK, sizeof(int32_t)),
                     arena_array(arena, blocks + (size_t)RANKING_BLOCK, sizeof(int32_t))};
}

SIMD_INLINE int32_t largest_of_block(const int32_t *key)
{
    int32_t largest = 0;
    for (int k = 0; k < RANKING_BLOCK; k++)
        largest = key[k] > largest ? key[k] : largest;
    return largest;
}

SIMD_FUNCTION(Index, ranking_best, (const Ranking *ranking), (ranking))
{
    int32_t best = 0, *bound = ranking->bound;
    Index best_block = -1;
    for (Index first = 0; first < ranking->blocks; first += RANKING_BLOCK) {
        if (largest_of_block(bound + first) <= best)
            continue;
        for (Index block = first; block < first + RANKING_BLOCK && block < ranking->blocks; block++) {
            if (bound[block] <= best)
                continue;
            bound[block] = largest_of_block(ranking->key + (size_t)block * RANKING_BLOCK);
            if (bound[block] > best) {
                best = bound[block];
                best_block = block;
            }
        }
    }
    if (best_block < 0)
        return -1;
    Index i = best_block * RANKING_BLOCK;
    while (ranking->key[i] != best)
        i++;
    return i;
}
