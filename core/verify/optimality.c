#include "core/verify/optimality.h"

#include <math.h>

/* What the rows and columns add up to. */
typedef struct {
    Sum objective, gap;
    double primal_scale, dual_scale;
    double complementarity, weighted_primal, weighted_dual;
    double largest_product;
} Totals;

Evaluator evaluator_new(const Problem *problem, Arena *arena)
{
    return (Evaluator){
        .problem = problem,
        .activity = arena_doubles(arena, problem->m),
        .sums = arena_array(arena, problem->m, sizeof(Sum)),
        .usable_y = arena_doubles(arena, problem->m),
    };
}

void evaluator_activity(const Evaluator *evaluator, const double *x)
{
    const Sparse *a = &evaluator->problem->a;
    for (Index i = 0; i < a->rows; i++)
        evaluator->sums[i] = (Sum){0};
    for (Index j = 0; j < a->cols; j++)
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
            sum_add(&evaluator->sums[a->index[k]], a->value[k] * x[j]);
    for (Index i = 0; i < a->rows; i++)
        evaluator->activity[i] = sum_value(evaluator->sums[i]);
}

double usable_multiplier(double multiplier, double lo, double up)
{
    return isfinite(multiplier > 0.0 ? lo : up) ? multiplier : 0.0;
}

/* Adds a column or row with its value, its sides and its usable multiplier. */
static inline void add_sides(Measures *measures, Totals *totals, Index number, double value, double lo,
                             double up, double multiplier)
{
    totals->primal_scale = larger(fabs(value), totals->primal_scale);
    double violation = larger(lo - value, value - up);
    if (violation > 0.0) {
        double relative = violation / (1.0 + fabs(value < lo ? lo : up));
        if (relative > measures->side_violation) {
            measures->side_violation = relative;
            measures->worst_side = number;
        }
        if (violation > measures->absolute.primal) {
            measures->absolute.primal = violation;
            measures->worst_primal = number;
        }
    }
    if (multiplier == 0.0)
        return;
    double side = multiplier > 0.0 ? lo : up;
    sum_add(&totals->gap, -multiplier * side);
    double product = multiplier * (value - side);
    totals->complementarity += larger(product, 0.0);
    totals->weighted_primal += larger(-product, 0.0);
    if (fabs(product) > totals->largest_product) {
        totals->largest_product = fabs(product);
        measures->worst_gap = number;
    }
}

static void add_column(Measures *measures, Totals *totals, const Evaluator *evaluator, const Point *point,
                       Index j)
{
    const Problem *problem = evaluator->problem;
    double x = point->x[j], c = problem->c[j];
    double z = usable_multiplier(point->z[j], problem->col_lo[j], problem->col_up[j]);
    double qx = sparse_column_dot_compensated(&problem->q, j, point->x);
    double aty = sparse_column_dot_compensated(&problem->a, j, evaluator->usable_y);
    add_sides(measures, totals, j, x, problem->col_lo[j], problem->col_up[j], z);

    sum_add(&totals->objective, c * x);
    sum_add(&totals->gap, c * x);
    if (qx != 0.0) {
        sum_add(&totals->objective, qx * x / 2.0);
        sum_add(&totals->gap, qx * x);
    }

    Sum sum = {qx, 0.0};
    sum_add(&sum, c);
    sum_add(&sum, -aty);
    sum_add(&sum, -z);
    double residual = fabs(sum_value(sum));
    double scale = larger(larger(fabs(qx), fabs(c)), larger(fabs(aty), fabs(z)));
    totals->dual_scale = larger(scale, totals->dual_scale);
    totals->weighted_dual += residual * fabs(x);
    if (residual > measures->absolute.dual) {
        measures->absolute.dual = residual;
        measures->worst_dual = j;
    }
}

Measures optimality_measure(const Evaluator *evaluator, const Point *point)
{
    const Problem *problem = evaluator->problem;
    Measures measures = {.worst_primal = -1, .worst_dual = -1, .worst_gap = -1, .worst_side = -1};
    Totals totals = {.objective = {problem->constant, 0.0}};

    evaluator_activity(evaluator, point->x);
    for (Index i = 0; i < problem->m; i++) {
        double lo = problem->row_lo[i], up = problem->row_up[i];
        evaluator->usable_y[i] = usable_multiplier(point->y[i], lo, up);
        add_sides(&measures, &totals, problem->n + i, evaluator->activity[i], lo, up, evaluator->usable_y[i]);
    }
    for (Index j = 0; j < problem->n; j++)
        add_column(&measures, &totals, evaluator, point, j);

    measures.objective = sum_value(totals.objective);
    measures.absolute.gap = fabs(sum_value(totals.gap));
    double size = 1.0 + fabs(measures.objective);
    measures.relative = (Residuals){
        .primal = measures.absolute.primal / (1.0 + totals.primal_scale),
        .dual = measures.absolute.dual / (1.0 + totals.dual_scale),
        .gap = measures.absolute.gap / size,
    };
    measures.objective_error =
        larger(totals.complementarity, larger(totals.weighted_primal, totals.weighted_dual)) / size;

    /* An overflow anywhere leaves a NaN in one of these sums, where the comparisons above miss it. */
    if (!point_is_finite(point) || !vector_is_finite(problem->m, evaluator->activity) ||
        !isfinite(size + measures.absolute.gap + totals.weighted_dual)) {
        measures.absolute = measures.relative = (Residuals){INFINITY, INFINITY, INFINITY};
        measures.objective_error = measures.side_violation = INFINITY;
    }
    return measures;
}
