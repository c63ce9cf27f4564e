#include "core/methods/ipm/step.h"

#include "linalg/simd.h"

#include <math.h>

/* Of the way to the boundary. The most is short of 1 by enough that no slack rounds to zero. */
static const double MIN_FRACTION = 0.995;
static const double MAX_FRACTION = 1.0 - 1e-8;

/* Mehrotra's gamma_f: the share of the mean that a blocking pair keeps, and of the step that may be lost. */
static const double BLOCKING_SHARE = 0.01;

/* Unequal steps may add a dual residual e with  |e|'|x| <= HARMLESS_SHARE * (1 - the shorter step) * sum t w.
 */
static const double HARMLESS_SHARE = 0.1;

Lengths step_to_boundary(const Iterate *iterate, const Variables *d)
{
    return (Lengths){
        1.0 / larger(-vector_least_product(iterate->layout.pairs.count, d->t, iterate->now.inverse_t), 1.0),
        1.0 / larger(-vector_least_product(iterate->layout.pairs.count, d->w, iterate->now.inverse_w), 1.0)};
}

static SIMD_FUNCTION(double, blended_step,
                     (Index pairs, const double *a, const double *b, double weight, const double *inverse),
                     (pairs, a, b, weight, inverse))
{
    double part[SIMD_LANES] = {0};
    Index p = 0;
    for (; p + SIMD_LANES <= pairs; p += SIMD_LANES)
        FOR_LANES (k)
            part[k] = smaller((a[p + k] + weight * (b[p + k] - a[p + k])) * inverse[p + k], part[k]);
    for (; p < pairs; p++)
        part[0] = smaller((a[p] + weight * (b[p] - a[p])) * inverse[p], part[0]);
    return 1.0 / larger(-lanes_least(part), 1.0);
}

Lengths step_to_boundary_between(const Iterate *iterate, const Variables *a, const Variables *b,
                                 double weight)
{
    return (Lengths){blended_step(iterate->layout.pairs.count, a->t, b->t, weight, iterate->now.inverse_t),
                     blended_step(iterate->layout.pairs.count, a->w, b->w, weight, iterate->now.inverse_w)};
}

SIMD_FUNCTION(double, step_complementarity, (const Iterate *iterate, const Variables *d, Lengths lengths),
              (iterate, d, lengths))
{
    const double *t = iterate->at.t, *w = iterate->at.w;
    double part[SIMD_LANES] = {0};
    Index p = 0;
    for (; p + SIMD_LANES <= iterate->layout.pairs.count; p += SIMD_LANES)
        FOR_LANES (k)
            part[k] += (t[p + k] + lengths.primal * d->t[p + k]) * (w[p + k] + lengths.dual * d->w[p + k]);
    for (; p < iterate->layout.pairs.count; p++)
        part[0] += (t[p] + lengths.primal * d->t[p]) * (w[p] + lengths.dual * d->w[p]);
    return lanes_sum(part) / iterate->layout.pairs.count;
}

/* The last pair that blocks a step of at most 1 along dv, or -1; and the step. */
static Index blocking_pair(Index pairs, const double *dv, const double *inverse, double *step)
{
    double least = vector_least_product(pairs, dv, inverse);
    *step = least < 0.0 ? -1.0 / least : INFINITY;
    for (Index p = pairs - 1; p >= 0 && *step <= 1.0; p--)
        if (dv[p] * inverse[p] == least)
            return p;
    return -1;
}

static double fraction(const Iterate *iterate)
{
    return clamp(1.0 - iterate->progress.mu, MIN_FRACTION, MAX_FRACTION);
}

Lengths step_fraction(const Iterate *iterate, const Variables *d)
{
    double primal, dual;
    blocking_pair(iterate->layout.pairs.count, d->t, iterate->now.inverse_t, &primal);
    blocking_pair(iterate->layout.pairs.count, d->w, iterate->now.inverse_w, &dual);
    return (Lengths){smaller(fraction(iterate) * primal, 1.0), smaller(fraction(iterate) * dual, 1.0)};
}

/* The share of the way to zero after which v times its partner's new value is `product`. */
static double blocked_share(double v, double partner, double product)
{
    return clamp(partner > 0.0 ? 1.0 - product / (v * partner) : 0.0, 1.0 - BLOCKING_SHARE, MAX_FRACTION);
}

Lengths step_mehrotra(const Iterate *iterate, const Variables *d)
{
    const double *t = iterate->at.t, *w = iterate->at.w;
    double primal, dual;
    Index a = blocking_pair(iterate->layout.pairs.count, d->t, iterate->now.inverse_t, &primal);
    Index b = blocking_pair(iterate->layout.pairs.count, d->w, iterate->now.inverse_w, &dual);
    Lengths full = {smaller(primal, 1.0), smaller(dual, 1.0)};
    Lengths lengths = {smaller(fraction(iterate) * primal, 1.0), smaller(fraction(iterate) * dual, 1.0)};
    if (a == b)
        return lengths;
    double product = BLOCKING_SHARE * step_complementarity(iterate, d, full);
    if (a >= 0)
        lengths.primal = primal * blocked_share(t[a], w[a] + full.dual * d->w[a], product);
    if (b >= 0)
        lengths.dual = dual * blocked_share(w[b], t[b] + full.primal * d->t[b], product);
    return lengths;
}

Lengths step_guard_quadratic(const Iterate *iterate, const Variables *d, Lengths lengths)
{
    const Sparse *q = &iterate->layout.problem->q;
    if (sparse_count(q) == 0 || lengths.primal == lengths.dual)
        return lengths;
    double largest = 0.0, weighted = 0.0, equal = smaller(lengths.primal, lengths.dual);
    for (Index j = 0; j < iterate->layout.n; j++) {
        double added = (lengths.primal - lengths.dual) * sparse_column_dot(q, j, d->x);
        largest = larger(fabs((1.0 - lengths.dual) * iterate->now.dual_residual[j] + added), largest);
        weighted += fabs(added * iterate->at.x[j]);
    }
    bool harmless =
        largest <= iterate->progress.dual * (1.0 - equal) ||
        weighted <= HARMLESS_SHARE * iterate->layout.pairs.count * iterate->progress.mu * (1.0 - equal);
    return harmless ? lengths : (Lengths){equal, equal};
}

void step_take(Step *step, Iterate *iterate)
{
    const Layout *layout = &iterate->layout;
    const Variables *d = &step->direction;
    vector_add_scaled(layout->n, iterate->at.x, step->lengths.primal, d->x);
    vector_add_scaled(layout->pairs.count, iterate->at.t, step->lengths.primal, d->t);
    vector_add_scaled(layout->m, iterate->at.y, step->lengths.dual, d->y);
    vector_add_scaled(layout->pairs.count, iterate->at.w, step->lengths.dual, d->w);
    step->before = iterate->progress;
    step->taken = true;
}
