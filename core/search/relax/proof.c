/* A safe bound from multipliers of any accuracy (Neumaier and Shcherbina, 2004). With d = c - A'y,
 *
 *     c'x = y'Ax + d'x >= the sum of each y and d times the side that it points at,
 *
 * less the rounding of these sums. */
#include "core/search/relax/lp.h"

#include "core/search/tuning.h"

typedef struct {
    Sum bound;
    double size; /* of all its terms */
    Index cuts;  /* that have a multiplier */
} Proof;

static Proof add_rows(Lp *lp, double *restrict slope, double *restrict terms)
{
    Proof proof = {{0}, 0.0, 0};
    Nonzero entries = 0;
    for (Index i = 0; i < lp->m; i++) {
        if (lp->y[i] == 0.0)
            continue;
        Row row = lp->rows[i];
        double y = lp->y[i], side = y > 0.0 ? row.lo : row.up;
        if (isinf(side))
            continue;
        for (Index at = 0; at < row.count; at++) {
            slope[row.index[at]] -= y * row.value[at];
            terms[row.index[at]] += fabs(y * row.value[at]);
        }
        sum_add(&proof.bound, y * side);
        proof.size += fabs(y * side);
        proof.cuts += i >= lp->mip->problem.m;
        entries += row.count + 8;
    }
    lp->base.work += 1.5 * entries + lp->m;
    return proof;
}

/* A reduced cost that is rounding, or tiny with no bound to stop it, counts as an error of the cost: the
 * verifier lets the same pass. It is priced as if the column could move only by its own size. */
bool lp_prove(Lp *lp, const Domain *domain, bool is_ray)
{
    const Problem *problem = &lp->mip->problem;
    Index n = problem->n;
    double *slope = lp->base.slope, *terms = lp->terms;
    for (Index j = 0; j < n; j++) {
        slope[j] = is_ray ? 0.0 : problem->c[j];
        terms[j] = fabs(slope[j]);
    }
    Proof proof = add_rows(lp, slope, terms);
    double floor = NAN;
    for (Index j = 0; j < n; j++) {
        double d = slope[j], end = domain->bound[2 * j + (d < 0.0)];
        if (__builtin_expect(fabs(end) > SEARCH.far, 0)) {
            floor = !isnan(floor) ? floor
                    : is_ray      ? SEARCH.ray_floor * vector_norm_inf(n, terms)
                                  : lp->cost_unit;
            double x = is_ray ? 0.0 : d < 0.0 ? -lp->base.x[j] : lp->base.x[j];
            if (fabs(d) <= (isinf(end) && !is_ray ? SEARCH.unstopped : SEARCH.noise) * (terms[j] + floor)) {
                end = larger(end, x - fabs(x));
                slope[j] = 0.0;
            }
        }
        if (end == 0.0)
            continue;
        sum_add(&proof.bound, fabs(d) * end);
        proof.size += terms[j] * fabs(end);
    }
    double rounding = 0x1p-53 * (lp->longest_column + proof.cuts + 4.0) * proof.size;
    lp->base.bound = sum_value(proof.bound) - rounding + (is_ray ? 0.0 : problem->constant);
    lp->base.work += 4.0 * n;
    lp->base.has_slope = isfinite(lp->base.bound);
    lp->base.bound = lp->base.has_slope ? lp->base.bound : -INFINITY;
    return lp->base.has_slope;
}
