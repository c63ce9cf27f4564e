/* The tuning constants of the heuristics. */
#ifndef CQP_CORE_SEARCH_HEURISTICS_TUNING_H
#define CQP_CORE_SEARCH_HEURISTICS_TUNING_H

static const struct {
    double least_cost, dive_noise, roundable_penalty;
    double fixing_noise, most_free, freedom_step;
    int inner_nodes, nodes_per_inner, start_nodes;
    double least_gain;
    int jump_samples;
    double least_work, jump_per_entry, work_per_entry;
    int rounding_period, root_turns, inner_turns, max_depth, rens_period;
    double rounding_budget, dive_budget, neighbourhood_budget, tree_budget;
    double success_weight, failure_weight, least_luck, most_luck, neighbourhood_fraction, dive_fraction;
    int survives, inherits_cuts, dive_rules, uses_jump, uses_rounding, uses_rens, uses_rins;
} HEURISTICS = {
    /* clang-format off */
    .least_cost = 1e-6, .dive_noise = 1.2, .roundable_penalty = 1e3,
    .fixing_noise = 0.2, .most_free = 0.6, .freedom_step = 0.5,
    .inner_nodes = 500, .nodes_per_inner = 50, .start_nodes = 1000, .least_gain = 1e-9, .jump_samples = 25,
    .least_work = 2e6, .jump_per_entry = 200, .work_per_entry = 1000,
    .rounding_period = 5, .root_turns = 3, .inner_turns = 1, .max_depth = 1, .rens_period = 3,
    .rounding_budget = 0.1, .dive_budget = 0.5, .neighbourhood_budget = 1.0, .tree_budget = 0.2,
    .success_weight = 1.0, .failure_weight = 0.05, .least_luck = 0.2, .most_luck = 3.0, .neighbourhood_fraction = 0.15, .dive_fraction = 0.05,
    .survives = 1, .inherits_cuts = 0, .dive_rules = 15, .uses_jump = 1, .uses_rounding = 1, .uses_rens = 1, .uses_rins = 1,
    /* clang-format on */
};

#endif
