#include "core/run/ray_refiner.h"

/* A ray is refined if its error is within this, or within a looser tolerance. */
static const double REFINABLE = 1e-8;

/* Before refinement, each entry of a ray may carry noise of this fraction of the largest. */
static const double NOISE_FRACTION = 1e-4;

/* A Farkas ray is legible if, with each product rounded,
 *     |A'y + z| * min(the largest finite side, 1) <= LEGIBLE * its contradiction. */
static const double LEGIBLE = 1e-7;

/* max |v[k]| / unit[k] */
static double scaled_size(Index count, const double *v, const double *unit)
{
    double size = 0.0;
    for (Index k = 0; k < count; k++)
        size = larger(fabs(v[k]) / unit[k], size);
    return size;
}

/* The noise in the entries of a ray, which have these units. */
typedef struct {
    const double *unit;
    double scaled, plain;
} Noise;

static Noise noise_of(Index count, const double *v, const double *unit)
{
    return (Noise){unit, NOISE_FRACTION * scaled_size(count, v, unit),
                   NOISE_FRACTION * vector_norm_inf(count, v)};
}

static double noise_at(Noise noise, Index k)
{
    return larger(noise.scaled * noise.unit[k], noise.plain);
}

static Dot noisy_column_dot(const Sparse *matrix, Index j, const double *v, Noise noise)
{
    Dot dot = extended_column_dot(matrix, j, v);
    for (Nonzero k = matrix->start[j]; k < matrix->start[j + 1]; k++)
        dot.terms += fabs(matrix->value[k]) * noise_at(noise, matrix->index[k]);
    return dot;
}

static double refinable(const RayRefiner *refiner)
{
    return larger(refiner->verifier->tolerances.relative, REFINABLE);
}

static bool is_near(const RayRefiner *refiner, double residual, double terms)
{
    return fabs(residual) <= refinable(refiner) * terms;
}

void ray_refiner_free(RayRefiner *refiner)
{
    cone_free(&refiner->farkas);
    cone_free(&refiner->descent);
}

static signed char signs_of(bool positive, bool negative)
{
    return (signed char)((positive ? SIGNS_POSITIVE : 0) | (negative ? SIGNS_NEGATIVE : 0));
}

static Error build_farkas_cone(Cone *cone, const Problem *problem)
{
    Error error = sparse_transpose(&cone->matrix, &problem->a);
    if (!error)
        error = cone_init(cone);
    for (Index i = 0; !error && i < problem->m; i++)
        cone->signs[i] = signs_of(isfinite(problem->row_lo[i]), isfinite(problem->row_up[i]));
    if (error)
        cone_free(cone);
    return error;
}

/* z = -A'y where a bound can carry it, but for entries below `noise` times their terms that would lose by it:
 * a loose bound would magnify those. */
static void complete_farkas(const Problem *problem, const double *y, double noise, double *z)
{
    for (Index j = 0; j < problem->n; j++) {
        Dot aty = extended_column_dot(&problem->a, j, y);
        z[j] = usable_multiplier(0.0 - sum_value(aty.sum), problem->col_lo[j], problem->col_up[j]);
        if (fabs(z[j]) <= noise * aty.terms &&
            z[j] * (z[j] > 0.0 ? problem->col_lo[j] : problem->col_up[j]) < 0.0)
            z[j] = 0.0;
    }
}

/* The multipliers times the sides they point at. */
static Dot contradiction(const Problem *problem, const Point *ray)
{
    Dot sum = {0};
    for (Index k = 0; k < problem->n + problem->m; k++) {
        double multiplier = point_multiplier(ray, k);
        double side = multiplier > 0.0 ? problem_lower(problem, k) : problem_upper(problem, k);
        if (multiplier != 0.0)
            dot_add(&sum, side, multiplier);
    }
    return sum;
}

static bool is_positive(Dot dot)
{
    return sum_value(dot.sum) > RAY_ROUNDING * dot.terms;
}

/* Sets z as complete_farkas does, and tells whether that gives a contradiction. */
static bool contradicts(const Problem *problem, Point *ray, double noise)
{
    complete_farkas(problem, ray->y, noise, ray->z);
    return is_positive(contradiction(problem, ray));
}

bool ray_is_legible(const Problem *problem, const Point *ray)
{
    double side = 0.0, proven = sum_value(contradiction(problem, ray).sum), residual = 0.0;
    for (Index k = 0; k < problem->n + problem->m; k++) {
        double lo = fabs(problem_lower(problem, k)), up = fabs(problem_upper(problem, k));
        side = larger(larger(isfinite(lo) ? lo : 0.0, isfinite(up) ? up : 0.0), side);
    }
    for (Index j = 0; j < problem->n; j++)
        residual =
            larger(fabs(dot_of_rounded(extended_column_dot(&problem->a, j, ray->y)) + ray->z[j]), residual);
    return residual * smaller(side, 1.0) <= LEGIBLE * proven;
}

static bool is_near_farkas(const RayRefiner *refiner, const Point *ray)
{
    Noise noise = noise_of(ray->m, ray->y, refiner->scaling->row);
    for (Index j = 0; j < ray->n; j++) {
        Dot aty = noisy_column_dot(&refiner->verifier->problem->a, j, ray->y, noise);
        if (!is_near(refiner, dot_minus(aty, -ray->z[j]), aty.terms))
            return false;
    }
    return true;
}

bool ray_refine_farkas(RayRefiner *refiner, Point *ray)
{
    const Problem *problem = refiner->verifier->problem;
    Cone *cone = &refiner->farkas;
    if (!vector_is_finite(ray->m, ray->y))
        return false;
    for (Index i = 0; i < ray->m; i++)
        ray->y[i] = usable_multiplier(ray->y[i], problem->row_lo[i], problem->row_up[i]);
    bool loose = !contradicts(problem, ray, RAY_ROUNDING);
    if ((loose && !contradicts(problem, ray, refinable(refiner))) || !is_near_farkas(refiner, ray))
        return false;
    if (!cone->signs && (refiner->error = build_farkas_cone(cone, problem)))
        return false;
    for (Index j = 0; j < ray->n; j++) {
        double lo = problem->col_lo[j], up = problem->col_up[j];
        bool idle = loose && ray->z[j] == 0.0;
        cone->signs[ray->m + j] = signs_of(idle ? up <= 0.0 : isfinite(up), idle ? lo >= 0.0 : isfinite(lo));
    }
    if ((refiner->error = cone_refine(cone, refiner->resources, ray->y)) ||
        !contradicts(problem, ray, RAY_ROUNDING))
        return false;
    /* The bounds carry mere rounding only if that matters. */
    return ray_is_legible(problem, ray) || contradicts(problem, ray, 0.0) ||
           contradicts(problem, ray, RAY_ROUNDING);
}

/* The ways in which column k, or row k - n, can move without end. */
static signed char open_signs(const Problem *problem, Index k)
{
    return signs_of(!isfinite(problem_upper(problem, k)), !isfinite(problem_lower(problem, k)));
}

static Error build_descent_cone(Cone *cone, const Problem *problem)
{
    Index m = problem->m, n = problem->n;
    Error error = sparse_init(&cone->matrix, m + (problem_is_linear(problem) ? 0 : n), n,
                              (long)sparse_count(&problem->a) + sparse_count(&problem->q));
    if (!error)
        error = cone_init(cone);
    for (Index j = 0; !error && j < n; j++) {
        sparse_append_column(&cone->matrix, j, &problem->a, j, 0);
        sparse_append_column(&cone->matrix, j, &problem->q, j, m);
    }
    for (Index k = 0; !error && k < n + m; k++)
        cone->signs[k] = open_signs(problem, k);
    if (error)
        cone_free(cone);
    return error;
}

/* Whether each entry of A d with a wrong sign, and if the ray is `flat` of Q d, is small. */
static bool is_near_descent(const RayRefiner *refiner, bool flat, const double *d)
{
    const Problem *problem = refiner->verifier->problem;
    const Sparse *a = &problem->a;
    Dot *rows = refiner->verifier->rows;
    Noise noise = noise_of(problem->n, d, refiner->scaling->col);
    extended_multiply(a, d, rows);
    for (Index j = 0; j < problem->n; j++) {
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
            rows[a->index[k]].terms += fabs(a->value[k]) * noise_at(noise, j);
        Dot qd = noisy_column_dot(&problem->q, j, d, noise);
        if (flat && !is_near(refiner, sum_value(qd.sum), qd.terms))
            return false;
    }
    for (Index i = 0; i < problem->m; i++) {
        double value = sum_value(rows[i].sum);
        if (!signs_allow(open_signs(problem, problem->n + i), value) &&
            !is_near(refiner, value, rows[i].terms))
            return false;
    }
    return true;
}

bool ray_refine_descent(RayRefiner *refiner, const double *x, double *d)
{
    const Problem *problem = refiner->verifier->problem;
    Cone *cone = &refiner->descent;
    if (!vector_is_finite(problem->n, d))
        return false;
    Dot slope = {0};
    for (Index j = 0; j < problem->n; j++) {
        d[j] = signs_allow(open_signs(problem, j), d[j]) ? d[j] : 0.0;
        dot_add(&slope, -problem->c[j], d[j]);
    }
    bool flat = problem_is_linear(problem) || !(curved_descent_in_doubt(problem, x, d, NULL) <= 1.0);
    if ((flat && !is_positive(slope)) || !is_near_descent(refiner, flat, d))
        return false;
    if (!cone->signs && (refiner->error = build_descent_cone(cone, problem)))
        return false;
    for (Index i = problem->m; i < cone->matrix.rows; i++)
        cone->signs[problem->n + i] = flat ? SIGNS_NONE : SIGNS_BOTH;
    refiner->error = cone_refine(cone, refiner->resources, d);
    return !refiner->error;
}
