/* The tuning constants of the cuts. */
#ifndef CQP_CORE_SEARCH_CUTS_TUNING_H
#define CQP_CORE_SEARCH_CUTS_TUNING_H

static const struct {
    double zero, rounding, far;
    double length, length_fraction, least_coefficient, least_efficacy;
    int max_multiple;
    double least_fraction, least_complement, largest_side;
    int max_divisors, max_complements;
    double least_excess;
    int longest_path, path_stops;
    double max_multiplier, path_noise;
    int max_tableau_rows;
    double noise_multiplier, max_spread;
    int max_parity_rows;
    double max_half_worth;
    int max_vertices;
    double least_clique_violation;
    double least_work, work_per_entry;
    double full_norm, movable_power, count_power, max_parallel, round_entries, round_fraction;
    int round_cuts, pool_age, lp_age;
    int uses_mir, uses_cover, uses_implied, uses_cliques, uses_paths, uses_tableau, uses_zero_half;
    int families, least_wasted;
    int cut_penalty;
} CUTS = {
    /* clang-format off */
    .zero = 1e-6, .rounding = 4e-15, .far = 1e4,
    .length = 200, .length_fraction = 0.15, .least_coefficient = 1e-6, .least_efficacy = 1e-5,
    .max_multiple = 6, .least_fraction = 0.01, .least_complement = 0.01, .largest_side = 1e9,
    .max_divisors = 8, .max_complements = 30, .least_excess = 1e-7,
    .longest_path = 6, .path_stops = 1, .max_multiplier = 1e4, .path_noise = 0.5,
    .max_tableau_rows = 200, .noise_multiplier = 1e-10, .max_spread = 1e6,
    .max_parity_rows = 2000, .max_half_worth = 0.9, .max_vertices = 4096, .least_clique_violation = 0.02,
    .least_work = 3e6, .work_per_entry = 300,
    .full_norm = 0.2, .movable_power = 0.5, .count_power = 0.0, .max_parallel = 0.7, .round_entries = 2000, .round_fraction = 0.5,
    .round_cuts = 500, .pool_age = 5, .lp_age = 2,
    .uses_mir = 1, .uses_cover = 1, .uses_implied = 1, .uses_cliques = 1, .uses_paths = 1, .uses_tableau = 1, .uses_zero_half = 1,
    .families = 31, .least_wasted = 1000000,
    .cut_penalty = 2,
    /* clang-format on */
};

#endif
