/* The tuning constants of the search. Work is in the unit of LdlSize, about a nanosecond. */
#ifndef CQP_CORE_SEARCH_TUNING_H
#define CQP_CORE_SEARCH_TUNING_H

#include <stddef.h>

static const struct {
    /* A value this near to a whole number is one. If the verifier rejects such a point, a column that is at
     * least the second away is branched on. */
    double integrality, least_fraction;
    /* A value of a start that is this near to a whole number is one. */
    double start_tolerance;
    /* A relative rise of the objective that is no rise. */
    double least_gain;
    /* A switch with a larger M is branched on, and has no row. */
    double largest_m;
    /* The cutoff lies this fraction of the allowed gap below the best objective; if the objective moves in
     * steps, this fraction of a step above the next one. */
    double cutoff_fraction, step_margin;
    /* What a witness may miss a row, a bound or the objective by, relatively. */
    double witness_tolerance;

    /* Propagation narrows a continuous column, or an integer one wider than wide_range, by at least this
     * fraction, and derives no larger bound. */
    double least_narrowing, wide_range, largest_bound;
    /* A clause has at most  clause_length + clause_fraction * n  bounds. Each conflict counts so much more
     * than the last. */
    double clause_length, clause_fraction, activity_growth;
    /* The clauses take about this share of the work, and their count stays in this range. */
    double clause_share, least_clauses, max_clauses;
    /* After  free_analyses + analyses_per_deduction * deductions  conflicts, only one in analysis_odds is
     * analysed. */
    double free_analyses, analyses_per_deduction;
    int analysis_odds;

    /* Probing ends after  least_probing + probing_per_entry * entries  work without a find, or
     * probing_extension times that in all. A search within another has a fraction of it. */
    double least_probing, probing_per_entry, probing_extension, inner_probing;
    /* It lifts a row of at most this length, by a slack of this relative size, to a coefficient of that one.
     */
    double longest_lifted, least_lifting, least_lifted;
    /* The most implications that it keeps, and the work of extending a clique by them. */
    double max_implications, extension_work;
    /* The search for symmetry has  least_symmetry_work + symmetry_per_entry * entries  work, and ends after
     * so many columns without any. */
    double least_symmetry_work, symmetry_per_entry, symmetry_misses;

    /* In a proof, a reduced cost against a bound beyond `far` is zero if it is this fraction of its terms:
     * `unstopped` if the bound is infinite, else `noise`. In a ray, the terms count as at least ray_floor
     * times the largest. */
    double far, unstopped, noise, ray_floor;
    /* The simplex method goes past the cutoff by this fraction, so that its proof holds. A second solve of a
     * node has this work for each entry. */
    double cutoff_margin, retry_work;
    /* The states of the simplex method that a plunge may return to take at most so many bytes. */
    double slot_bytes;

    /* The work of the simplex method at the root, before `auto` takes over. */
    double root_work;
    /* A round of cuts stalls if it gains less than stall_fraction of what all have, or stall_gap of the gap.
     * Both grow once the rounds have taken cut_work. */
    double stall_fraction, stall_gap, cut_work;
    /* The rounds end after so many, or so many stalls in a row; the first root may have most_stalls within
     * stall_work. */
    int max_rounds, inner_rounds, max_stalls, most_stalls;
    double stall_work;
    /* If the cuts close less than this fraction of the gap, only those of at most this length stay. */
    double vain_fraction, vain_length;

    /* The most restarts: of a search, of one within another, after probing, and of a stagnant tree. */
    int max_restarts, inner_restarts, max_probings, max_fresh_starts;
    /* The fraction of the integer columns that must be fixed for one: after the root, within it, and in the
     * tree; and of the problem that probing must have changed. */
    double restart_fraction, early_restart_fraction, tree_restart_fraction, probing_restart_fraction;
    /* A tree is stagnant after this work without a rise of the bound, and four times as much each time. */
    double stagnant_work;
    /* A history counts for so many observations after a restart. */
    double legacy_weight;

    /* A pseudocost is reliable after so many observations. Strong branching ends after `lookahead` columns
     * that are no better. */
    int reliability, inner_reliability, lookahead;
    /* A probe has probe_factor times the iterations of a usual node, within this range. All have
     * free_probe_work, and probe_fraction of the other work. */
    double probe_factor, least_probe, most_probe, free_probe_work, probe_fraction;
    /* The least distance that a gain is divided by, and the least factor of a score, as a fraction of the
     * average. */
    double least_distance, least_factor;
    /* Weights in a score, where the pseudocosts have 1; and that of the other fractional columns in an
     * estimate. */
    double conflict_weight, cutoff_weight, inference_weight, estimate_weight;

    /* A plunge takes a child within plunge_fraction of the gap from the bound. It backtracks to one within
     * backtrack_fraction, for so many nodes and so much work. */
    double plunge_fraction, backtrack_fraction, plunge_work;
    long plunge_nodes;
    /* It goes on in any case until it has taken so many times the work of getting to its first node. */
    double jump_factor;
    /* One plunge in so many starts from the best bound, and the others from the best estimate. */
    long bound_period;
    /* Open nodes have this fraction of the memory limit, or so many bytes if there is none. Each counts for
     * its own bytes and the overhead. */
    double queue_fraction, queue_bytes;
    size_t node_overhead;

    /* The work of the tree before other workers join, and of a worker between two turns. */
    double serial_work, spell_work;
    int max_workers;
    /* What a turn counts for, one without a node, and each entry of a point that the host judges. */
    double turn_work, idle_work, judging_work;
    /* The range of the work between two rows of the log. */
    double least_row_work, most_row_work;
} SEARCH = {
    /* clang-format off */
    .integrality = 1e-6, .least_fraction = 1e-12, .start_tolerance = 1e-4, .least_gain = 1e-9,
    .largest_m = 1e6, .cutoff_fraction = 0.1, .step_margin = 1e-5, .witness_tolerance = 1e-6,
    .least_narrowing = 0.1, .wide_range = 1000, .largest_bound = 1e9, .clause_length = 15,
    .clause_fraction = 0.1, .activity_growth = 1.02, .clause_share = 0.15, .least_clauses = 100,
    .max_clauses = 10000, .free_analyses = 1000, .analyses_per_deduction = 1.0, .analysis_odds = 10,
    .least_probing = 5e6, .probing_per_entry = 200, .probing_extension = 10, .inner_probing = 0.2,
    .longest_lifted = 200, .least_lifting = 1e-5, .least_lifted = 1e-9, .max_implications = 1e6,
    .extension_work = 1e6, .least_symmetry_work = 3e7, .symmetry_per_entry = 300, .symmetry_misses = 3,
    .far = 1e6, .unstopped = 1e-9, .noise = 1e-12, .ray_floor = 0.01, .cutoff_margin = 1e-10,
    .retry_work = 1e4, .slot_bytes = 1e8, .root_work = 1e8, .stall_fraction = 0.02, .stall_gap = 0.01,
    .cut_work = 3e8, .max_rounds = 100, .inner_rounds = 5, .max_stalls = 2, .most_stalls = 12,
    .stall_work = 2e8, .vain_fraction = 0.05, .vain_length = 10, .max_restarts = 10, .inner_restarts = 1,
    .max_probings = 3, .max_fresh_starts = 2, .restart_fraction = 0.1, .early_restart_fraction = 0.25,
    .tree_restart_fraction = 0.2, .probing_restart_fraction = 0.01, .stagnant_work = 2e8, .legacy_weight = 2,
    .reliability = 4, .inner_reliability = 1, .lookahead = 8, .probe_factor = 2, .least_probe = 25,
    .most_probe = 200, .free_probe_work = 5e7, .probe_fraction = 0.4, .least_distance = 1e-3,
    .least_factor = 1e-4, .conflict_weight = 1e-2, .cutoff_weight = 1e-4, .inference_weight = 1e-4,
    .estimate_weight = 0.5, .plunge_fraction = 1.0, .backtrack_fraction = 0.5, .plunge_work = 1e8,
    .plunge_nodes = 100, .jump_factor = 10, .bound_period = 2, .queue_fraction = 0.25, .queue_bytes = 4e9,
    .node_overhead = 48, .serial_work = 2e7, .spell_work = 1e7, .max_workers = 64, .turn_work = 500,
    .idle_work = 2e4, .judging_work = 200, .least_row_work = 5e8, .most_row_work = 1e10,
    /* clang-format on */
};

#endif
