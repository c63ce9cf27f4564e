#include "core/verify/certificate.h"

#include <math.h>

/* A contradiction below this share of its own terms could be rounding. */
static const double ROUNDING_SHARE = 1e-13;

/* Entries of a ray that should be zero carry noise from its largest ones. So the terms of a residual
 * count as no less than this share of the largest that they could be. */
static const double NOISE_SHARE = 1e-4;

/* d'Qd must lie this far below zero, per |d|^2, to prove descent by curvature. */
static const double MIN_CURVATURE = 1e-8;

/* The terms of one entry of a product, without their signs. */
typedef struct {
    double total;
    double largest_coefficient;
} Terms;

static void add_term(Terms *terms, double coefficient, double value)
{
    terms->total += fabs(coefficient * value);
    terms->largest_coefficient = larger(fabs(coefficient), terms->largest_coefficient);
}

static Terms column_terms(const Sparse *a, Index j, const double *v)
{
    Terms terms = {0};
    for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
        add_term(&terms, a->value[k], v[a->index[k]]);
    return terms;
}

/* The size that a residual is compared with, given the largest entry of the ray. */
static double terms_size(Terms terms, double ray_size)
{
    return terms.total + NOISE_SHARE * terms.largest_coefficient * ray_size;
}

static void count_error(RayError *worst, int number, double residual, double size)
{
    if (residual <= 0.0)
        return;
    double error = isfinite(residual) ? residual / size : INFINITY;
    if (error > worst->error)
        *worst = (RayError){error, number};
}

/* Adds a multiplier times the side that it points at; returns the multiplier as far as it is usable. */
static double add_support(Sum *support, double *terms, double multiplier, double lo, double up)
{
    multiplier = usable_multiplier(multiplier, lo, up);
    if (multiplier != 0.0) {
        double term = multiplier * (multiplier > 0.0 ? lo : up);
        sum_add(support, term);
        *terms += fabs(term);
    }
    return multiplier;
}

RayError certificate_farkas_error(const Evaluator *evaluator, const double *y, const double *z)
{
    const Problem *problem = evaluator->problem;
    if (problem_find_crossed_sides(problem) >= 0)
        return (RayError){0.0, -1};

    Sum support = {0};
    double terms = 0.0;
    for (Index i = 0; i < problem->m; i++)
        evaluator->usable_y[i] = add_support(&support, &terms, y[i], problem->row_lo[i], problem->row_up[i]);
    for (Index j = 0; j < problem->n; j++)
        add_support(&support, &terms, z[j], problem->col_lo[j], problem->col_up[j]);
    double proven = sum_value(support);
    if (!(proven > ROUNDING_SHARE * terms) || !vector_is_finite(problem->m, y) ||
        !vector_is_finite(problem->n, z))
        return (RayError){INFINITY, -1};

    RayError worst = {0.0, -1};
    double y_size = vector_norm_inf(problem->m, evaluator->usable_y);
    for (Index j = 0; j < problem->n; j++) {
        double residual = sparse_column_dot_compensated(&problem->a, j, evaluator->usable_y) +
                          usable_multiplier(z[j], problem->col_lo[j], problem->col_up[j]);
        double size = terms_size(column_terms(&problem->a, j, evaluator->usable_y), y_size);
        count_error(&worst, j, fabs(residual), smaller(proven, size));
    }
    return worst;
}

void certificate_complete_farkas(const Evaluator *evaluator, double *y, double *z)
{
    const Problem *problem = evaluator->problem;
    for (Index i = 0; i < problem->m; i++)
        y[i] = usable_multiplier(y[i], problem->row_lo[i], problem->row_up[i]);
    for (Index j = 0; j < problem->n; j++)
        z[j] = usable_multiplier(0.0 - sparse_column_dot_compensated(&problem->a, j, y), problem->col_lo[j],
                                 problem->col_up[j]);
}

/* How far a move by `change` runs against a finite side. */
static double leaves_sides(double change, double lo, double up)
{
    return isfinite(change < 0.0 ? lo : up) || !isfinite(change) ? fabs(change) : 0.0;
}

/* The largest amount by which d leaves a row or a bound, over `scale` and over its own terms. */
static RayError cone_error(const Evaluator *evaluator, const double *d, double scale)
{
    const Problem *problem = evaluator->problem;
    const Sparse *a = &problem->a;
    double d_size = vector_norm_inf(problem->n, d);
    RayError worst = {0.0, -1};
    for (Index j = 0; j < problem->n; j++)
        count_error(&worst, j, leaves_sides(d[j], problem->col_lo[j], problem->col_up[j]),
                    smaller(scale, NOISE_SHARE * d_size));

    evaluator_activity(evaluator, d);
    for (Index i = 0; i < problem->m; i++)
        evaluator->sums[i] = (Sum){0}; /* now the Terms of each row */
    for (Index j = 0; j < problem->n; j++)
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
            Sum *row = &evaluator->sums[a->index[k]];
            Terms terms = {row->high, row->low};
            add_term(&terms, a->value[k], d[j]);
            *row = (Sum){terms.total, terms.largest_coefficient};
        }
    for (Index i = 0; i < problem->m; i++) {
        double size = terms_size((Terms){evaluator->sums[i].high, evaluator->sums[i].low}, d_size);
        count_error(&worst, problem->n + i,
                    leaves_sides(evaluator->activity[i], problem->row_lo[i], problem->row_up[i]),
                    smaller(scale, size));
    }
    return worst;
}

RayError certificate_descent_error(const Evaluator *evaluator, const double *d)
{
    const Problem *problem = evaluator->problem;
    RayError best = {INFINITY, -1};
    if (!vector_is_finite(problem->n, d))
        return best;

    Sum slope = {0}, curvature = {0};
    double slope_terms = 0.0, curvature_terms = 0.0, d_size = vector_norm_inf(problem->n, d);
    for (Index j = 0; j < problem->n; j++) {
        sum_add(&slope, problem->c[j] * d[j]);
        slope_terms += fabs(problem->c[j] * d[j]);
        sum_add(&curvature, sparse_column_dot_compensated(&problem->q, j, d) * d[j]);
        curvature_terms += column_terms(&problem->q, j, d).total * fabs(d[j]);
    }

    double descent = -sum_value(slope);
    if (descent > ROUNDING_SHARE * slope_terms) {
        best = cone_error(evaluator, d, descent);
        for (Index j = 0; j < problem->n; j++)
            count_error(&best, j, fabs(sparse_column_dot_compensated(&problem->q, j, d)),
                        smaller(descent, terms_size(column_terms(&problem->q, j, d), d_size)));
    }
    if (-sum_value(curvature) > MIN_CURVATURE * larger(d_size * d_size, curvature_terms)) {
        RayError curved = cone_error(evaluator, d, d_size);
        if (curved.error < best.error)
            best = curved;
    }
    return best;
}
