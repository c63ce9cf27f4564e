/* The simplex method at the nodes of a tree: many short solves after a few bounds have moved, and the way
 * back to an earlier basis without a factorization. Nothing here is refined, so the caller proves what it
 * uses. */
#ifndef CQP_CORE_METHODS_SIMPLEX_NODE_H
#define CQP_CORE_METHODS_SIMPLEX_NODE_H

#include "core/methods/simplex/simplex.h"
#include "linalg/lu/indexed.h"

/* As simplex_set_bounds, but the next simplex_reoptimize only updates the basic values. */
void simplex_move_bounds(Simplex *s, Index j, double lo, double up);

/* As simplex_solve, without computing anew what the pivots have updated. */
MethodResult simplex_reoptimize(Simplex *s, Limits limits);

/* Pivots of the dual method that will be taken back. *bound is an estimate, from below, of the objective. */
MethodResult simplex_probe(Simplex *s, Limits limits, double *bound);

/* The basic solution x[n] and its activities [m], as they stand. */
void simplex_get_values(const Simplex *s, double *x, double *activity);

/* The multipliers y[m] of the basis; or after ENDING_INFEASIBLE, its Farkas ray. */
void simplex_get_multipliers(Simplex *s, double *y);

bool simplex_is_basic(const Simplex *s, Index k);

/* The squared norm of the scaled row of the inverse of the basis, for a basic variable. */
double simplex_edge_weight(const Simplex *s, Index k);

/* The multipliers of the rows that add up to the tableau's row of a basic variable. They last until the next
 * call of any function. */
const Indexed *simplex_tableau_multipliers(Simplex *s, Index k);

/* The work of all calls. */
double simplex_work(const Simplex *s);

/* The whole state after a solve, bounds included. */
typedef struct SimplexSnapshot SimplexSnapshot;

size_t simplex_snapshot_size(const Simplex *s); /* in bytes */

/* `probes` says that many probes will start from it. */
void simplex_take_snapshot(Simplex *s, SimplexSnapshot *snapshot, bool probes);

/* As simplex_save, for the time of the snapshot. */
void simplex_save_snapshot(const Simplex *s, SimplexSnapshot *snapshot, const SimplexState *state);

/* Returns to a snapshot of this object. All that were taken after it are then void. */
void simplex_rewind(Simplex *s, SimplexSnapshot *snapshot);

#endif
