#include "core/methods/ipm/newton.h"

#include <math.h>

/* With u the variables that multiply a block of the residuals in the gap, a direction may leave there an
 * error of ERROR_SHARE * (|residual| + min(sum t w / (1 + sqrt(count) |u|), MAX_HARMLESS)). */
static const double ERROR_SHARE = 1e-2;
static const double MAX_HARMLESS = 1e-4;

/* Off by this many times as much, it would raise the residual. */
static const double USELESS_EXCESS = 1e3;

/* Factors with replaced pivots are trusted only while  |dy| <= MAX_DUAL_JUMP * max(|y|, |w|). */
static const double MAX_DUAL_JUMP = 10.0;

/* A free column gets  p += FREE_SHARE * mu / (x^2 + mean x^2 + MIN_SQUARE). */
static const double FREE_SHARE = 1e-4;
static const double MIN_SQUARE = 1e-6;

enum {
    REFINEMENT_STEPS = 8
};

Newton newton_new(const Iterate *iterate, Kkt *kkt, Arena *arena)
{
    size_t m = iterate->layout.m, size = m + iterate->layout.n;
    return (Newton){.iterate = iterate,
                    .kkt = kkt,
                    .diagonal = arena_unset(arena, size, sizeof(double)),
                    .row_inverse = arena_unset(arena, m, sizeof(double)),
                    .rhs = arena_unset(arena, size, sizeof(double)),
                    .solution = arena_unset(arena, size, sizeof(double)),
                    .row_change = arena_unset(arena, m, sizeof(double)),
                    .row_mismatch = arena_doubles(arena, m)};
}

/* Turns sums of w / t into p and d, and factors. */
static Error factor_sums(Newton *newton, Regularizers regularizers)
{
    const Layout *layout = &newton->iterate->layout;
    double *p = newton->diagonal, *d = p + layout->n;
    for (Index j = 0; j < layout->n; j++)
        p[j] += regularizers.rho;
    for (Index i = 0; i < layout->m; i++) {
        newton->row_inverse[i] = d[i] > 0.0 ? 1.0 / d[i] : 0.0;
        d[i] = d[i] > 0.0 ? regularizers.delta + newton->row_inverse[i] : KKT_DROPPED;
    }
    for (Index f = 0; f < layout->fixed.count; f++)
        p[layout->fixed.item[f]] = KKT_DROPPED;
    for (Index e = 0; e < layout->equalities.count; e++)
        d[layout->equalities.item[e]] = regularizers.delta;
    return kkt_factor(newton->kkt, p, d, &KKT_QUASI_DEFINITE);
}

static void weigh_free(const Iterate *iterate, double *p)
{
    const Layout *layout = &iterate->layout;
    const double *x = iterate->at.x;
    double typical = vector_dot(layout->n, x, x) / layout->n + MIN_SQUARE;
    for (Index f = 0; f < layout->free.count; f++) {
        Index j = layout->free.item[f];
        p[j] += FREE_SHARE * iterate->progress.mu / (x[j] * x[j] + typical);
    }
}

Error newton_factor(Newton *newton, Regularizers regularizers, bool weigh_free_columns)
{
    const Iterate *iterate = newton->iterate;
    const Layout *layout = &iterate->layout;
    vector_fill(layout->n + layout->m, newton->diagonal, 0.0);
    for (Index p = 0; p < layout->pairs.count; p++)
        newton->diagonal[layout->pairs.entry[p]] += iterate->at.w[p] * iterate->now.inverse_t[p];
    if (weigh_free_columns && layout->free.count > 0)
        weigh_free(iterate, newton->diagonal);
    return factor_sums(newton, regularizers);
}

Error newton_factor_weighted(Newton *newton, Regularizers regularizers, const double *weight)
{
    const Layout *layout = &newton->iterate->layout;
    vector_fill(layout->n + layout->m, newton->diagonal, 0.0);
    for (Index p = 0; p < layout->pairs.count; p++)
        newton->diagonal[layout->pairs.entry[p]] += weight[p];
    return factor_sums(newton, regularizers);
}

static void build_rhs(const Newton *newton, NewtonRhs given)
{
    const Iterate *iterate = newton->iterate;
    const Layout *layout = &iterate->layout;
    const Pairs *pairs = &layout->pairs;
    const Evaluation *now = &iterate->now;
    const double *w = iterate->at.w, *r = given.r;
    double *restrict rhs = newton->rhs;
    double *rows = rhs + layout->n;
    double share = given.primal_share;
    for (Index j = 0; j < layout->n; j++)
        rhs[j] = -given.dual_share * now->dual_residual[j];
    vector_fill(layout->m, rows, 0.0);
    for (Index p = pairs->lower.begin; p < pairs->lower.end; p++)
        rhs[pairs->entry[p]] += (r[p] - share * w[p] * now->slack_residual[p]) * now->inverse_t[p];
    for (Index p = pairs->upper.begin; p < pairs->upper.end; p++)
        rhs[pairs->entry[p]] -= (r[p] - share * w[p] * now->slack_residual[p]) * now->inverse_t[p];
    for (Index i = 0; i < layout->m; i++)
        rows[i] = rows[i] * newton->row_inverse[i] - share * now->row_residual[i];
}

/* dt = b * residual + s dv */
static void expand_slacks(const Newton *newton, PairGroup group, double share, double *restrict dt)
{
    const Layout *layout = &newton->iterate->layout;
    const Index *entry = layout->pairs.entry;
    const double *residual = newton->iterate->now.slack_residual;
    for (Index p = group.begin; p < group.rows; p++)
        dt[p] = share * residual[p] + group.sign * newton->solution[entry[p]];
    for (Index p = group.rows; p < group.end; p++)
        dt[p] = share * residual[p] + group.sign * newton->row_change[entry[p] - layout->n];
}

/* The whole direction, from newton->solution. The dv of a row comes from its dy and not from A dx, so that dy
 * stays the sum of s dw however large w / t is. */
static void expand(const Newton *newton, NewtonRhs rhs, Variables *d)
{
    const Iterate *iterate = newton->iterate;
    const Layout *layout = &iterate->layout;
    Index n = layout->n;
    vector_copy(n, d->x, newton->solution);
    for (Index i = 0; i < layout->m; i++) {
        d->y[i] = -newton->solution[n + i];
        newton->row_change[i] = newton->rhs[n + i] + newton->solution[n + i] * newton->row_inverse[i];
    }
    expand_slacks(newton, layout->pairs.lower, rhs.primal_share, d->t);
    expand_slacks(newton, layout->pairs.upper, rhs.primal_share, d->t);
    double *restrict dw = d->w;
    for (Index p = 0; p < layout->pairs.count; p++)
        dw[p] = (rhs.r[p] - iterate->at.w[p] * d->t[p]) * iterate->now.inverse_t[p];
}

void newton_solve(Newton *newton, NewtonRhs rhs, Variables *d)
{
    const Layout *layout = &newton->iterate->layout;
    build_rhs(newton, rhs);
    vector_copy(layout->n + layout->m, newton->solution, newton->rhs);
    kkt_solve(newton->kkt, newton->solution);
    expand(newton, rhs, d);
}

static double allowed_error(const Iterate *iterate, double residual, const double *u, Index count)
{
    double harmless =
        iterate->progress.mu * iterate->layout.pairs.count / (1.0 + vector_norm_2(count, u) * sqrt(count));
    return ERROR_SHARE * residual + ERROR_SHARE * smaller(harmless, MAX_HARMLESS) + KKT_MIN_TOLERANCE;
}

/* Where w / t is huge, it magnifies the rounding in dt, and dw is better taken from dy. So the pairs of a row
 * share what their sum misses of dy, in proportion to w / t. */
static void match_rows(const Newton *newton, Variables *d)
{
    const Iterate *iterate = newton->iterate;
    const Layout *layout = &iterate->layout;
    const PairGroup groups[] = {layout->pairs.lower, layout->pairs.upper};
    vector_copy(layout->m, newton->row_mismatch, d->y);
    for (int g = 0; g < 2; g++)
        for (Index p = groups[g].rows; p < groups[g].end; p++)
            newton->row_mismatch[layout->pairs.entry[p] - layout->n] -= groups[g].sign * d->w[p];
    for (int g = 0; g < 2; g++)
        for (Index p = groups[g].rows; p < groups[g].end; p++) {
            Index i = layout->pairs.entry[p] - layout->n;
            double share = iterate->at.w[p] * iterate->now.inverse_t[p] * newton->row_inverse[i];
            d->w[p] += groups[g].sign * newton->row_mismatch[i] * share;
        }
}

/* With dependent rows, spoilt factors can send y far along a direction that no residual shows. */
static bool duals_jump(const Newton *newton, const Variables *d)
{
    const Variables *at = &newton->iterate->at;
    Index m = newton->iterate->layout.m, pairs = newton->iterate->layout.pairs.count;
    return kkt_inertia(newton->kkt).replaced > 0 && pairs > 0 &&
           vector_norm_inf(m, d->y) >
               MAX_DUAL_JUMP * larger(vector_norm_inf(m, at->y), vector_norm_inf(pairs, at->w));
}

bool newton_refine(Newton *newton, NewtonRhs rhs, Variables *d)
{
    const Iterate *iterate = newton->iterate;
    Index n = iterate->layout.n, m = iterate->layout.m;
    build_rhs(newton, rhs);
    vector_copy(n, newton->solution, d->x);
    for (Index i = 0; i < m; i++)
        newton->solution[n + i] = -d->y[i];
    KktTarget target = {
        .p = newton->diagonal,
        .d = newton->diagonal + n,
        .column_tolerance = allowed_error(iterate, iterate->progress.dual, iterate->at.x, n),
        .row_tolerance = allowed_error(iterate, iterate->progress.primal, iterate->at.y, m),
        .max_steps = REFINEMENT_STEPS,
    };
    KktRefined refined = kkt_refine(newton->kkt, &target, newton->rhs, newton->solution);
    if (refined.steps > 0)
        expand(newton, rhs, d);
    match_rows(newton, d);
    newton->refinements = refined.steps;
    return refined.excess <= USELESS_EXCESS && !duals_jump(newton, d);
}
