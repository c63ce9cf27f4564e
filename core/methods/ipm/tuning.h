/* The tuning constants of the interior-point methods. The papers' parameters stand with their formulas. */
#ifndef CQP_CORE_METHODS_IPM_TUNING_H
#define CQP_CORE_METHODS_IPM_TUNING_H

static const struct {
    /* Mehrotra's start. Its least squares are regularized, and its second shift is at least
     *     min_shift + margin * rms(v).
     * In a QP, x can absorb the gradient, which leaves next to no multipliers: v is x for t, and c for w,
     * with a larger margin for a method without a corrector. From a given point, v is the residual. */
    double start_regularization, min_shift, qp_margin, uncorrected_margin, warm_margin;
    /* A side stands in for infinity if 0 meets it with `remote` times the slack that any side demands. It
     * then has remote_weight in the least squares, and no part in the shifts. */
    double remote, remote_weight;

    /* Relative regularization: the first; that of --regularization fixed; the lower limits; and the lower
     * limit of either while it dominates its residual. */
    double reg_init, reg_fixed, rho_lower_limit, delta_lower_limit, reg_lower_limit;
    /* The regularization dominates a residual r if  r > slow_rate * r before,  and its term exceeds
     * dominance * r.  That counts only while the error from r exceeds  relevance * the largest error. */
    double slow_rate, dominance, relevance;
    /* After an increase it falls only by this factor with each step, unless it dominates: else the next
     * factorization would fail too. */
    double forgetting;
    /* A free column gets  rho + free_weight * mu / (x^2 + mean x^2 + min_square). */
    double free_weight, min_square;

    /* Iterative refinement of a block of the system, whose residual r has the multipliers u, ends at
     *     forcing * (|r| + min(sum t w / (1 + sqrt(count) |u|), max_gap_term)).
     * At max_excess times that, the direction would hardly lower r, and K is factored again. */
    double forcing, max_gap_term, max_excess;
    /* A solve is likely to err by error_margin times what the last check found, and by error_growth times
     * more with each factorization since. */
    double error_margin, error_growth;
    /* Factors with replaced pivots are trusted only while  |dy| <= max_dual_growth * max(|y|, |w|). */
    double max_dual_growth;
    /* The limits of refinement for one direction, and of new factorizations at one iterate. The predictor is
     * refined too if the last direction took more than few_refinements steps. */
    int max_refinements, few_refinements, max_refactors;

    /* Gondzio's corrector targets the step  min(step_factor * step + step_increase, 1),  with each product
     * within a factor of `band` of sigma mu. It is kept if  primal step * dual step  grows by min_gain, and
     * not tried from long_step on. Its trial weights are corrector_weight^k (Colombo and Gondzio). */
    double step_factor, step_increase, band, min_gain, long_step, corrector_weight;
    int max_correctors;
    /* The largest sigma in an LP, where the correctors restore centrality. */
    double max_sigma;
    /* A step in an LP keeps this fraction of the primal residual, in relative measures:
     *     min(residual_lead * min(gap, 1) / residual,  negligible / primal_weight,  1). */
    double residual_lead;
    /* A term of the gap is negligible below this fraction of sum t w. */
    double negligible;

    /* The method has stalled if no measure falls to `progress` times its least value in stall_iterations. */
    double progress;
    int stall_iterations;
    /* The iterate is recentred after short_steps steps in a row below short_step, at most max_recentrings
     * times. An LP often recovers by itself, and gets one step more. */
    double short_step;
    int short_steps, max_recentrings;
    /* The first such move of a QP comes sooner, after modest_steps steps below modest_step. It makes the
     * typical slack `enlargement` times as large, and adds mu_enlargement * mu to each product. */
    double modest_step, enlargement, mu_enlargement;
    int modest_steps;

    /* (y, z) is tested as a Farkas ray once  farkas_error * (1 + |x|) < farkas_threshold,  and a step as a
     * ray of descent once  objective < divergence * min(objective before, -1),  if  ray_reach * d'Qd <=
     * |c'd|. */
    double farkas_threshold, divergence, ray_reach;
    /* Below this tolerance, the residuals are summed in extended precision from the start. */
    double extended_tolerance;

    /* `auto` hands a QP to `arc` once convergence is linear: error < tail_error, both steps > tail_step, and
     * mu > tail_rate * mu before. */
    double tail_error, tail_step, tail_rate;
    /* It pauses an LP for a crossover once the error is below crossover_error. Beyond small_bytes, the system
     * must make room for that, and be analysed again if it fails. The pause then waits for large_pause_delay
     * iterations below large_crossover_error, within which most LPs end. */
    double crossover_error, small_bytes, large_crossover_error;
    int large_pause_delay;
    /* A pair is degenerate if one step leaves less than degenerate_rate of both t and w. */
    double degenerate_rate;
    /* Errors allowed in an unscaled value v, over  sqrt(tol / 1e-8) (1 + |v|):  in a degenerate slack before
     * `arc` stops, and in x before a polish is requested. */
    double slack_accuracy, x_accuracy;
} IPM = {
    /* clang-format off */
    .start_regularization = 1e-6, .min_shift = 1e-4, .qp_margin = 0.1, .uncorrected_margin = 100.0,
    .warm_margin = 3.0, .remote = 1e4, .remote_weight = 1e-10,
    .reg_init = 1e-8, .reg_fixed = 1e-10, .rho_lower_limit = 1e-12, .delta_lower_limit = 1e-11,
    .reg_lower_limit = 1e-20,
    .slow_rate = 0.1, .dominance = 0.3, .relevance = 0.1, .forgetting = 0.5,
    .free_weight = 1e-4, .min_square = 1e-6,
    .forcing = 0.1, .max_gap_term = 1e-4, .max_excess = 9.0, .max_dual_growth = 10.0,
    .error_margin = 10.0, .error_growth = 10.0,
    .max_refinements = 8, .few_refinements = 2, .max_refactors = 3,
    .step_factor = 1.5, .step_increase = 0.1, .band = 10.0, .min_gain = 0.01, .long_step = 0.9,
    .corrector_weight = 0.6, .max_correctors = 6, .max_sigma = 0.2, .residual_lead = 2e-8, .negligible = 0.1,
    .progress = 0.9, .stall_iterations = 10, .short_step = 0.1, .short_steps = 3, .max_recentrings = 3,
    .modest_step = 0.4, .enlargement = 10.0, .mu_enlargement = 3000.0, .modest_steps = 3,
    .farkas_threshold = 1e-6, .divergence = 100.0, .ray_reach = 4.0, .extended_tolerance = 1e-9,
    .tail_error = 1e-5, .tail_step = 0.8, .tail_rate = 0.03, .crossover_error = 1e-7,
    .small_bytes = 2e7, .large_crossover_error = 1e-8, .large_pause_delay = 3, .degenerate_rate = 0.6,
    .slack_accuracy = 2e-7, .x_accuracy = 3e-5,
    /* clang-format on */
};

#endif
