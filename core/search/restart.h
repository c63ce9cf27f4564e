/* A restart: what the search has learnt becomes part of its problem, for presolve to see. */
#ifndef CQP_CORE_SEARCH_RESTART_H
#define CQP_CORE_SEARCH_RESTART_H

#include "core/search/domain/probing.h"
#include "core/search/state.h"

bool search_may_restart(const Search *search);

/* The fraction of the integer columns that the bounds[2n] fix. */
double search_fixed_fraction(const Search *search, const double *bounds);

/* Leaves what the worker knows of branching in a legacy. */
void legacy_take_history(Legacy *legacy, const Worker *worker);

/* Gives the problem the bounds of the whole tree, and leaves the search wanting a restart. */
void restart_from(Search *search, Worker *worker);

/* The same with the rows as probing has lifted them, in `lifted` and its transpose, and with its equivalences
 * and longer cliques. False, with nothing changed, if all that is not worth it. */
bool restart_after_probing(Search *search, Worker *worker, const Problem *lifted, const Sparse *rows,
                           const Probed *probed);

#endif
