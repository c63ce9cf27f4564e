/* The tuning constants of the heuristics. */
#ifndef CQP_CORE_SEARCH_HEURISTICS_TUNING_H
#define CQP_CORE_SEARCH_HEURISTICS_TUNING_H

static const struct {
    /* What a zero cost counts for in a score. */
    double least_cost;
    /* A dive multiplies a score by a random factor up to the first, and by the second if the column can
     * simply be rounded. */
    double dive_noise, roundable_penalty;
    /* A neighbourhood fixes columns by their distance plus this noise, and leaves at most most_free of them
     * free. Its size changes by factors of 2 ^ freedom_step. */
    double fixing_noise, most_free, freedom_step;
    /* Its search has  inner_nodes + nodes / nodes_per_inner  nodes, and that for a start has start_nodes. */
    int inner_nodes, nodes_per_inner, start_nodes;
    /* Feasibility jump takes the best of so many moves, if it gains this much. It has  least_work +
     * jump_per_entry * entries. */
    int jump_samples;
    double least_gain, least_work, jump_per_entry;
    /* A run has a fraction of  the work so far + least_work + work_per_entry * entries:  by its kind at the
     * root, and one for all in the tree. */
    double work_per_entry, rounding_budget, dive_budget, neighbourhood_budget, tree_budget;
    /* One round of cuts in so many has a run, and the root has so many at its end: of a search, and of one
     * within another. One neighbourhood in rens_period is that of RENS. */
    int rounding_period, root_turns, inner_turns, rens_period;
    /* In the tree each kind has a fraction of the work, times its luck:  (1 + success_weight * successes) /
     * (1 + failure_weight * runs),  within this range. */
    double dive_fraction, neighbourhood_fraction, success_weight, failure_weight, least_luck, most_luck;
} HEURISTICS = {
    /* clang-format off */
    .least_cost = 1e-6, .dive_noise = 1.2, .roundable_penalty = 1e3, .fixing_noise = 0.2, .most_free = 0.6,
    .freedom_step = 0.5, .inner_nodes = 500, .nodes_per_inner = 50, .start_nodes = 1000, .jump_samples = 25,
    .least_gain = 1e-9, .least_work = 2e6, .jump_per_entry = 200, .work_per_entry = 1000,
    .rounding_budget = 0.1, .dive_budget = 0.5, .neighbourhood_budget = 1.0, .tree_budget = 0.2,
    .rounding_period = 5, .root_turns = 3, .inner_turns = 1, .rens_period = 3, .dive_fraction = 0.05,
    .neighbourhood_fraction = 0.15, .success_weight = 1.0, .failure_weight = 0.05, .least_luck = 0.2,
    .most_luck = 3.0,
    /* clang-format on */
};

#endif
