#include "core/methods/ipm/iterate.h"

#include "core/verify/optimality.h"

#include <math.h>

/* Below this tolerance, and with any absolute one, an iterate is fine from the start. */
static const double FINE_TOLERANCE = 1e-9;

/* The verifier allows the objective error ten times the tolerance, so the terms of the gap count this much.
 */
static const double TERM_SHARE = 0.1;

static void classify_entries(Layout *layout, const Scaling *scaling)
{
    const Problem *problem = layout->problem;
    for (Index j = 0; j < layout->n; j++) {
        layout->unit[j] = scaling->col[j];
        if (problem->col_lo[j] == problem->col_up[j])
            layout->fixed.item[layout->fixed.count++] = j;
        else if (problem->col_lo[j] == -INFINITY && problem->col_up[j] == INFINITY)
            layout->free.item[layout->free.count++] = j;
    }
    for (Index i = 0; i < layout->m; i++) {
        layout->unit[layout->n + i] = 1.0 / scaling->row[i];
        if (problem->row_lo[i] == problem->row_up[i])
            layout->equalities.item[layout->equalities.count++] = i;
    }
}

Variables variables_new(const Layout *layout, Arena *arena)
{
    double *x = arena_unset(arena, variables_length(layout), sizeof *x);
    if (!x)
        return (Variables){0};
    double *t = x + layout->n + layout->m;
    return (Variables){x, x + layout->n, t, t + layout->pairs.count};
}

Error iterate_init(Iterate *iterate, const Task *task, Arena *arena)
{
    const Problem *problem = task->problem;
    Index n = problem->n, m = problem->m;
    size_t size = (size_t)n + m;
    if (size >= INT32_MAX / 5)
        return ERROR_TOO_LARGE;
    Layout *layout = &iterate->layout;
    *layout = (Layout){.problem = problem,
                       .n = n,
                       .m = m,
                       .pairs = pairs_list(problem, arena),
                       .equalities.item = arena_unset(arena, m, sizeof(Index)),
                       .fixed.item = arena_unset(arena, n, sizeof(Index)),
                       .free.item = arena_unset(arena, n, sizeof(Index)),
                       .unit = arena_unset(arena, size, sizeof(double)),
                       .cost_scale = task->scaling->cost};
    Index pairs = layout->pairs.count;
    iterate->fine = task->settings->abs_tol > 0.0 || task->settings->tol < FINE_TOLERANCE;
    /* The point ends with z, and the multipliers begin with it. */
    double *point = arena_doubles(arena, 2 * size);
    iterate->at = variables_new(layout, arena);
    iterate->now = (Evaluation){.v = arena_unset(arena, size, sizeof(double)),
                                .dual_residual = arena_unset(arena, n, sizeof(double)),
                                .row_residual = arena_doubles(arena, m),
                                .slack_residual = arena_unset(arena, pairs, sizeof(double)),
                                .inverse_t = arena_unset(arena, pairs, sizeof(double)),
                                .inverse_w = arena_unset(arena, pairs, sizeof(double)),
                                .rows = arena_unset(arena, m, sizeof(Dot))};
    if (arena->failed)
        return ERROR_MEMORY;
    iterate->point = (Point){m, n, point, point + n, point + size};
    iterate->now.multiplier = iterate->point.z;
    classify_entries(layout, task->scaling);
    return ERROR_NONE;
}

void iterate_values(const Iterate *iterate, double *v)
{
    const Problem *problem = iterate->layout.problem;
    vector_copy(problem->n, v, iterate->at.x);
    if (iterate->fine)
        evaluator_activity(&(Evaluator){problem, iterate->now.rows, v + problem->n, NULL, NULL},
                           iterate->at.x);
    else
        sparse_multiply(&problem->a, iterate->at.x, v + problem->n);
}

/* What the evaluation adds up. */
typedef struct {
    double squares; /* of all residuals */
    double gap;
    double support;  /* each multiplier times its side */
    double products; /* t w */
    double weighted_primal, weighted_dual;
    double primal, violation; /* the largest residual as scaled, and the largest violation unscaled */
    double ray_residual;      /* |A'y + z| */
    double dual_scale;
} Totals;

static Totals evaluate_sides(const Iterate *iterate)
{
    const Layout *layout = &iterate->layout;
    const Pairs *pairs = &layout->pairs;
    const Evaluation *now = &iterate->now;
    Totals sum = {0};
    vector_fill(layout->n + layout->m, now->multiplier, 0.0);
    for (Index p = 0; p < pairs->count; p++) {
        Index k = pairs->entry[p];
        double sign = pairs_sign(pairs, p), t = iterate->at.t[p], w = iterate->at.w[p];
        double distance = sign * now->v[k] - pairs->side[p];
        double residual = distance - t;
        now->multiplier[k] += sign * w;
        now->slack_residual[p] = residual;
        sum.products += t * w;
        sum.gap += distance * w;
        sum.weighted_primal += fabs(residual) * w;
        sum.support += pairs->side[p] * w;
        sum.squares += residual * residual;
        sum.primal = larger(fabs(residual), sum.primal);
        sum.violation = larger(-distance * layout->unit[k], sum.violation);
    }
    for (Index e = 0; e < layout->equalities.count; e++) {
        Index i = layout->equalities.item[e], k = layout->n + i;
        double y = iterate->at.y[i], side = layout->problem->row_lo[i];
        double residual = now->v[k] - side;
        now->multiplier[k] = y;
        now->row_residual[i] = residual;
        sum.gap += residual * y;
        sum.weighted_primal += fabs(residual * y);
        sum.support += side * y;
        sum.squares += residual * residual;
        sum.primal = larger(fabs(residual), sum.primal);
        sum.violation = larger(fabs(residual) * layout->unit[k], sum.violation);
    }
    return sum;
}

SIMD_INLINE double column_dot(const Sparse *a, Index j, const double *v, bool fine)
{
    return fine ? sum_value(extended_column_dot(a, j, v).sum) : sparse_column_dot(a, j, v);
}

static SIMD_FUNCTION(Totals, evaluate_columns, (Iterate * iterate, Totals sum), (iterate, sum))
{
    const Layout *layout = &iterate->layout;
    const Problem *problem = layout->problem;
    const double *x = iterate->at.x, *y = iterate->at.y;
    double *z = iterate->now.multiplier;
    bool linear = problem_is_linear(problem), fine = iterate->fine;
    for (Index f = 0; f < layout->fixed.count; f++) {
        Index j = layout->fixed.item[f];
        z[j] = column_dot(&problem->q, j, x, fine) + problem->c[j] - column_dot(&problem->a, j, y, fine);
        sum.support += z[j] * x[j];
    }
    double objective = problem->constant, largest = 0.0, absolute = 0.0;
    for (Index j = 0; j < layout->n; j++) {
        double aty = column_dot(&problem->a, j, y, fine);
        double qx = linear ? 0.0 : column_dot(&problem->q, j, x, fine);
        double c = problem->c[j], per_unit = 1.0 / layout->unit[j];
        double residual = qx + c - aty - z[j];
        double terms = larger(larger(fabs(qx), fabs(c)), larger(fabs(aty), fabs(z[j])));
        objective += (c + 0.5 * qx) * x[j];
        sum.gap += residual * x[j];
        sum.weighted_dual += fabs(residual * x[j]);
        sum.squares += residual * residual;
        sum.ray_residual = larger(fabs(aty + z[j]), sum.ray_residual);
        sum.dual_scale = larger(terms * per_unit, sum.dual_scale);
        largest = larger(fabs(residual), largest);
        absolute = larger(fabs(residual) * per_unit, absolute);
        iterate->now.dual_residual[j] = residual;
    }
    iterate->progress.dual = largest;
    iterate->progress.absolute.dual = absolute / layout->cost_scale;
    iterate->progress.objective = objective / layout->cost_scale;
    return sum;
}

static void summarize(Iterate *iterate, const Totals *sum)
{
    const Layout *layout = &iterate->layout;
    Progress *progress = &iterate->progress;
    double cost = layout->cost_scale, size = 1.0 + fabs(progress->objective);
    double primal_scale = 0.0;
    for (Index k = 0; k < layout->n + layout->m; k++)
        primal_scale = larger(fabs(iterate->now.v[k]) * layout->unit[k], primal_scale);

    progress->mu = layout->pairs.count > 0 ? sum->products / layout->pairs.count : 0.0;
    progress->primal = sum->primal;
    progress->residual_norm = sqrt(sum->squares);
    progress->absolute.primal = sum->violation;
    progress->absolute.gap = fabs(sum->gap) / cost;
    progress->relative = (Residuals){
        .primal = progress->absolute.primal / (1.0 + primal_scale),
        .dual = progress->absolute.dual / (1.0 + sum->dual_scale / cost),
        .gap = progress->absolute.gap / size,
    };
    progress->primal_weight = sum->weighted_primal / sum->products;

    progress->primal_error =
        larger(progress->relative.primal, TERM_SHARE * sum->weighted_primal / cost / size);
    progress->dual_error = larger(progress->relative.dual, TERM_SHARE * sum->weighted_dual / cost / size);
    progress->error = larger(larger(progress->primal_error, progress->dual_error),
                             larger(progress->relative.gap, TERM_SHARE * sum->products / cost / size));
    if (!isfinite(sum->squares + sum->products + sum->gap + size))
        progress->error = INFINITY;
    progress->farkas_error = sum->support > 0.0 ? sum->ray_residual / sum->support : INFINITY;
}

/* One division serves both. */
static void invert_pairs(Index count, const double *t, const double *w, double *restrict inverse_t,
                         double *restrict inverse_w)
{
    for (Index p = 0; p < count; p++) {
        double inverse = 1.0 / (t[p] * w[p]);
        inverse_t[p] = inverse * w[p];
        inverse_w[p] = inverse * t[p];
    }
}

void iterate_evaluate(Iterate *iterate)
{
    const Layout *layout = &iterate->layout;
    const Evaluation *now = &iterate->now;
    iterate_values(iterate, now->v);
    Totals sum = evaluate_sides(iterate);
    vector_copy(layout->m, iterate->at.y, now->multiplier + layout->n);
    sum = evaluate_columns(iterate, sum);
    summarize(iterate, &sum);
    invert_pairs(layout->pairs.count, iterate->at.t, iterate->at.w, now->inverse_t, now->inverse_w);
    vector_copy(layout->n + layout->m, iterate->point.x, iterate->at.x);
}
