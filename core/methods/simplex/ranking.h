/* Finds the largest of many merits, of which few change between two searches. */
#ifndef CQP_CORE_METHODS_SIMPLEX_RANKING_H
#define CQP_CORE_METHODS_SIMPLEX_RANKING_H

#include "linalg/index.h"
#include "linalg/system/arena.h"

#include <stdint.h>
#include <string.h>

enum {
    RANKING_BLOCK = 64
};

typedef struct {
    Index blocks;
    int32_t *key;   /* the leading bits of each merit, which sort as it does */
    int32_t *bound; /* no key of the block is larger */
} Ranking;

Ranking ranking_new(Arena *arena, Index size);

/* A merit is zero or positive. */
static inline void ranking_set(const Ranking *ranking, Index i, double merit)
{
    int64_t bits;
    memcpy(&bits, &merit, sizeof bits);
    int32_t key = (int32_t)(bits >> 32), *bound = &ranking->bound[(uint32_t)i / RANKING_BLOCK];
    ranking->key[i] = key;
    *bound = key > *bound ? key : *bound;
}

/* -1 if all are zero. */
Index ranking_best(const Ranking *ranking);

#endif
