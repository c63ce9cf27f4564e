#include "core/methods/ipm/step.h"

#include "linalg/simd.h"

#include <math.h>

static const double LEAST_FRACTION = 0.995;

/* Short of 1 by enough that no slack rounds to zero. */
static const double MOST_FRACTION = 1.0 - 1e-8;

/* Mehrotra's gamma_f: the share of the mean that a blocking pair keeps, and of the step that may be lost. */
static const double BLOCKING_SHARE = 0.01;

/* Unequal steps may add a dual residual that, weighted by x, is this share of the complementarity. */
static const double HARMLESS_SHARE = 0.1;

Lengths step_to_boundary(const Ipm *ipm, const Variables *d)
{
    return (Lengths){1.0 / larger(-vector_least_product(ipm->pairs, d->t, ipm->inverse_t), 1.0),
                     1.0 / larger(-vector_least_product(ipm->pairs, d->w, ipm->inverse_w), 1.0)};
}

static SIMD_FUNCTION(double, blended_step,
                     (int pairs, const double *a, const double *b, double weight, const double *inverse),
                     (pairs, a, b, weight, inverse))
{
    double part[SIMD_LANES] = {0};
    int p = 0;
    for (; p + SIMD_LANES <= pairs; p += SIMD_LANES)
        FOR_LANES (k)
            part[k] = smaller((a[p + k] + weight * (b[p + k] - a[p + k])) * inverse[p + k], part[k]);
    for (; p < pairs; p++)
        part[0] = smaller((a[p] + weight * (b[p] - a[p])) * inverse[p], part[0]);
    return 1.0 / larger(-lanes_least(part), 1.0);
}

Lengths step_to_boundary_between(const Ipm *ipm, const Variables *a, const Variables *b, double weight)
{
    return (Lengths){blended_step(ipm->pairs, a->t, b->t, weight, ipm->inverse_t),
                     blended_step(ipm->pairs, a->w, b->w, weight, ipm->inverse_w)};
}

SIMD_FUNCTION(double, step_complementarity, (const Ipm *ipm, const Variables *d, Lengths lengths),
              (ipm, d, lengths))
{
    const double *t = ipm->at.t, *w = ipm->at.w;
    double part[SIMD_LANES] = {0};
    int p = 0;
    for (; p + SIMD_LANES <= ipm->pairs; p += SIMD_LANES)
        FOR_LANES (k)
            part[k] += (t[p + k] + lengths.primal * d->t[p + k]) * (w[p + k] + lengths.dual * d->w[p + k]);
    for (; p < ipm->pairs; p++)
        part[0] += (t[p] + lengths.primal * d->t[p]) * (w[p] + lengths.dual * d->w[p]);
    return lanes_sum(part) / ipm->pairs;
}

/* The last pair that blocks a step of at most 1 along dv, or -1; and the step. */
static int blocking_pair(int pairs, const double *dv, const double *inverse, double *step)
{
    double least = vector_least_product(pairs, dv, inverse);
    *step = least < 0.0 ? -1.0 / least : INFINITY;
    for (int p = pairs - 1; p >= 0 && *step <= 1.0; p--)
        if (dv[p] * inverse[p] == least)
            return p;
    return -1;
}

static double fraction(const Ipm *ipm)
{
    return clamp(1.0 - ipm->progress.mu, LEAST_FRACTION, MOST_FRACTION);
}

Lengths step_fraction(const Ipm *ipm, const Variables *d)
{
    double primal, dual;
    blocking_pair(ipm->pairs, d->t, ipm->inverse_t, &primal);
    blocking_pair(ipm->pairs, d->w, ipm->inverse_w, &dual);
    return (Lengths){smaller(fraction(ipm) * primal, 1.0), smaller(fraction(ipm) * dual, 1.0)};
}

/* The share of the way to zero after which v times its partner's new value is `product`. */
static double blocked_share(double v, double partner, double product)
{
    return clamp(partner > 0.0 ? 1.0 - product / (v * partner) : 0.0, 1.0 - BLOCKING_SHARE, MOST_FRACTION);
}

Lengths step_mehrotra(const Ipm *ipm, const Variables *d)
{
    const double *t = ipm->at.t, *w = ipm->at.w;
    double primal, dual;
    int a = blocking_pair(ipm->pairs, d->t, ipm->inverse_t, &primal);
    int b = blocking_pair(ipm->pairs, d->w, ipm->inverse_w, &dual);
    Lengths full = {smaller(primal, 1.0), smaller(dual, 1.0)};
    Lengths lengths = {smaller(fraction(ipm) * primal, 1.0), smaller(fraction(ipm) * dual, 1.0)};
    if (a == b)
        return lengths;
    double product = BLOCKING_SHARE * step_complementarity(ipm, d, full);
    if (a >= 0)
        lengths.primal = primal * blocked_share(t[a], w[a] + full.dual * d->w[a], product);
    if (b >= 0)
        lengths.dual = dual * blocked_share(w[b], t[b] + full.primal * d->t[b], product);
    return lengths;
}

Lengths step_guard_quadratic(const Ipm *ipm, const Variables *d, Lengths lengths)
{
    const Sparse *q = &ipm->problem->q;
    if (sparse_count(q) == 0 || lengths.primal == lengths.dual)
        return lengths;
    double largest = 0.0, weighted = 0.0, equal = smaller(lengths.primal, lengths.dual);
    for (Index j = 0; j < ipm->n; j++) {
        double added = (lengths.primal - lengths.dual) * sparse_column_dot(q, j, d->x);
        largest = larger(fabs((1.0 - lengths.dual) * ipm->residual[j] + added), largest);
        weighted += fabs(added * ipm->at.x[j]);
    }
    bool harmless = largest <= ipm->progress.dual * (1.0 - equal) ||
                    weighted <= HARMLESS_SHARE * ipm->pairs * ipm->progress.mu * (1.0 - equal);
    return harmless ? lengths : (Lengths){equal, equal};
}

void step_take(Ipm *ipm, Lengths lengths)
{
    vector_add_scaled(ipm->n, ipm->at.x, lengths.primal, ipm->step.x);
    vector_add_scaled(ipm->pairs, ipm->at.t, lengths.primal, ipm->step.t);
    vector_add_scaled(ipm->m, ipm->at.y, lengths.dual, ipm->step.y);
    vector_add_scaled(ipm->pairs, ipm->at.w, lengths.dual, ipm->step.w);
    ipm->primal_step = lengths.primal;
    ipm->dual_step = lengths.dual;
}
