/* What one solve leaves for the next, on a problem whose numbers change and whose pattern does not. */
#ifndef CQP_CORE_DRIVER_CACHE_H
#define CQP_CORE_DRIVER_CACHE_H

#include "core/prepare/convexity.h"
#include "core/run/prepared.h"

/* It starts as {0}, and may not move. Every solve that uses it must have the same Resources. */
typedef struct {
    Prepared presolved;
    Prepared whole;
    /* Presolve has once left another pattern than the time before. Later solves do without it, and so
     * without further analyses. */
    bool reductions_vary;
    bool knows_convexity; /* whoever changes Q clears this */
    Convexity convexity;
    ArenaStore workspaces;
} Cache;

/* Prepares the problem in the cache, which keeps its analysis wherever it can. */
Error cache_prepare(Cache *cache, const Problem *problem, Preparation how, Resources resources,
                    const Observer *observer, Prepared **prepared);

/* Leaves {0}. */
void cache_free(Cache *cache);

#endif
