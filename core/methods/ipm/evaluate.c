/* The residuals and measures of an iterate: first for the rows, whose multipliers the columns then need. */
#include "core/methods/ipm/iterate.h"

#include "core/methods/estimates.h"

#include <math.h>

/* The sums of the evaluation. */
enum {
    SQUARES, /* of all residuals */
    GAP,
    SUPPORT,  /* each multiplier times its side */
    PRODUCTS, /* t w */
    WEIGHTED_PRIMAL,
    WEIGHTED_DUAL,
    OBJECTIVE
};

/* The maxima of the evaluation. */
enum {
    PRIMAL,    /* residual, as scaled */
    VIOLATION, /* unscaled */
    VALUE,     /* unscaled */
    DUAL,      /* residual, as scaled */
    UNSCALED_DUAL,
    DUAL_TERM,   /* unscaled */
    RAY_RESIDUAL /* |A'y + z| */
};

/* A tally with partial results side by side. Starts as {0}. */
typedef struct {
    double sum[TALLY_SIZE][SIMD_LANES], most[TALLY_SIZE][SIMD_LANES];
} Lanes;

SIMD_INLINE void lanes_raise(Lanes *lanes, int place, int k, double value)
{
    lanes->most[place][k] = larger(value, lanes->most[place][k]);
}

SIMD_INLINE void lanes_add_to(const Lanes *lanes, Tally *tally)
{
    for (int place = 0; place < TALLY_SIZE; place++) {
        tally->sum[place] += lanes_sum(lanes->sum[place]);
        tally_raise(tally, place, lanes_largest(lanes->most[place]));
    }
}

SIMD_INLINE void evaluate_pairs(const Iterate *iterate, const Section *section, int g, Lanes *restrict lanes)
{
    const Layout *layout = &iterate->layout;
    const Evaluation *now = &iterate->now;
    Stretch own = section->pairs[g];
    double *room[] = {SECTION_SCRATCH(own), SECTION_SCRATCH(own)}, sign = SIDE_SIGN[g];
    const double *v = section_gather(layout, section, own, now->v, room[0]);
    const double *unit = section_gather(layout, section, own, layout->unit, room[1]);
    const double *t = iterate->at.t + own.begin, *w = iterate->at.w + own.begin,
                 *side = layout->pairs.side + own.begin;
    double *slack_residual = now->slack_residual + own.begin;
    double *inverse_t = now->inverse_t + own.begin, *inverse_w = now->inverse_w + own.begin;
    FOR_IN_LANES(p, k, own.end - own.begin, {
        double distance = sign * v[p] - side[p], residual = distance - t[p], product = t[p] * w[p];
        double inverse = 1.0 / product; /* one division serves both */
        lanes->sum[PRODUCTS][k] += product;
        lanes->sum[GAP][k] += distance * w[p];
        lanes->sum[WEIGHTED_PRIMAL][k] += fabs(residual) * w[p];
        lanes->sum[SUPPORT][k] += side[p] * w[p];
        lanes->sum[SQUARES][k] += residual * residual;
        lanes_raise(lanes, PRIMAL, k, fabs(residual));
        lanes_raise(lanes, VIOLATION, k, -distance * unit[p]);
        slack_residual[p] = residual;
        inverse_t[p] = inverse * w[p];
        inverse_w[p] = inverse * t[p];
    });
    section_scatter(layout, section, own, sign, w, now->multiplier);
}

SIMD_INLINE void evaluate_sides(const Iterate *iterate, const Section *section, Lanes *restrict lanes)
{
    Stretch own = section->entries;
    const double *v = iterate->now.v + own.begin, *unit = iterate->layout.unit + own.begin;
    double *multiplier = iterate->now.multiplier + own.begin;
    FOR_IN_LANES(e, k, own.end - own.begin, {
        lanes_raise(lanes, VALUE, k, fabs(v[e]) * unit[e]);
        multiplier[e] = 0.0;
    });
    for (int g = 0; g < 2; g++)
        if (section->pairs[g].begin < section->pairs[g].end)
            evaluate_pairs(iterate, section, g, lanes);
}

static SIMD_PROCEDURE(evaluate_rows, (void *context, Index block, Tally *tally), (context, block, tally))
{
    const Iterate *iterate = context;
    const Layout *layout = &iterate->layout;
    const Evaluation *now = &iterate->now;
    const Section *section = &layout->section[layout->products->cols.block_count + block];
    Stretch own = section->entries;
    if (!iterate->extended)
        lines_block_product(&layout->products->rows, block, iterate->at.x, now->v + own.begin);
    Lanes lanes = {0};
    evaluate_sides(iterate, section, &lanes);
    lanes_add_to(&lanes, tally);
    Tally sum = *tally;
    for (Index e = section->equations.begin; e < section->equations.end; e++) {
        Index i = layout->equalities.item[e], k = layout->n + i;
        double y = iterate->at.y[i], side = layout->problem->row_lo[i], residual = now->v[k] - side;
        now->multiplier[k] = y;
        now->row_residual[i] = residual;
        sum.sum[GAP] += residual * y;
        sum.sum[WEIGHTED_PRIMAL] += fabs(residual * y);
        sum.sum[SUPPORT] += side * y;
        sum.sum[SQUARES] += residual * residual;
        tally_raise(&sum, PRIMAL, fabs(residual));
        tally_raise(&sum, VIOLATION, fabs(residual) * layout->unit[k]);
    }
    *tally = sum;
    vector_copy(own.end - own.begin, iterate->at.x + own.begin, now->multiplier + own.begin);
    vector_copy(own.end - own.begin, iterate->point.x + own.begin, now->multiplier + own.begin);
}

/* Sets these entries of Qx, and those of A'y from aty[0] on. */
static SIMD_PROCEDURE(extended_products, (const Iterate *iterate, Stretch own, double *aty),
                      (iterate, own, aty))
{
    const Problem *problem = iterate->layout.problem;
    for (Index e = 0; e < own.end - own.begin; e++) {
        Index j = own.begin + e;
        aty[e] = sum_value(extended_column_dot(&problem->a, j, iterate->at.y).sum);
        iterate->now.qx[j] = sum_value(extended_column_dot(&problem->q, j, iterate->at.x).sum);
    }
}

static SIMD_PROCEDURE(evaluate_columns, (void *context, Index block, Tally *tally), (context, block, tally))
{
    const Iterate *iterate = context;
    const Layout *layout = &iterate->layout;
    const Problem *problem = layout->problem;
    const Section *section = &layout->section[block];
    Stretch own = section->entries;
    const double *x = iterate->at.x;
    double *z = iterate->now.multiplier, *qx = iterate->now.qx, *aty = SECTION_SCRATCH(own);
    vector_copy(own.end - own.begin, iterate->now.v + own.begin, x + own.begin);
    vector_copy(own.end - own.begin, iterate->point.x + own.begin, x + own.begin);
    Lanes lanes = {0};
    evaluate_sides(iterate, section, &lanes);
    if (iterate->extended)
        extended_products(iterate, own, aty);
    else
        lines_block_product(&layout->products->cols, block, iterate->at.y, aty);
    for (Index f = section->equations.begin; f < section->equations.end; f++) {
        Index j = layout->fixed.item[f];
        z[j] = qx[j] + problem->c[j] - aty[j - own.begin];
        tally->sum[SUPPORT] += z[j] * x[j];
    }
    const double *cost = problem->c, *unit = layout->unit;
    double *dual_residual = iterate->now.dual_residual;
    FOR_IN_LANES(e, k, own.end - own.begin, {
        long j = own.begin + e;
        double c = cost[j], priced = aty[e], per_unit = 1.0 / unit[j], residual = qx[j] + c - priced - z[j];
        double terms = larger(larger(fabs(qx[j]), fabs(c)), larger(fabs(priced), fabs(z[j])));
        lanes.sum[OBJECTIVE][k] += (c + 0.5 * qx[j]) * x[j];
        lanes.sum[GAP][k] += residual * x[j];
        lanes.sum[WEIGHTED_DUAL][k] += fabs(residual * x[j]);
        lanes.sum[SQUARES][k] += residual * residual;
        lanes_raise(&lanes, RAY_RESIDUAL, k, fabs(priced + z[j]));
        lanes_raise(&lanes, DUAL_TERM, k, terms * per_unit);
        lanes_raise(&lanes, DUAL, k, fabs(residual));
        lanes_raise(&lanes, UNSCALED_DUAL, k, fabs(residual) * per_unit);
        dual_residual[j] = residual;
    });
    lanes_add_to(&lanes, tally);
}

static void summarize(Iterate *iterate, const Tally *tally)
{
    const Layout *layout = &iterate->layout;
    const double *sum = tally->sum, *most = tally->most;
    Progress *progress = &iterate->progress;
    double cost = layout->cost_scale;
    progress->objective = (layout->problem->constant + sum[OBJECTIVE]) / cost;
    double size = 1.0 + fabs(progress->objective);
    progress->mu = layout->pairs.count > 0 ? sum[PRODUCTS] / layout->pairs.count : 0.0;
    progress->primal = most[PRIMAL];
    progress->dual = most[DUAL];
    progress->residual_norm = sqrt(sum[SQUARES]);
    progress->absolute = (Residuals){most[VIOLATION], most[UNSCALED_DUAL] / cost, fabs(sum[GAP]) / cost};
    progress->relative = (Residuals){
        .primal = progress->absolute.primal / (1.0 + most[VALUE]),
        .dual = progress->absolute.dual / (1.0 + most[DUAL_TERM] / cost),
        .gap = progress->absolute.gap / size,
    };
    progress->primal_weight = sum[WEIGHTED_PRIMAL] / sum[PRODUCTS];

    progress->primal_error =
        larger(progress->relative.primal, GAP_TERM_WEIGHT * sum[WEIGHTED_PRIMAL] / cost / size);
    progress->dual_error =
        larger(progress->relative.dual, GAP_TERM_WEIGHT * sum[WEIGHTED_DUAL] / cost / size);
    progress->error = larger(larger(progress->primal_error, progress->dual_error),
                             larger(progress->relative.gap, GAP_TERM_WEIGHT * sum[PRODUCTS] / cost / size));
    if (!isfinite(sum[SQUARES] + sum[PRODUCTS] + sum[GAP] + size))
        progress->error = INFINITY;
    progress->farkas_error = sum[SUPPORT] > 0.0 ? most[RAY_RESIDUAL] / sum[SUPPORT] : INFINITY;
}

void iterate_evaluate(Iterate *iterate)
{
    const Products *products = iterate->layout.products;
    if (iterate->extended)
        iterate_values(iterate, iterate->now.v);
    else
        lines_product(&products->q, iterate->at.x, iterate->now.qx);
    Tally tally = tally_blocks(products->team, products->rows.block_count, evaluate_rows, iterate);
    Tally cols = tally_blocks(products->team, products->cols.block_count, evaluate_columns, iterate);
    tally_add(&tally, &cols);
    summarize(iterate, &tally);
}
