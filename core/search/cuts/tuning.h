/* The tuning constants of the cuts. */
#ifndef CQP_CORE_SEARCH_CUTS_TUNING_H
#define CQP_CORE_SEARCH_CUTS_TUNING_H

static const struct {
    /* A smaller distance is none. A side is relaxed by `rounding` times the size of its terms. A wider range
     * is as good as infinite. */
    double zero, rounding, far;
    /* A cut has at most  length + length_fraction * n  entries, none below this fraction of the largest, and
     * is violated by least_efficacy times its norm. */
    double length, length_fraction, least_coefficient, least_efficacy;
    /* Its multiples up to this are tried for whole coefficients. */
    int max_multiple;
    /* Rounding: the least distance of a side from the whole numbers below and above it, its largest size, and
     * the divisors and complements that are tried. */
    double least_fraction, least_complement, largest_side;
    int max_divisors, max_complements;
    /* A cover exceeds the side by at least this fraction. */
    double least_excess;
    /* A path adds up so many rows, with multipliers from 1 / max_multiplier to max_multiplier. A row is
     * chosen by its count of columns between their bounds, plus noise, plus a penalty if it is a cut. */
    int longest_path;
    double max_multiplier, path_noise, cut_penalty;
    /* The rows of the tableau in a round. A multiplier below this fraction of the largest is zero, and the
     * others are within max_spread. */
    int max_tableau_rows;
    double noise_multiplier, max_spread;
    /* The largest graph in which cliques are sought, and their least violation. */
    int max_vertices;
    double least_clique_violation;
    /* A family has  least_work + work_per_entry * entries  in a round. It pauses if it has spent least_wasted
     * for nothing. */
    double least_work, work_per_entry, least_wasted;
    /* The weight of a cut's whole norm in its score, and the largest cosine between two cuts of a round. */
    double full_norm, max_parallel;
    /* A round adds at most round_cuts cuts, with  round_entries + round_fraction * entries. */
    int round_cuts;
    double round_entries, round_fraction;
    /* The rounds that a cut may wait in the pool, and be slack in the LP. */
    int pool_age, lp_age;
} CUTS = {
    /* clang-format off */
    .zero = 1e-6, .rounding = 4e-15, .far = 1e4, .length = 200, .length_fraction = 0.15,
    .least_coefficient = 1e-6, .least_efficacy = 1e-5, .max_multiple = 6, .least_fraction = 0.01,
    .least_complement = 0.01, .largest_side = 1e9, .max_divisors = 8, .max_complements = 30,
    .least_excess = 1e-7, .longest_path = 6, .max_multiplier = 1e4, .path_noise = 0.5, .cut_penalty = 2,
    .max_tableau_rows = 200, .noise_multiplier = 1e-10, .max_spread = 1e6, .max_vertices = 4096,
    .least_clique_violation = 0.02, .least_work = 3e6, .work_per_entry = 300, .least_wasted = 1e6,
    .full_norm = 0.2, .max_parallel = 0.7, .round_cuts = 500, .round_entries = 2000, .round_fraction = 0.5,
    .pool_age = 5, .lp_age = 2,
    /* clang-format on */
};

#endif
