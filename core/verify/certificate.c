#include "core/verify/certificate.h"

#include "core/verify/optimality.h"

#include <stdlib.h>

/* A gain counts only above this share of its own terms, and of what each entry that gains would bring if it
 * were as large as the largest: an entry below the rounding of its rows is one that they cannot stop. */
static const double MIN_GAIN = 1e-13;

/* Before it is sharpened, each entry of a ray may carry noise from the largest. It then counts as at least
 * this share of that. */
static const double NOISE_SHARE = 1e-4;

/* d'Qd < 0 counts below this share of its terms, and so does the slope along a d with d'Qd = 0 but Qd != 0.
 */
static const double MIN_CURVATURE = 1e-8;
static const double MIN_BILINEAR_SLOPE = 1e-6;

static const RayError NO_PROOF = {INFINITY, -1, ERROR_NONE};

/* Start from {0}. */
typedef struct {
    Dot dot;
    double best_rate; /* the most that an entry gains for each scaled unit */
} Gain;

static void gain_add(Gain *gain, double rate, double entry, double unit)
{
    dot_add(&gain->dot, rate, entry);
    if (rate * entry > 0.0)
        gain->best_rate = larger(fabs(rate) * unit, gain->best_rate);
}

static bool gain_counts(Gain gain, double ray_size)
{
    return sum_value(gain.dot.sum) > MIN_GAIN * larger(gain.dot.terms, gain.best_rate * ray_size);
}

/* Of v, whose entries have these units. */
static double scaled_size(Index count, const double *v, const double *unit)
{
    double size = 0.0;
    for (Index k = 0; k < count; k++)
        size = larger(fabs(v[k]) / unit[k], size);
    return size;
}

/* The error of v in the cone: after sharpening, if it is close enough for that. */
static RayError sharp_error(const Certifier *certifier, const Cone *cone, const double *unit, double *v)
{
    Index count = cone->matrix.cols;
    double *noise = vector_new(count, 0.0);
    if (!noise)
        return (RayError){INFINITY, -1, ERROR_MEMORY};
    double size = scaled_size(count, v, unit), plain_size = vector_norm_inf(count, v);
    for (Index k = 0; k < count; k++)
        noise[k] = NOISE_SHARE * larger(size * unit[k], plain_size);
    ConeError worst = cone_error(cone, v, noise);
    free(noise);
    if (worst.error > certifier->tolerance)
        return (RayError){worst.error, worst.row, ERROR_NONE};
    Error failure = cone_sharpen(cone, certifier->resources, v);
    worst = cone_error(cone, v, NULL);
    return (RayError){worst.error, worst.row, failure};
}

void certifier_free(Certifier *certifier)
{
    cone_free(&certifier->farkas);
    cone_free(&certifier->descent);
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

static bool contradicts(const Problem *problem, const Scaling *scaling, const double *y, const double *z)
{
    Gain gain = {0};
    for (Index i = 0; i < problem->m; i++)
        if (y[i] != 0.0)
            gain_add(&gain, y[i] > 0.0 ? problem->row_lo[i] : problem->row_up[i], y[i], scaling->row[i]);
    for (Index j = 0; j < problem->n; j++)
        if (z[j] != 0.0)
            gain_add(&gain, z[j] > 0.0 ? problem->col_lo[j] : problem->col_up[j], z[j],
                     1.0 / scaling->col[j]);
    return gain_counts(gain, scaled_size(problem->m, y, scaling->row));
}

/* The largest entry of A'y + z, over its terms with their noise. */
static RayError mismatch(const Problem *problem, const double *y, const double *z)
{
    const Sparse *a = &problem->a;
    double noise = NOISE_SHARE * vector_norm_inf(problem->m, y);
    RayError worst = {0.0, -1, ERROR_NONE};
    for (Index j = 0; j < problem->n; j++) {
        Dot aty = extended_column_dot(a, j, y);
        double largest = vector_norm_inf(a->start[j + 1] - a->start[j], a->value + a->start[j]);
        double error = fabs(dot_minus(aty, -z[j])) / (aty.terms + noise * largest);
        if (error > worst.error)
            worst = (RayError){error, j, ERROR_NONE};
    }
    return worst;
}

RayError certificate_farkas(Certifier *certifier, const Units *units, bool complete, double *y, double *z)
{
    const Problem *problem = certifier->problem;
    const Scaling *scaling = &units->scaling;
    Index m = problem->m, n = problem->n;
    Cone *cone = &certifier->farkas;
    if (problem_find_crossed_sides(problem) >= 0)
        return (RayError){0.0, -1, ERROR_NONE};
    if (!vector_is_finite(m, y) || (!complete && !vector_is_finite(n, z)))
        return NO_PROOF;
    for (Index i = 0; i < m; i++)
        y[i] = usable_multiplier(y[i], problem->row_lo[i], problem->row_up[i]);
    for (Index j = 0; !complete && j < n; j++)
        z[j] = usable_multiplier(z[j], problem->col_lo[j], problem->col_up[j]);
    RayError ray = complete ? (RayError){0} : mismatch(problem, y, z);
    if (ray.error > certifier->tolerance)
        return ray;

    complete_farkas(problem, y, CONE_ROUNDING, z);
    bool loose = !contradicts(problem, scaling, y, z);
    if (loose)
        complete_farkas(problem, y, certifier->tolerance, z);
    if (loose && !contradicts(problem, scaling, y, z))
        return NO_PROOF;
    Error failure = cone->signs ? ERROR_NONE : build_farkas_cone(cone, problem);
    if (failure)
        return (RayError){INFINITY, -1, failure};
    for (Index j = 0; j < n; j++) {
        double lo = problem->col_lo[j], up = problem->col_up[j];
        bool idle = loose && z[j] == 0.0;
        cone->signs[m + j] = signs_of(idle ? up <= 0.0 : isfinite(up), idle ? lo >= 0.0 : isfinite(lo));
    }
    ray = sharp_error(certifier, cone, scaling->row, y);
    if (ray.error > CONE_ROUNDING)
        return ray;
    complete_farkas(problem, y, CONE_ROUNDING, z);
    return contradicts(problem, scaling, y, z) ? ray : NO_PROOF;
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
        cone->signs[k] = signs_of(!isfinite(problem_upper(problem, k)), !isfinite(problem_lower(problem, k)));
    if (error)
        cone_free(cone);
    return error;
}

static bool falls_by_slope(const Problem *problem, const Scaling *scaling, const double *d)
{
    Gain gain = {0};
    for (Index j = 0; j < problem->n; j++)
        gain_add(&gain, -problem->c[j], d[j], scaling->col[j]);
    return gain_counts(gain, scaled_size(problem->n, d, scaling->col));
}

static bool falls_by_curvature(const Problem *problem, const Scaling *scaling, const double *x,
                               const double *d)
{
    Gain bend = {0}, fall = {0};
    double bend_terms = 0.0, fall_terms = 0.0, size = scaled_size(problem->n, d, scaling->col);
    for (Index j = 0; j < problem->n; j++) {
        Dot qd = extended_column_dot(&problem->q, j, d);
        gain_add(&bend, -sum_value(qd.sum), d[j], scaling->col[j]);
        bend_terms += qd.terms * fabs(d[j]);
        if (!x)
            continue;
        Dot qx = extended_column_dot(&problem->q, j, x);
        gain_add(&fall, -dot_minus(qx, -problem->c[j]), d[j], scaling->col[j]);
        fall_terms += (qx.terms + fabs(problem->c[j])) * fabs(d[j]);
    }
    if (sum_value(bend.dot.sum) > MIN_CURVATURE * bend_terms && gain_counts(bend, size))
        return true;
    return sum_value(bend.dot.sum) >= -CONE_ROUNDING * bend_terms &&
           sum_value(fall.dot.sum) > MIN_BILINEAR_SLOPE * fall_terms && gain_counts(fall, size);
}

/* With the rows of Q in the cone if it is `flat`. */
static RayError descent_error(Certifier *certifier, const Scaling *scaling, bool flat, double *d)
{
    Cone *cone = &certifier->descent;
    Index m = certifier->problem->m, n = certifier->problem->n;
    for (Index i = m; i < cone->matrix.rows; i++)
        cone->signs[n + i] = flat ? SIGNS_NONE : SIGNS_BOTH;
    RayError ray = sharp_error(certifier, cone, scaling->col, d);
    ray.worst = ray.worst < 0 ? -1 : ray.worst < m ? n + ray.worst : ray.worst - m;
    return ray;
}

RayError certificate_descent(Certifier *certifier, const Units *units, const double *x, double *d)
{
    const Problem *problem = certifier->problem;
    const Scaling *scaling = &units->scaling;
    Error failure = certifier->descent.signs ? ERROR_NONE : build_descent_cone(&certifier->descent, problem);
    if (failure || !vector_is_finite(problem->n, d))
        return (RayError){INFINITY, -1, failure};
    cone_clip(&certifier->descent, d);
    bool flat = problem_is_linear(problem) || !falls_by_curvature(problem, scaling, x, d);
    if (flat && !falls_by_slope(problem, scaling, d))
        return NO_PROOF;
    RayError ray = descent_error(certifier, scaling, flat, d);
    if (ray.error > CONE_ROUNDING)
        return ray;
    return (flat ? falls_by_slope(problem, scaling, d) : falls_by_curvature(problem, scaling, x, d))
               ? ray
               : NO_PROOF;
}
