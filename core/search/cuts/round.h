/* A round of cuts: all families add to a pool, and its best go into the LP. */
#ifndef CQP_CORE_SEARCH_CUTS_ROUND_H
#define CQP_CORE_SEARCH_CUTS_ROUND_H

#include "core/search/domain/implications.h"
#include "core/search/relax/lp.h"

/* The LP has been solved, and must be again if this returns a count of new cuts above 0. The pool holds the
 * cuts that are not in the LP. */
Index cuts_run_round(Lp *lp, const Domain *domain, const Implications *implications, Cuts *pool);

/* Moves the cuts that do not bind the LP's solution to the pool. */
void cuts_retire_slack(Lp *lp, Cuts *pool);

#endif
