#include "core/methods/ipm/newton.h"

#include "core/methods/ipm/tuning.h"

#include <math.h>

enum {
    UNREDUCED_REFINEMENTS = 1
};

Newton newton_new(const Iterate *iterate, Kkt *kkt, Unreduced *unreduced, Arena *arena)
{
    size_t m = iterate->layout.m, size = m + iterate->layout.n;
    return (Newton){.iterate = iterate,
                    .kkt = kkt,
                    .unreduced = unreduced,
                    .diagonal = arena_unset(arena, size, sizeof(double)),
                    .row_inverse = arena_unset(arena, m, sizeof(double)),
                    .rhs = arena_unset(arena, size, sizeof(double)),
                    .row_change = arena_unset(arena, size, sizeof(double)),
                    .likely_error = {INFINITY, INFINITY}};
}

typedef struct {
    const Newton *newton;
    Regularizers regularizers;
    const double *weight; /* NULL for w / t */
} Weighing;

/* Turns sums of w / t into p and d. */
static SIMD_PROCEDURE(weigh_section, (void *context, int s), (context, s))
{
    const Weighing *job = context;
    const Iterate *iterate = job->newton->iterate;
    const Layout *layout = &iterate->layout;
    const Section *section = &layout->section[s];
    Stretch own = section->entries;
    double *restrict diagonal = job->newton->diagonal, *restrict ratio = SECTION_SCRATCH(own);
    vector_fill(own.end - own.begin, diagonal + own.begin, section->has_rows ? 0.0 : job->regularizers.rho);
    for (int g = 0; g < 2; g++) {
        Stretch pairs = section->pairs[g];
        for (Index p = pairs.begin; !job->weight && p < pairs.end; p++)
            ratio[p - pairs.begin] = iterate->at.w[p] * iterate->now.inverse_t[p];
        section_scatter(layout, section, pairs, 1.0, job->weight ? job->weight + pairs.begin : ratio,
                        diagonal);
    }
    for (Index k = own.begin; section->has_rows && k < own.end; k++) {
        double inverse = 1.0 / diagonal[k];
        job->newton->row_inverse[k - layout->n] = diagonal[k] > 0.0 ? inverse : 0.0;
        diagonal[k] = diagonal[k] > 0.0 ? job->regularizers.delta + inverse : KKT_DROPPED;
    }
    for (Index e = section->equations.begin; e < section->equations.end; e++)
        if (section->has_rows)
            diagonal[layout->n + layout->equalities.item[e]] = job->regularizers.delta;
        else
            diagonal[layout->fixed.item[e]] = KKT_DROPPED;
}

static void weigh_free(const Iterate *iterate, double *p)
{
    const Layout *layout = &iterate->layout;
    const double *x = iterate->at.x;
    double typical = vector_dot(layout->n, x, x) / layout->n + IPM.min_square;
    for (Index f = 0; f < layout->free.count; f++) {
        Index j = layout->free.item[f];
        p[j] += IPM.free_weight * iterate->progress.mu / (x[j] * x[j] + typical);
    }
}

static Error factor(Newton *newton, Weighing weighing, bool weigh_free_columns)
{
    const Layout *layout = &newton->iterate->layout;
    team_share(layout->products->team, layout->products->sections, weigh_section, &weighing);
    newton->likely_error.primal *= IPM.error_growth;
    newton->likely_error.dual *= IPM.error_growth;
    if (weigh_free_columns && layout->free.count > 0)
        weigh_free(newton->iterate, newton->diagonal);
    if (newton->unreduced && !weighing.weight)
        return unreduced_factor(newton->unreduced, weighing.regularizers.rho, weighing.regularizers.delta,
                                newton->diagonal);
    return kkt_factor(newton->kkt, newton->diagonal, newton->diagonal + layout->n, &KKT_QUASI_DEFINITE);
}

Error newton_factor(Newton *newton, Regularizers regularizers, bool weigh_free_columns)
{
    return factor(newton, (Weighing){newton, regularizers, NULL}, weigh_free_columns);
}

Error newton_factor_weighted(Newton *newton, Regularizers regularizers, const double *weight)
{
    return factor(newton, (Weighing){newton, regularizers, weight}, false);
}

/* One system and its direction. */
typedef struct {
    const Newton *newton;
    NewtonRhs given;
    const Variables *d;
    bool is_solved; /* d is, and only wants checking */
} Solve;

static Tally pass(const Solve *solve, BlockWork *work)
{
    return products_pass(solve->newton->iterate->layout.products, work, (void *)solve);
}

/* Sets newton->rhs, and turns the x and y of d into a vector of the system of kkt.h: the right side, or the
 * solution if there is one. */
static SIMD_PROCEDURE(build_rhs, (void *context, Index s, Tally *tally), (context, s, tally))
{
    (void)tally;
    const Solve *solve = context;
    const Newton *newton = solve->newton;
    const Iterate *iterate = newton->iterate;
    const Layout *layout = &iterate->layout;
    const Evaluation *now = &iterate->now;
    const Section *section = &layout->section[s];
    Stretch own = section->entries;
    const double *w = iterate->at.w, *r = solve->given.r;
    double *rhs = solve->is_solved || section->has_rows ? newton->rhs : solve->d->x;
    double *restrict term = SECTION_SCRATCH(own), fraction = solve->given.primal_fraction;
    for (Index k = own.begin; section->has_rows && k < own.end; k++)
        rhs[k] = 0.0;
    for (Index k = own.begin; !section->has_rows && k < own.end; k++)
        rhs[k] = -solve->given.dual_fraction * now->dual_residual[k];
    for (int g = 0; g < 2; g++) {
        Stretch pairs = section->pairs[g];
        if (pairs.begin == pairs.end)
            continue;
        if (solve->given.set_r && !solve->is_solved)
            solve->given.set_r(solve->given.context, pairs);
        for (Index p = pairs.begin; p < pairs.end; p++)
            term[p - pairs.begin] = (r[p] - fraction * w[p] * now->slack_residual[p]) * now->inverse_t[p];
        section_scatter(layout, section, pairs, SIDE_SIGN[g], term, rhs);
    }
    for (Index i = own.begin - layout->n; section->has_rows && i < own.end - layout->n; i++)
        rhs[layout->n + i] = rhs[layout->n + i] * newton->row_inverse[i] - fraction * now->row_residual[i];
    for (Index k = own.begin; section->has_rows && k < own.end; k++)
        solve->d->x[k] = solve->is_solved ? -solve->d->x[k] : rhs[k];
}

/* The largest -dt / t and -dw / w. */
enum {
    PRIMAL_RATIO,
    DUAL_RATIO
};

/* The whole direction, from that solution. The dv of a row comes from its dy and not from A dx, so that dy
 * stays the sum of s dw however large w / t is. Then  dt = b * residual + s dv. */
static SIMD_PROCEDURE(expand_section, (void *context, Index s, Tally *tally), (context, s, tally))
{
    const Solve *solve = context;
    const Newton *newton = solve->newton;
    const Iterate *iterate = newton->iterate;
    const Layout *layout = &iterate->layout;
    const Evaluation *now = &iterate->now;
    const Section *section = &layout->section[s];
    Stretch own = section->entries;
    const double *w = iterate->at.w, *r = solve->given.r;
    double *restrict dx = solve->d->x, *restrict dt = solve->d->t, *restrict dw = solve->d->w;
    double fraction = solve->given.primal_fraction, *room = SECTION_SCRATCH(own);
    for (Index k = own.begin; section->has_rows && k < own.end; k++) {
        newton->row_change[k] = newton->rhs[k] + dx[k] * newton->row_inverse[k - layout->n];
        dx[k] = -dx[k];
    }
    for (int g = 0; g < 2; g++) {
        Index begin = section->pairs[g].begin, count = section->pairs[g].end - begin;
        if (count == 0)
            continue;
        const double *dv = section_gather(layout, section, section->pairs[g],
                                          section->has_rows ? newton->row_change : dx, room);
        for (Index p = begin; p < begin + count; p++) {
            dt[p] = fraction * now->slack_residual[p] + SIDE_SIGN[g] * dv[p - begin];
            dw[p] = (r[p] - w[p] * dt[p]) * now->inverse_t[p];
        }
        tally_raise(tally, PRIMAL_RATIO, -vector_least_product(count, dt + begin, now->inverse_t + begin));
        tally_raise(tally, DUAL_RATIO, -vector_least_product(count, dw + begin, now->inverse_w + begin));
    }
}

static void expand(Newton *newton, const Solve *solve)
{
    Tally tally = pass(solve, expand_section);
    newton->boundary =
        (Lengths){1.0 / larger(tally.most[PRIMAL_RATIO], 1.0), 1.0 / larger(tally.most[DUAL_RATIO], 1.0)};
}

static void solve_unreduced(Newton *newton, NewtonRhs rhs, int refinements, Variables *d)
{
    const Evaluation *now = &newton->iterate->now;
    Index pairs = newton->iterate->layout.pairs.count;
    unreduced_solve(newton->unreduced, (Lengths){rhs.primal_fraction, rhs.dual_fraction}, rhs.r, refinements,
                    d);
    newton->boundary = (Lengths){1.0 / larger(-vector_least_product(pairs, d->t, now->inverse_t), 1.0),
                                 1.0 / larger(-vector_least_product(pairs, d->w, now->inverse_w), 1.0)};
}

void newton_solve(Newton *newton, NewtonRhs rhs, Variables *d)
{
    if (newton->unreduced) {
        if (rhs.set_r)
            rhs.set_r(rhs.context, (Stretch){0, newton->iterate->layout.pairs.count});
        solve_unreduced(newton, rhs, 0, d);
        return;
    }
    Solve solve = {newton, rhs, d, false};
    pass(&solve, build_rhs);
    kkt_solve(newton->kkt, d->x);
    expand(newton, &solve);
}

static double refinement_tolerance(const Iterate *iterate, double residual, const double *u, Index count)
{
    double gap_term =
        iterate->progress.mu * iterate->layout.pairs.count / (1.0 + vector_norm_2(count, u) * sqrt(count));
    return IPM.forcing * residual + IPM.forcing * smaller(gap_term, IPM.max_gap_term) + KKT_MIN_TOLERANCE;
}

/* Where w / t is huge, it magnifies the rounding in dt, and dw is better taken from dy. So the pairs of a row
 * divide what their sum misses of dy, in proportion to w / t. */
static void match_rows(void *context, int block)
{
    const Solve *solve = context;
    const Newton *newton = solve->newton;
    const Iterate *iterate = newton->iterate;
    const Layout *layout = &iterate->layout;
    const Section *section = &layout->section[layout->products->cols.block_count + block];
    Stretch own = section->entries;
    double *mismatch = newton->row_change, *dw = solve->d->w;
    vector_copy(own.end - own.begin, mismatch + own.begin, solve->d->x + own.begin);
    for (int g = 0; g < 2; g++)
        section_scatter(layout, section, section->pairs[g], -SIDE_SIGN[g], dw + section->pairs[g].begin,
                        mismatch);
    for (int g = 0; g < 2; g++)
        for (Index p = section->pairs[g].begin; p < section->pairs[g].end; p++) {
            Index k = layout->pairs.entry[p];
            double part = iterate->at.w[p] * iterate->now.inverse_t[p] * newton->row_inverse[k - layout->n];
            dw[p] += SIDE_SIGN[g] * mismatch[k] * part;
        }
}

/* Whether inaccurate factors send y far along a direction that no residual shows, as dependent rows allow. */
static bool duals_jump(const Newton *newton, const Variables *d)
{
    const Variables *at = &newton->iterate->at;
    Index m = newton->iterate->layout.m, pairs = newton->iterate->layout.pairs.count;
    return kkt_inertia(newton->kkt).replaced > 0 && pairs > 0 &&
           vector_norm_inf(m, d->y) >
               IPM.max_dual_growth * larger(vector_norm_inf(m, at->y), vector_norm_inf(pairs, at->w));
}

static KktRefined check(Newton *newton, const Solve *solve, Lengths tolerance)
{
    const Layout *layout = &newton->iterate->layout;
    pass(solve, build_rhs);
    KktTarget target = {newton->diagonal, newton->diagonal + layout->n, .column_tolerance = tolerance.dual,
                        .row_tolerance = tolerance.primal, .max_steps = IPM.max_refinements};
    KktRefined refined = kkt_refine(newton->kkt, &target, newton->rhs, solve->d->x);
    if (refined.steps > 0)
        expand(newton, solve);
    else
        vector_scale(layout->m, solve->d->y, -1.0);
    double excess = refined.steps > 0 ? INFINITY : IPM.error_margin * refined.excess;
    newton->likely_error = (Lengths){excess * tolerance.primal, excess * tolerance.dual};
    return refined;
}

bool newton_refine(Newton *newton, NewtonRhs rhs, Variables *d)
{
    const Iterate *iterate = newton->iterate;
    Index n = iterate->layout.n, m = iterate->layout.m;
    if (newton->unreduced) {
        newton->refinements = UNREDUCED_REFINEMENTS;
        solve_unreduced(newton, rhs, UNREDUCED_REFINEMENTS, d);
        return vector_is_finite(variables_length(&iterate->layout), d->x);
    }
    const Products *products = iterate->layout.products;
    Solve solve = {newton, rhs, d, true};
    Lengths tolerance = {refinement_tolerance(iterate, iterate->progress.primal, iterate->at.y, m),
                         refinement_tolerance(iterate, iterate->progress.dual, iterate->at.x, n)};
    bool trusted = !iterate->extended && newton->likely_error.primal < tolerance.primal &&
                   newton->likely_error.dual < tolerance.dual && kkt_inertia(newton->kkt).replaced == 0;
    KktRefined refined = trusted ? (KktRefined){0} : check(newton, &solve, tolerance);
    team_share(products->team, products->rows.block_count, match_rows, &solve);
    newton->refinements = refined.steps;
    return refined.excess <= IPM.max_excess && !duals_jump(newton, d);
}
