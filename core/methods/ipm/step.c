#include "core/methods/ipm/step.h"

#include "core/methods/ipm/tuning.h"
#include "linalg/simd.h"

#include <math.h>

/* Limits of tau, the fraction to the boundary. The upper is short of 1 by enough that no slack rounds to
 * zero. */
static const double MIN_FRACTION = 0.995;
static const double MAX_FRACTION = 1.0 - 1e-8;

/* Mehrotra's gamma_f: the fraction of mu that a blocking pair keeps, and of the step that may be lost. */
static const double GAMMA_F = 0.01;

/* Friedlander and Orban's paper has the values above, and their code has these. */
static const double CODE_MIN_FRACTION = 0.9995;
static const double CODE_GAMMA_F = 0.1;

/* A pass over the pairs, in blocks. */
typedef struct {
    const Iterate *iterate;
    const Variables *a, *b;
    const double *weight;
    Lengths lengths;
} PairPass;

enum {
    PAIR_BLOCK = 2048
};

static Stretch pair_block(const PairPass *pass, Index block)
{
    Index begin = block * PAIR_BLOCK, left = pass->iterate->layout.pairs.count - begin;
    return (Stretch){begin, begin + (left < PAIR_BLOCK ? left : PAIR_BLOCK)};
}

static Tally over_pairs(PairPass pass, BlockWork *work)
{
    const Layout *layout = &pass.iterate->layout;
    return tally_blocks(layout->products->team, (layout->pairs.count + PAIR_BLOCK - 1) / PAIR_BLOCK, work,
                        &pass);
}

/* Raises most[k] to the largest -dv / v along blend k. */
SIMD_INLINE void blended_ratios(Stretch own, const double *a, const double *b, const double *inverse,
                                const double *weight, double *most)
{
    double part[STEP_BLENDS][SIMD_LANES] = {0};
    FOR_IN_LANES(p, k, own.end - own.begin, {
        double first = a[own.begin + p] * inverse[own.begin + p];
        double change = (b[own.begin + p] - a[own.begin + p]) * inverse[own.begin + p];
        _Pragma("GCC unroll 4") for (int blend = 0; blend < STEP_BLENDS; blend++) part[blend][k] =
            smaller(first + weight[blend] * change, part[blend][k]);
    });
    for (int blend = 0; blend < STEP_BLENDS; blend++)
        most[blend] = larger(-lanes_least(part[blend]), most[blend]);
}

static SIMD_PROCEDURE(blend_block, (void *context, Index block, Tally *tally), (context, block, tally))
{
    const PairPass *pass = context;
    const Evaluation *now = &pass->iterate->now;
    Stretch own = pair_block(pass, block);
    blended_ratios(own, pass->a->t, pass->b->t, now->inverse_t, pass->weight, tally->most);
    blended_ratios(own, pass->a->w, pass->b->w, now->inverse_w, pass->weight, tally->most + STEP_BLENDS);
}

void step_to_boundary_between(const Iterate *iterate, const Variables *a, const Variables *b,
                              const double *weight, Lengths *lengths)
{
    Tally tally = over_pairs((PairPass){.iterate = iterate, .a = a, .b = b, .weight = weight}, blend_block);
    for (int k = 0; k < STEP_BLENDS; k++)
        lengths[k] =
            (Lengths){1.0 / larger(tally.most[k], 1.0), 1.0 / larger(tally.most[STEP_BLENDS + k], 1.0)};
}

static SIMD_PROCEDURE(add_products, (void *context, Index block, Tally *tally), (context, block, tally))
{
    const PairPass *pass = context;
    const double *t = pass->iterate->at.t, *w = pass->iterate->at.w, *dt = pass->a->t, *dw = pass->a->w;
    Stretch own = pair_block(pass, block);
    Lengths lengths = pass->lengths;
    double part[SIMD_LANES] = {0};
    Index p = own.begin;
    for (; p + SIMD_LANES <= own.end; p += SIMD_LANES)
        FOR_LANES (k)
            part[k] += (t[p + k] + lengths.primal * dt[p + k]) * (w[p + k] + lengths.dual * dw[p + k]);
    for (; p < own.end; p++)
        part[0] += (t[p] + lengths.primal * dt[p]) * (w[p] + lengths.dual * dw[p]);
    tally->sum[0] += lanes_sum(part);
}

double step_complementarity(const Iterate *iterate, const Variables *d, Lengths lengths)
{
    return over_pairs((PairPass){.iterate = iterate, .a = d, .lengths = lengths}, add_products).sum[0] /
           iterate->layout.pairs.count;
}

/* The last pair that blocks a step of at most 1 along dv, or -1; and the step. */
typedef struct {
    const double *dv, *inverse;
    Index pair;
    double step;
} Blocking;

typedef struct {
    Index pairs;
    Blocking side[2]; /* of t, and of w */
} Blockings;

static void find_blocking(void *context, int side)
{
    Blockings *all = context;
    Blocking *own = &all->side[side];
    double least = 0.0;
    Stretch found = {0, 0};
    for (Index begin = 0; begin < all->pairs; begin += PAIR_BLOCK) {
        Index count = all->pairs - begin < PAIR_BLOCK ? all->pairs - begin : PAIR_BLOCK;
        double here = vector_least_product(count, own->dv + begin, own->inverse + begin);
        found = here <= least ? (Stretch){begin, begin + count} : found;
        least = smaller(here, least);
    }
    own->step = least < 0.0 ? -1.0 / least : INFINITY;
    own->pair = -1;
    for (Index p = found.end - 1; p >= found.begin && own->step <= 1.0 && own->pair < 0; p--)
        own->pair = own->dv[p] * own->inverse[p] == least ? p : -1;
}

static Blockings blocking_pairs(const Iterate *iterate, const Variables *d)
{
    Blockings all = {
        iterate->layout.pairs.count,
        {{.dv = d->t, .inverse = iterate->now.inverse_t}, {.dv = d->w, .inverse = iterate->now.inverse_w}}};
    team_share(iterate->layout.products->team, 2, find_blocking, &all);
    return all;
}

static double fraction(const Iterate *iterate, double least)
{
    return clamp(1.0 - iterate->progress.mu, least, MAX_FRACTION);
}

/* min(tau * step, most) */
static Lengths short_of_boundary(const Blockings *blocked, double tau, double most)
{
    return (Lengths){smaller(tau * blocked->side[0].step, most), smaller(tau * blocked->side[1].step, most)};
}

Lengths step_fraction(const Iterate *iterate, const Variables *d)
{
    Blockings blocked = blocking_pairs(iterate, d);
    return short_of_boundary(&blocked, fraction(iterate, MIN_FRACTION), 1.0);
}

Lengths step_published_fraction(const Iterate *iterate, const Variables *d)
{
    Blockings blocked = blocking_pairs(iterate, d);
    double tau = fraction(iterate, MIN_FRACTION);
    return short_of_boundary(&blocked, tau, tau);
}

/* The fraction of the way to zero after which v times its partner's new value is `product`. */
static double blocked_fraction(double v, double partner, double product, double gamma)
{
    return clamp(partner > 0.0 ? 1.0 - product / (v * partner) : 0.0, 1.0 - gamma, MAX_FRACTION);
}

/* Mehrotra's rule. Where it does not apply, the given lengths stand. Friedlander and Orban's code finds the
 * dual step from the primal one as shortened. */
static Lengths spare_blocking_pairs(const Iterate *iterate, const Variables *d, const Blockings *blocked,
                                    bool authors_code, Lengths lengths)
{
    double gamma = authors_code ? CODE_GAMMA_F : GAMMA_F;
    const double *t = iterate->at.t, *w = iterate->at.w;
    double primal = blocked->side[0].step, dual = blocked->side[1].step;
    Index a = blocked->side[0].pair, b = blocked->side[1].pair;
    Lengths full = {smaller(primal, 1.0), smaller(dual, 1.0)};
    if (a == b)
        return lengths;
    double product = gamma * step_complementarity(iterate, d, full);
    if (a >= 0)
        lengths.primal = primal * blocked_fraction(t[a], w[a] + full.dual * d->w[a], product, gamma);
    double along = authors_code ? lengths.primal : full.primal;
    if (b >= 0)
        lengths.dual = dual * blocked_fraction(w[b], t[b] + along * d->t[b], product, gamma);
    return lengths;
}

Lengths step_mehrotra(const Iterate *iterate, const Variables *d)
{
    Blockings blocked = blocking_pairs(iterate, d);
    return spare_blocking_pairs(iterate, d, &blocked, false,
                                short_of_boundary(&blocked, fraction(iterate, MIN_FRACTION), 1.0));
}

Lengths step_published_mehrotra(const Iterate *iterate, const Variables *d, bool authors_code)
{
    Blockings blocked = blocking_pairs(iterate, d);
    double tau = fraction(iterate, authors_code ? CODE_MIN_FRACTION : MIN_FRACTION);
    Lengths lengths = short_of_boundary(&blocked, tau, tau);
    if (authors_code) {
        lengths.primal = blocked.side[0].step > 1.0 ? 1.0 : lengths.primal;
        lengths.dual = blocked.side[1].step > 1.0 ? 1.0 : lengths.dual;
    }
    return spare_blocking_pairs(iterate, d, &blocked, authors_code, lengths);
}

Lengths step_guard_quadratic(const Iterate *iterate, const Variables *d, Lengths lengths)
{
    const Sparse *q = &iterate->layout.problem->q;
    if (sparse_count(q) == 0 || lengths.primal == lengths.dual)
        return lengths;
    double largest = 0.0, weighted = 0.0, equal = smaller(lengths.primal, lengths.dual);
    double *qd = iterate->now.qx;
    lines_product(&iterate->layout.products->q, d->x, qd);
    for (Index j = 0; j < iterate->layout.n; j++) {
        double added = (lengths.primal - lengths.dual) * qd[j];
        largest = larger(fabs((1.0 - lengths.dual) * iterate->now.dual_residual[j] + added), largest);
        weighted += fabs(added * iterate->at.x[j]);
    }
    bool harmless =
        largest <= iterate->progress.dual * (1.0 - equal) ||
        weighted <= IPM.negligible * iterate->layout.pairs.count * iterate->progress.mu * (1.0 - equal);
    return harmless ? lengths : (Lengths){equal, equal};
}

static void move_section(void *context, int s)
{
    const PairPass *pass = context;
    const Section *section = &pass->iterate->layout.section[s];
    const Variables *at = &pass->iterate->at, *d = pass->a;
    Stretch own = section->entries;
    vector_add_scaled(own.end - own.begin, at->x + own.begin,
                      section->has_rows ? pass->lengths.dual : pass->lengths.primal, d->x + own.begin);
    for (int g = 0; g < 2; g++) {
        own = section->pairs[g];
        vector_add_scaled(own.end - own.begin, at->t + own.begin, pass->lengths.primal, d->t + own.begin);
        vector_add_scaled(own.end - own.begin, at->w + own.begin, pass->lengths.dual, d->w + own.begin);
    }
}

void step_take(Step *step, Iterate *iterate)
{
    const Products *products = iterate->layout.products;
    team_share(products->team, products->sections, move_section,
               &(PairPass){.iterate = iterate, .a = &step->direction, .lengths = step->lengths});
    step->before = iterate->progress;
    step->taken = true;
}
