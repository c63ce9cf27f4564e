/* The primal heuristics, and when each runs. */
#ifndef CQP_CORE_SEARCH_HEURISTICS_HEURISTICS_H
#define CQP_CORE_SEARCH_HEURISTICS_HEURISTICS_H

#include "core/search/heuristics/tuning.h"
#include "core/search/state.h"

/* schedule.c. Those that return true have run something, after which the node must be solved again. */
void heuristics_run_first(Worker *worker); /* before there is a relaxation */
bool heuristics_run_in_round(Worker *worker, int round);
bool heuristics_run_at_root(Worker *worker, int turn); /* for turns from 0, until it is false */
bool heuristics_run_at_node(Worker *worker, Index slot, bool begins_plunge);

/* jump.c: feasibility jump, without a relaxation. */
void feasibility_jump(Worker *worker, double budget);

/* The rest start from an open node, and leave its domain and its relaxation anywhere below it. */

/* rounding.c. The first changes nothing, and only rounds in directions that no row stops. The second fixes
 * one column after another, with propagation. */
bool round_simply(Worker *worker);
void round_and_propagate(Worker *worker, double budget);

/* Fixes an integer column at the value nearest the target, or else at the next. False if both fail. */
bool fix_near(Worker *worker, Index j, double target);

/* diving.c */
typedef enum {
    DIVE_PSEUDOCOST,
    DIVE_VECTOR_LENGTH,
    DIVE_GUIDED,
    DIVE_COEFFICIENT,
    DIVE_RULES
} DiveRule;

void dive(Worker *worker, DiveRule rule, Index slot, double budget);

/* neighbourhood.c: a search with most integer columns fixed: where the relaxation is whole (RENS), or where
 * it agrees with the best solution (RINS). */
void search_neighbourhood(Worker *worker, bool is_rins, double budget);

/* The same with the values of the request's start. */
void heuristics_complete_start(Search *search);

#endif
