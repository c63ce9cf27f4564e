/* The tuning constants of the simplex method and its crossover. */
#ifndef CQP_CORE_METHODS_SIMPLEX_TUNING_H
#define CQP_CORE_METHODS_SIMPLEX_TUNING_H

static const struct {
    /* Primal and dual feasibility, in the model's units: at first, and after simplex_tighten. */
    double tolerance, tight_tolerance;
    /* simplex_tighten_further multiplies that by the first, until it is below the second. */
    double tightening, least_tolerance;
    /* The least pivot of a ratio test, and of a push. */
    double min_pivot, min_push_pivot;
    /* A smaller entry of the tableau is rounding, and a basis with no larger pivot is singular. */
    double zero_pivot;
    /* Where there is a choice, a pivot is at least this fraction of the largest candidate. */
    double relative_pivot;
    /* The relative difference allowed between the pivot from BTRAN and that from FTRAN: with updated factors,
     * and with fresh ones. */
    double updated_error, fresh_error;
    /* Each singular basis triples the threshold of the LU, up to this. */
    double max_threshold;
    /* Costs or bounds are perturbed by  perturbation * tolerance.  The dual method multiplies that by the
     * same factor after every  m / 2 + growth_pivots  pivots, up to max_perturbation: the primal method
     * undoes a large perturbation sooner than a small one gets past the ties. */
    double perturbation, max_perturbation;
    int growth_pivots;
    /* So many degenerate pivots in a row are a stall. */
    int dual_stall, node_stall, primal_stall;
    /* Steepest edge: the least weight; and a row is priced again if  weight < reprice * the exact one. In
     * a nearly singular basis that holds for all rows, so at most max_repriced go by before a pivot. */
    double min_weight, reprice;
    int max_repriced;
    /* Devex: the reference framework is reset once so many weights were above  devex_error * the exact one.
     */
    double devex_error;
    int devex_bad_weights;
    /* The range of a free variable in the dual phase 1, where one with a bound has 1. */
    double free_range;
    /* Crossover: a column joins the first basis with a pivot of this fraction of its largest entry. */
    double independence;
    /* Crossover: with more than  wide_face * m  variables between their bounds, start from the slack basis.
     */
    double wide_face;
    /* The dual and the primal method take turns at most so often. */
    int max_rounds;
    /* A node moves the basic values along with a bound that moves by at most so many units. */
    double max_move;
} SIMPLEX = {
    /* clang-format off */
    .tolerance = 1e-7, .tight_tolerance = 1e-13, .tightening = 1e-4, .least_tolerance = 1e-24,
    .min_pivot = 1e-7, .min_push_pivot = 1e-5,
    .zero_pivot = 1e-11, .relative_pivot = 0.1, .updated_error = 1e-7, .fresh_error = 1e-2,
    .max_threshold = 0.9, .perturbation = 10.0, .max_perturbation = 5e-3, .growth_pivots = 200,
    .dual_stall = 50, .node_stall = 5, .primal_stall = 20, .min_weight = 1e-4, .reprice = 0.25, .max_repriced = 20,
    .devex_error = 9.0, .devex_bad_weights = 4,
    .free_range = 1000.0, .independence = 1e-4, .wide_face = 1.5, .max_rounds = 12, .max_move = 1e4,
    /* clang-format on */
};

#endif
