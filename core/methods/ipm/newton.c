#include "core/methods/ipm/newton.h"

#include "core/methods/ipm/proximal.h"

#include <math.h>

/* A direction may be off by this share of the residual that it is to remove, or of one that would not
 * show in the stopping test. */
static const double RESIDUAL_SHARE = 1e-2, TOLERANCE_SHARE = 1e-2, MOST_HARMLESS = 1e-4;

/* Off by this many times as much, it would raise the residual. */
static const double USELESS = 1e3;

/* Factors with replaced pivots are not trusted with a change of y this many times the multipliers. */
static const double STRAY = 10.0;

enum {
    REFINEMENT_STEPS = 8
};

/* Turns sums of w / t into p and d, and factors. */
static Error factor_sums(Ipm *ipm)
{
    double *p = ipm->diagonal, *d = p + ipm->n;
    for (Index j = 0; j < ipm->n; j++)
        p[j] += ipm->rho;
    for (Index i = 0; i < ipm->m; i++) {
        ipm->row_inverse[i] = d[i] > 0.0 ? 1.0 / d[i] : 0.0;
        d[i] = d[i] > 0.0 ? ipm->delta + ipm->row_inverse[i] : KKT_DROPPED;
    }
    for (int f = 0; f < ipm->fixed_count; f++)
        p[ipm->fixed[f]] = KKT_DROPPED;
    for (int e = 0; e < ipm->equalities; e++)
        d[ipm->equality[e]] = ipm->delta;
    return kkt_factor(ipm->kkt, p, d);
}

Error newton_factor(Ipm *ipm, bool weigh_free_columns)
{
    vector_fill(ipm->n + ipm->m, ipm->diagonal, 0.0);
    for (int p = 0; p < ipm->pairs; p++) {
        double t = ipm->at.t[p], w = ipm->at.w[p], inverse = 1.0 / (t * w);
        ipm->inverse_t[p] = inverse * w;
        ipm->inverse_w[p] = inverse * t;
        ipm->diagonal[ipm->entry[p]] += w * ipm->inverse_t[p];
    }
    if (weigh_free_columns)
        proximal_weigh_free_columns(ipm, ipm->diagonal);
    return factor_sums(ipm);
}

Error newton_factor_weighted(Ipm *ipm, const double *weight)
{
    vector_fill(ipm->n + ipm->m, ipm->diagonal, 0.0);
    for (int p = 0; p < ipm->pairs; p++)
        ipm->diagonal[ipm->entry[p]] += weight[p];
    return factor_sums(ipm);
}

static void build_rhs(const Ipm *ipm, double share, const double *r)
{
    double *restrict rhs = ipm->rhs, *rows = rhs + ipm->n;
    const double *w = ipm->at.w;
    for (Index j = 0; j < ipm->n; j++)
        rhs[j] = -share * ipm->residual[j];
    share *= ipm->primal_share;
    vector_fill(ipm->m, rows, 0.0);
    for (int p = 0; p < ipm->lowers; p++)
        rhs[ipm->entry[p]] += (r[p] - share * w[p] * ipm->slack_residual[p]) * ipm->inverse_t[p];
    for (int p = ipm->lowers; p < ipm->pairs; p++)
        rhs[ipm->entry[p]] -= (r[p] - share * w[p] * ipm->slack_residual[p]) * ipm->inverse_t[p];
    for (Index i = 0; i < ipm->m; i++)
        rows[i] = rows[i] * ipm->row_inverse[i] - share * ipm->residual[ipm->n + i];
}

/* From ipm->solution, which it turns into dv. The dv of a row comes from its dy and not from A dx, so that
 * dy stays the sum of s dw however large w / t is. */
static void expand(const Ipm *ipm, double share, const double *r, Variables *d)
{
    double *restrict dv = ipm->solution, *restrict dt = d->t, *restrict dw = d->w;
    Index n = ipm->n;
    share *= ipm->primal_share;
    vector_copy(n, d->x, dv);
    for (Index i = 0; i < ipm->m; i++) {
        d->y[i] = -dv[n + i];
        dv[n + i] = ipm->rhs[n + i] + dv[n + i] * ipm->row_inverse[i];
    }
    for (int p = 0; p < ipm->lowers; p++)
        dt[p] = share * ipm->slack_residual[p] + dv[ipm->entry[p]];
    for (int p = ipm->lowers; p < ipm->pairs; p++)
        dt[p] = share * ipm->slack_residual[p] - dv[ipm->entry[p]];
    for (int p = 0; p < ipm->pairs; p++)
        dw[p] = (r[p] - ipm->at.w[p] * dt[p]) * ipm->inverse_t[p];
}

void newton_solve(Ipm *ipm, double share, const double *r, Variables *d)
{
    build_rhs(ipm, share, r);
    vector_copy(ipm->n + ipm->m, ipm->solution, ipm->rhs);
    kkt_solve(ipm->kkt, ipm->solution);
    expand(ipm, share, r, d);
}

/* The error allowed in one block, whose residual is `residual` and shows as `relative` in the measures. */
static double allowed_error(const Ipm *ipm, double residual, const double *values, int count)
{
    const Progress *progress = &ipm->progress;
    double harmless = progress->mu * ipm->pairs / (1.0 + vector_norm_2(count, values) * sqrt(count));

    return RESIDUAL_SHARE * residual + TOLERANCE_SHARE * smaller(harmless, MOST_HARMLESS) + 1e-100;
}

/* Where w / t is huge, it magnifies the rounding in dt, and dw is better taken from dy. So the pairs of a row
 * share what their sum misses of dy, in proportion to w / t. */
static void match_rows(const Ipm *ipm, Variables *d)
{
    const Index n = ipm->n, begin[] = {0, ipm->lowers}, end[] = {ipm->lowers, ipm->pairs};
    double *missing = ipm->solution + n;
    vector_copy(ipm->m, missing, d->y);
    for (int half = 0; half < 2; half++)
        for (int p = end[half] - 1; p >= begin[half] && ipm->entry[p] >= n; p--)
            missing[ipm->entry[p] - n] -= ipm_sign(ipm, p) * d->w[p];
    for (int half = 0; half < 2; half++)
        for (int p = end[half] - 1; p >= begin[half] && ipm->entry[p] >= n; p--) {
            Index i = ipm->entry[p] - n;
            d->w[p] +=
                ipm_sign(ipm, p) * missing[i] * (ipm->at.w[p] * ipm->inverse_t[p] * ipm->row_inverse[i]);
        }
}

/* With dependent rows, spoilt factors can send y far along a direction that no residual shows. */
static bool strays(const Ipm *ipm, const Variables *d)
{
    return kkt_replaced(ipm->kkt) > 0 &&
           vector_norm_inf(ipm->m, d->y) >
               STRAY * larger(vector_norm_inf(ipm->m, ipm->at.y), vector_norm_inf(ipm->pairs, ipm->at.w)) &&
           ipm->pairs > 0;
}

bool newton_refine(Ipm *ipm, double share, const double *r, Variables *d)
{
    Index n = ipm->n, m = ipm->m;
    build_rhs(ipm, share, r);
    vector_copy(n, ipm->solution, d->x);
    for (Index i = 0; i < m; i++)
        ipm->solution[n + i] = -d->y[i];
    KktTarget target = {
        .p = ipm->diagonal,
        .d = ipm->diagonal + n,
        .column_tolerance = allowed_error(ipm, ipm->progress.dual, ipm->at.x, n),
        .row_tolerance = allowed_error(ipm, ipm->progress.primal, ipm->at.y, m),
        .max_steps = REFINEMENT_STEPS,
    };
    KktRefined refined = kkt_refine(ipm->kkt, &target, ipm->rhs, ipm->solution);
    if (refined.steps > 0)
        expand(ipm, share, r, d);
    match_rows(ipm, d);
    ipm->refinements = refined.steps;
    return refined.excess <= USELESS && !strays(ipm, d);
}
