/* The tuning constants of presolve. */
#ifndef CQP_CORE_PREPARE_PRESOLVE_TUNING_H
#define CQP_CORE_PREPARE_PRESOLVE_TUNING_H

static const struct {
    /* The rules may visit  min_work + work_per_entry * size  entries, which keeps presolve linear. The sweeps
     * run again while they remove the fraction min_removed of what remains. */
    int min_work, work_per_entry, max_rounds;
    double min_removed;
    /* Relative rounding errors: of a side and the largest term moved into it; of a sum of entries or extreme
     * terms; of an activity, a cost or the ratio of parallel entries; and of a fingerprint. */
    double side_rounding, sum_rounding, rounding, fingerprint_rounding;
    /* An activity with the rounding error e meets a side that it misses by  activity_margin * e,  provided
     * that e <= max_activity_error. An implied bound may so miss the stated one by at most max_bound_error.
     */
    double max_activity_error, activity_margin, max_bound_error;
    /* A pivot is at least pivot_threshold times the entries that it eliminates. Parallel rows or columns
     * merge up to max_parallel_ratio. */
    double pivot_threshold, max_parallel_ratio;
    /* An entry below  negligible * min(the largest in its row, 1)  is dropped. */
    double negligible;
    /* A cost may gain max_cost_growth times the ordinary cost: the least above  rounding * the largest. It
     * may gain only max_own_growth times the larger of that and itself. */
    double max_cost_growth, max_own_growth;
    /* Slots for each entry of the problem. Those that no row moves to are never touched. */
    double slots;
    /* The range of an integer column narrows by at least least_narrowing of itself, to bounds of at most
     * largest_new_bound. Coefficients shrink by at least least_tightening, and to no less than least_excess
     * of the largest. */
    double least_narrowing, largest_new_bound, least_tightening, least_excess;
    int longest_dominance_row; /* that is searched for a dominating column */
    int integer_effort;        /* times the work, and the rounds, for a problem with integer columns */
} PRESOLVE = {
    /* clang-format off */
    .min_work = 10000, .work_per_entry = 24, .max_rounds = 6, .min_removed = 0.12,
    .side_rounding = 1e-13, .sum_rounding = 1e-14, .rounding = 1e-15, .fingerprint_rounding = 1e-13,
    .max_activity_error = 1e-10, .activity_margin = 4.0, .max_bound_error = 1e-9,
    .pivot_threshold = 1e-3, .max_parallel_ratio = 1e4, .negligible = 1e-20, .max_cost_growth = 1e7,
    .max_own_growth = 1e5,
    .slots = 3.0, .least_narrowing = 0.01, .largest_new_bound = 1e9, .least_tightening = 1e-6,
    .least_excess = 1e-12, .longest_dominance_row = 2000, .integer_effort = 8,
    /* clang-format on */
};

#endif
