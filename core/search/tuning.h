/* The tuning constants of the search. Work is in the unit of LdlSize, about a nanosecond. */
#ifndef CQP_CORE_SEARCH_TUNING_H
#define CQP_CORE_SEARCH_TUNING_H

static const struct {
    double least_narrowing, wide_range, largest_bound;
    int max_clauses;
    double clause_patience, activity_growth, clause_length, clause_fraction;
    double free_analyses, analyses_per_deduction;
    int analysis_odds;
    double least_lifting, least_lifted, probing_extension, max_implications, least_probing, probing_per_entry,
        inner_probing;
    int longest_lifted, max_probings;
    double far, ray_floor, unstopped, noise, cutoff_margin, retry_work, slot_bytes;
    double turn_work, idle_work, serial_work, judging_work;
    int max_workers;
    double step_margin, cutoff_fraction, witness_tolerance, least_row_work, most_row_work;
    double integrality, least_fraction;
    double least_distance, least_factor, conflict_weight, cutoff_weight, inference_weight;
    double probe_factor, least_probe, most_probe, probe_fraction, free_probe_work, estimate_weight;
    int lookahead, reliability, inner_reliability, child_rule;
    int node_overhead, plunge_nodes, bound_period;
    double plunge_fraction, backtrack_fraction, plunge_work, queue_fraction, queue_bytes;
    int max_restarts, inner_restarts;
    double restart_fraction, early_restart_fraction, tree_restart_fraction, probing_restart_fraction,
        legacy_weight;
    double root_work, stall_fraction, stall_gap, cut_work;
    int max_rounds, inner_rounds, max_stalls;
    double extension_work, largest_m, start_tolerance;
    int follows_all, blind_backtracks, propagates_cuts, takes_bounds, merges;
    double stall_work, most_stalls, clause_share, least_clauses;
    double jump_factor;
    double least_gain;
    double spell_work;
    double least_symmetry_work, symmetry_per_entry, symmetry_misses;
    double stagnant_work, max_fresh_starts;
    double vain_fraction, vain_length;
} SEARCH = {
    /* clang-format off */
    .least_narrowing = 0.1, .wide_range = 1000, .largest_bound = 1e9,
    .max_clauses = 10000, .clause_patience = 20000, .activity_growth = 1.02, .clause_length = 15, .clause_fraction = 0.1,
    .free_analyses = 1000, .analyses_per_deduction = 1.0, .analysis_odds = 10,
    .least_lifting = 1e-5, .least_lifted = 1e-9, .probing_extension = 10, .max_implications = 1e6, .least_probing = 5e6, .probing_per_entry = 200, .inner_probing = 0.2,
    .longest_lifted = 200, .max_probings = 3,
    .far = 1e6, .ray_floor = 0.01, .unstopped = 1e-9, .noise = 1e-12, .cutoff_margin = 1e-10, .retry_work = 1e4, .slot_bytes = 1e8,
    .turn_work = 500, .idle_work = 2e4, .serial_work = 2e7, .judging_work = 200, .max_workers = 64,
    .step_margin = 1e-5, .cutoff_fraction = 0.1, .witness_tolerance = 1e-6, .least_row_work = 5e8, .most_row_work = 1e10,
    .integrality = 1e-6, .least_fraction = 1e-12,
    .least_distance = 1e-3, .least_factor = 1e-4, .conflict_weight = 1e-2, .cutoff_weight = 1e-4, .inference_weight = 1e-4,
    .probe_factor = 2, .least_probe = 25, .most_probe = 200, .probe_fraction = 0.4, .free_probe_work = 50000000.0, .estimate_weight = 0.5,
    .lookahead = 8, .reliability = 4, .inner_reliability = 1, .child_rule = 4,
    .node_overhead = 48, .plunge_nodes = 100, .bound_period = 2,
    .plunge_fraction = 1.0, .backtrack_fraction = 0.5, .plunge_work = 1e8, .queue_fraction = 0.25, .queue_bytes = 4e9,
    .max_restarts = 10, .inner_restarts = 1,
    .restart_fraction = 0.1, .early_restart_fraction = 0.25, .tree_restart_fraction = 0.2, .probing_restart_fraction = 0.01, .legacy_weight = 2,
    .root_work = 1e8, .stall_fraction = 0.02, .stall_gap = 0.01, .cut_work = 3e8,
    .max_rounds = 100, .inner_rounds = 5, .max_stalls = 2,
    .extension_work = 1e6, .largest_m = 1e6, .start_tolerance = 1e-4,
    .follows_all = 0, .blind_backtracks = 1, .propagates_cuts = 0, .takes_bounds = 0, .merges = 1,
    .stall_work = 200000000.0, .most_stalls = 12, .clause_share = 0.15, .least_clauses = 100,
    .jump_factor = 10,
    .least_gain = 1e-09,
    .spell_work = 10000000.0,
    .least_symmetry_work = 30000000.0, .symmetry_per_entry = 300, .symmetry_misses = 3,
    .stagnant_work = 200000000.0, .max_fresh_starts = 2,
    .vain_fraction = 0.05, .vain_length = 10,
    /* clang-format on */
};

#endif
