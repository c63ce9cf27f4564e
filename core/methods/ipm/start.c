#include "core/methods/ipm/start.h"

#include "core/methods/ipm/tuning.h"

#include <math.h>

/* Section 5.3 of Gould, Orban and Robinson: the distance from each side, and the size of each multiplier. */
static const double FAR = 1e4;

static const double PUBLISHED_REGULARIZATION = 1e-4; /* section 6.2 of Friedlander and Orban */

/* Mehrotra's first shift, over the most negative entry. */
static const double OVERSHOOT = 1.5;

typedef struct {
    double *weight;     /* [pairs] 1, or less for a remote side */
    double *v;          /* [n + m] x, then Ax */
    double *multiplier; /* [n + m] z, then y */
} Scratch;

static Scratch scratch_new(const Layout *layout, Arena *arena)
{
    size_t size = (size_t)layout->n + layout->m;
    return (Scratch){arena_unset(arena, layout->pairs.count, sizeof(double)),
                     arena_unset(arena, size, sizeof(double)), arena_unset(arena, size, sizeof(double))};
}

static bool is_box(const Problem *problem, Index k)
{
    return isfinite(problem_lower(problem, k)) && isfinite(problem_upper(problem, k));
}

static void weigh_sides(const Layout *layout, double *weight)
{
    const double *side = layout->pairs.side;
    double demanded = 0.0, nearest = INFINITY;
    for (Index p = 0; p < layout->pairs.count; p++) {
        demanded = larger(side[p], demanded);
        nearest = side[p] < 0.0 ? smaller(-side[p], nearest) : nearest;
    }
    for (Index e = 0; e < layout->equalities.count; e++)
        demanded = larger(fabs(layout->problem->row_lo[layout->equalities.item[e]]), demanded);
    double remote = IPM.remote * (demanded > 0.0 ? demanded : smaller(nearest, FAR));
    for (Index p = 0; p < layout->pairs.count; p++)
        weight[p] = -side[p] > remote ? IPM.remote_weight : 1.0;
}

/* Sets t from x, and w from the multipliers; a box gives its multiplier to the side that it points at. */
static void derive_pairs(Iterate *iterate, const Scratch *scratch)
{
    const Layout *layout = &iterate->layout;
    for (Index f = 0; f < layout->fixed.count; f++)
        iterate->at.x[layout->fixed.item[f]] = layout->problem->col_lo[layout->fixed.item[f]];
    iterate_values(iterate, scratch->v);
    for (Index p = 0; p < layout->pairs.count; p++) {
        Index k = layout->pairs.entry[p];
        double sign = pairs_sign(&layout->pairs, p);
        double w = sign * scratch->multiplier[k];
        iterate->at.t[p] = sign * scratch->v[k] - layout->pairs.side[p];
        iterate->at.w[p] = is_box(layout->problem, k) ? larger(w, 0.0) : w;
    }
}

/* Mehrotra's two shifts: into the positive orthant, then towards equal products. */
static void shift_inside(Iterate *iterate, const double *weight, double t_margin, double w_margin)
{
    Index pairs = iterate->layout.pairs.count, count = 0;
    double *t = iterate->at.t, *w = iterate->at.w;
    double t_shift = 0.0, w_shift = 0.0;
    for (Index p = 0; p < pairs; p++) {
        t_shift = larger(-OVERSHOOT * t[p], t_shift);
        w_shift = larger(-OVERSHOOT * w[p], w_shift);
    }
    double products = 0.0, t_sum = 0.0, w_sum = 0.0;
    for (Index p = 0; p < pairs; p++)
        if (weight[p] > IPM.remote_weight) {
            products += (t[p] + t_shift) * (w[p] + w_shift);
            t_sum += t[p] + t_shift;
            w_sum += w[p] + w_shift;
            count++;
        }
    /* Where either set is all but zero, the products say nothing about how far to move. */
    double t_mean = count > 0 ? t_sum / count : 0.0, w_mean = count > 0 ? w_sum / count : 0.0;
    t_shift += larger(products > 0.0 ? 0.5 * products / w_sum : 0.0, t_margin + IPM.min_shift);
    w_shift += larger(products > 0.0 ? 0.5 * products / t_sum : 0.0, w_margin + IPM.min_shift);
    double mu = (t_mean + t_shift) * (w_mean + w_shift);
    for (Index p = 0; p < pairs; p++) {
        t[p] += t_shift;
        w[p] = weight[p] > IPM.remote_weight ? w[p] + w_shift : smaller(mu / t[p], w_shift);
    }
}

/* x minimises x'Qx plus the weighted squares of its distances to all sides, subject to the equalities. The y
 * that comes with it is of no use. */
static void fit_values(Iterate *iterate, const Newton *newton, const double *weight)
{
    const Layout *layout = &iterate->layout;
    const Problem *problem = layout->problem;
    const Pairs *pairs = &layout->pairs;
    double *s = iterate->at.x, *rows = iterate->at.y;
    vector_fill(layout->n + layout->m, s, 0.0);
    for (Index p = 0; p < pairs->count; p++)
        if (weight[p] > IPM.remote_weight)
            s[pairs->entry[p]] += weight[p] * pairs_sign(pairs, p) * pairs->side[p];
    for (Index i = 0; i < layout->m; i++)
        rows[i] =
            problem->row_lo[i] == problem->row_up[i] ? problem->row_lo[i] : rows[i] * newton->row_inverse[i];
    for (Index f = 0; f < layout->fixed.count; f++)
        sparse_add_column(&problem->a, layout->fixed.item[f], -problem->col_lo[layout->fixed.item[f]], rows);
    kkt_solve(newton->kkt, s);
}

/* The least multipliers that nearly balance the gradient. Returns the length of the move of x that would
 * balance the rest. */
static double fit_multipliers(Iterate *iterate, const Newton *newton, double *multiplier)
{
    const Problem *problem = iterate->layout.problem;
    Index n = problem->n;
    for (Index j = 0; j < n; j++)
        multiplier[j] = problem->c[j] + sparse_column_dot(&problem->q, j, iterate->at.x);
    vector_fill(problem->m, multiplier + n, 0.0);
    kkt_solve(newton->kkt, multiplier);
    double move = vector_norm_2(n, multiplier);
    for (Index j = 0; j < n; j++)
        multiplier[j] = newton->diagonal[j] == KKT_DROPPED ? 0.0 : multiplier[j] * newton->diagonal[j];
    vector_copy(problem->m, iterate->at.y, multiplier + n);
    return move;
}

static double far_distance(const Problem *problem, Index k)
{
    return smaller(FAR, (problem_upper(problem, k) - problem_lower(problem, k)) / 2.0);
}

/* The nearest value that is far from the sides of entry k. */
static double far_inside(const Problem *problem, Index k, double value)
{
    return clamp(value, problem_lower(problem, k) + far_distance(problem, k),
                 problem_upper(problem, k) - far_distance(problem, k));
}

static void start_far(Iterate *iterate, double *v)
{
    const Problem *problem = iterate->layout.problem;
    const Pairs *pairs = &iterate->layout.pairs;
    for (Index j = 0; j < problem->n; j++)
        iterate->at.x[j] = far_inside(problem, j, 0.0);
    vector_fill(problem->m, iterate->at.y, 0.0);
    iterate_values(iterate, v);
    for (Index p = 0; p < pairs->count; p++) {
        Index k = pairs->entry[p];
        iterate->at.t[p] = larger(pairs_sign(pairs, p) * far_inside(problem, k, v[k]) - pairs->side[p],
                                  far_distance(problem, k));
        iterate->at.w[p] = FAR;
    }
}

Error start_by_rule(Iterate *iterate, Newton *newton, StartRule rule, Arena *arena)
{
    const Layout *layout = &iterate->layout;
    const Problem *problem = layout->problem;
    Scratch scratch = scratch_new(layout, arena);
    if (arena->failed)
        return ERROR_MEMORY;
    if (rule == START_RULE_FAR) {
        start_far(iterate, scratch.v);
        return ERROR_NONE;
    }
    weigh_sides(layout, scratch.weight);
    Error error = newton_factor_weighted(
        newton, (Regularizers){IPM.start_regularization, IPM.start_regularization}, scratch.weight);
    if (error)
        return error;
    fit_values(iterate, newton, scratch.weight);
    double move = fit_multipliers(iterate, newton, scratch.multiplier);
    derive_pairs(iterate, &scratch);
    double margin =
        problem_is_linear(problem)
            ? 0.0
            : (rule == START_RULE_MEHROTRA ? IPM.uncorrected_margin : IPM.qp_margin) / sqrt(layout->n);
    shift_inside(iterate, scratch.weight, margin * (vector_norm_2(layout->n, iterate->at.x) + move),
                 margin * vector_norm_2(layout->n, problem->c));
    return ERROR_NONE;
}

/* Mehrotra's first shift. Where no entry is negative his is 0, which can leave all products zero; it is then
 * as if the least were -1, as in Friedlander and Orban's code. */
static void shift_positive(Index count, double *v)
{
    double least = 0.0;
    for (Index p = 0; p < count; p++)
        least = smaller(v[p], least);
    for (Index p = 0; p < count; p++)
        v[p] -= OVERSHOOT * (least < 0.0 ? least : -1.0);
}

Error start_as_published(Iterate *iterate, Newton *newton, bool authors_code, Arena *arena)
{
    const Layout *layout = &iterate->layout;
    const Problem *problem = layout->problem;
    const Variables *at = &iterate->at;
    Index pairs = layout->pairs.count, first_slack = layout->n - pairs;
    Scratch scratch = scratch_new(layout, arena);
    if (arena->failed)
        return ERROR_MEMORY;
    /* The diagonal entry of each slack, weight + rho, is 1. */
    vector_fill(pairs, scratch.weight, 1.0 - PUBLISHED_REGULARIZATION);
    Error error = newton_factor_weighted(
        newton, (Regularizers){PUBLISHED_REGULARIZATION, PUBLISHED_REGULARIZATION}, scratch.weight);
    if (error)
        return error;
    fit_values(iterate, newton, scratch.weight);
    vector_copy(pairs, at->t, at->x + first_slack);

    double *dual = scratch.multiplier;
    vector_copy(layout->n, dual, problem->c);
    vector_fill(layout->m, dual + layout->n, 0.0);
    kkt_solve(newton->kkt, dual);
    vector_copy(layout->m, at->y, dual + layout->n);
    vector_copy(pairs, at->w, dual + first_slack);
    if (authors_code && problem_is_linear(problem))
        vector_scale(pairs, at->w, -1.0);

    shift_positive(pairs, at->t);
    shift_positive(pairs, at->w);
    shift_inside(iterate, scratch.weight, 0.0, 0.0);
    vector_copy(pairs, at->x + first_slack, at->t);
    return ERROR_NONE;
}

Error start_by_affine_step(Iterate *iterate, Newton *newton, Variables *direction, Arena *arena)
{
    Index pairs = iterate->layout.pairs.count;
    double *t = iterate->at.t, *w = iterate->at.w, *r = arena_unset(arena, pairs, sizeof(double));
    iterate_evaluate(iterate);
    Error error =
        arena->failed
            ? ERROR_MEMORY
            : newton_factor(newton, (Regularizers){IPM.start_regularization, IPM.start_regularization}, true);
    if (error)
        return error;
    for (Index p = 0; p < pairs; p++)
        r[p] = -t[p] * w[p];
    newton_solve(newton, (NewtonRhs){.dual_fraction = 1.0, .primal_fraction = 1.0, .r = r}, direction);
    for (Index p = 0; p < pairs; p++) {
        t[p] = larger(fabs(t[p] + direction->t[p]), 1.0);
        w[p] = larger(fabs(w[p] + direction->w[p]), 1.0);
    }
    return ERROR_NONE;
}

void start_recentre(Iterate *iterate, const Variables *direction)
{
    Index pairs = iterate->layout.pairs.count;
    double *t = iterate->at.t, *w = iterate->at.w;
    double t_shift = vector_norm_2(pairs, direction->t) / sqrt(pairs);
    double w_shift = vector_norm_2(pairs, direction->w) / sqrt(pairs);
    for (Index p = 0; p < pairs; p++) {
        t[p] += t_shift;
        w[p] += w_shift * smaller(1.0, IPM.remote * t_shift / t[p]);
    }
}

void start_enlarge(Iterate *iterate)
{
    Index pairs = iterate->layout.pairs.count;
    double *t = iterate->at.t, *w = iterate->at.w, logs = 0.0;
    for (Index p = 0; p < pairs; p++)
        logs += log(t[p]);
    double t_shift = IPM.enlargement * exp(logs / pairs), added = IPM.mu_enlargement * iterate->progress.mu;
    for (Index p = 0; p < pairs; p++) {
        w[p] = (t[p] * w[p] + added) / (t[p] + t_shift);
        t[p] += t_shift;
    }
}

/* Gives both sides of each box a multiplier, without changing their difference. False unless the point is
 * strictly interior. */
static bool open_boxes(Iterate *iterate)
{
    const Problem *problem = iterate->layout.problem;
    const Pairs *pairs = &iterate->layout.pairs;
    double *t = iterate->at.t, *w = iterate->at.w;
    double products = 0.0;
    for (Index p = 0; p < pairs->count; p++) {
        if (!(t[p] > 0.0) || !(w[p] > 0.0 || is_box(problem, pairs->entry[p])))
            return false;
        products += t[p] * w[p];
    }
    for (Index p = 0; products > 0.0 && p < pairs->count; p++) {
        Index k = pairs->entry[p];
        if (is_box(problem, k))
            w[p] += products / pairs->count / (problem_upper(problem, k) - problem_lower(problem, k));
    }
    return products > 0.0;
}

/* The Euclidean lengths of the point's primal and dual residuals. v has its x and Ax. */
static Lengths residual_lengths(const Problem *problem, const Point *point, const double *v)
{
    Lengths squares = {0};
    for (Index i = 0; i < problem->m; i++) {
        double excess = v[problem->n + i] - clamp(v[problem->n + i], problem->row_lo[i], problem->row_up[i]);
        squares.primal += excess * excess;
    }
    for (Index j = 0; j < problem->n; j++) {
        double excess = problem->c[j] + sparse_column_dot(&problem->q, j, point->x) -
                        sparse_column_dot(&problem->a, j, point->y) - point->z[j];
        squares.dual += excess * excess;
    }
    return (Lengths){sqrt(squares.primal), sqrt(squares.dual)};
}

Error start_from_point(Iterate *iterate, const Point *point, Arena *arena)
{
    const Layout *layout = &iterate->layout;
    Scratch scratch = scratch_new(layout, arena);
    if (arena->failed)
        return ERROR_MEMORY;
    vector_copy(layout->n + layout->m, iterate->at.x, point->x);
    vector_copy(layout->n, scratch.multiplier, point->z);
    vector_copy(layout->m, scratch.multiplier + layout->n, point->y);
    derive_pairs(iterate, &scratch);
    if (!open_boxes(iterate)) {
        weigh_sides(layout, scratch.weight);
        Lengths residual = residual_lengths(layout->problem, point, scratch.v);
        double margin = IPM.warm_margin / sqrt(layout->pairs.count + 1.0);
        shift_inside(iterate, scratch.weight, margin * residual.primal, margin * residual.dual);
    }
    return ERROR_NONE;
}
