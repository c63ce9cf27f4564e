/* What one solve leaves for the next, on a problem whose numbers change and whose pattern does not. */
#ifndef CQP_CORE_DRIVER_CACHE_H
#define CQP_CORE_DRIVER_CACHE_H

#include "core/methods/active_set/resume.h"
#include "core/prepare/convexity.h"
#include "core/run/prepared.h"

/* For warm.c. It starts as {0}, and may not move. */
typedef struct {
    Prepared prepared; /* the whole model */
    bool has_matrices; /* as they are now */
    Carried carried;
    double cold_work; /* of the last solve without a start; 0 if unknown */
} Warm;

/* It starts as {0}, and may not move. Every solve that uses it must have the same Resources. */
typedef struct {
    Prepared presolved;
    Prepared whole;
    Warm warm;
    Scaling equilibration; /* of the whole model; {0} if unknown */
    /* Presolve has once left another pattern than the time before. Later solves do without it, and so
     * without further analyses. */
    bool reductions_vary;
    bool knows_convexity;
    Convexity convexity;
    ArenaStore workspaces;
} Cache;

/* Prepares the problem in the cache, which keeps its analysis wherever it can. */
Error cache_prepare(Cache *cache, const Problem *problem, Preparation how, Resources resources,
                    const Observer *observer, Prepared **prepared);

/* Whoever changes the values of A, or of Q, calls these. */
void cache_forget_a(Cache *cache);
void cache_forget_q(Cache *cache);

/* Both leave {0}. */
void warm_free(Warm *warm);
void cache_free(Cache *cache);

#endif
