/* A round of cuts: all families add to a pool, and its best go into the LP. */
#ifndef CQP_CORE_SEARCH_CUTS_ROUND_H
#define CQP_CORE_SEARCH_CUTS_ROUND_H

#include "core/search/domain/implications.h"
#include "core/search/relax/lp.h"

enum {
    CUT_FAMILIES = 4
};

/* The cuts that are not in the LP. Starts as {0}. */
typedef struct {
    Cuts cuts;
    /* A family that finds nothing sits out some rounds, and more each time. */
    int misses[CUT_FAMILIES], pause[CUT_FAMILIES];
} CutPool;

/* The LP has been solved, and must be again if this returns a count of new cuts above 0. */
Index cuts_run_round(Lp *lp, const Domain *domain, const Implications *implications, CutPool *pool);

/* Moves the cuts that do not bind the LP's solution, and those that are longer than this, to the pool. */
void cuts_retire(Lp *lp, CutPool *pool, double longest);

#endif
