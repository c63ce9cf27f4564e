/* The rays behind `infeasible` and `unbounded`. A residual that is merely small shows only that solutions are
 * far away: 1e-10 x >= 1 would pass for infeasible. So a ray holds to rounding, entry by entry and without a
 * floor, and gains more than that rounding could be worth. */
#include "core/verify/verifier.h"

/* Descent by curvature needs  -d'Qd > MIN_CURVATURE * |d|'|Q||d|.  With d'Qd = 0 but Qd != 0, it needs
 * -(Qx + c)'d > MIN_BILINEAR_SLOPE * (|Q||x| + |c|)'|d|,  since x is feasible only within a tolerance. */
static const double MIN_CURVATURE = 1e-8;
static const double MIN_BILINEAR_SLOPE = 1e-6;

/* What a ray proves: the contradiction of a Farkas ray, or the descent along a direction. Starts as {0}. */
typedef struct {
    Dot dot;
    double doubt; /* what the entries gain that are too small for their inexact equations to stop them */
} Gain;

/* The entry could change by `play` within the rounding of an equation that it is in. */
static void gain_add(Gain *gain, double rate, double entry, double play)
{
    dot_add(&gain->dot, rate, entry);
    if (rate * entry > 0.0)
        gain->doubt += fabs(rate) * smaller(fabs(entry), play);
}

/* What is in doubt, over the gain. Below 1, that counts. */
static double gain_in_doubt(Gain gain, double margin)
{
    double sum = sum_value(gain.dot.sum);
    return sum > 0.0 ? (gain.doubt + margin) / sum : INFINITY;
}

/* Notes the backward error of an equation. Returns twice its residual. */
static double add_equation(Test *worst, double residual, double terms, Index place)
{
    double error = isfinite(residual) ? fabs(residual) / terms : INFINITY;
    if (residual != 0.0 && error > worst->value) {
        worst->value = error;
        worst->place = place;
    }
    return 2.0 * fabs(residual);
}

static Verdict conclude(Test worst, double doubt)
{
    Verdict verdict = {.measures.backward_error = worst.value};
    worst.limit = worst.reduced_limit = RAY_ROUNDING;
    verdict_add(&verdict, worst);
    verdict_add(&verdict, (Test){TEST_RAY_GAIN, doubt, 1.0, 1.0, -1});
    return verdict;
}

Verdict verify_infeasible(const Verifier *verifier, const Point *ray)
{
    const Problem *problem = verifier->problem;
    const Sparse *a = &problem->a;
    double *y = verifier->y, *play = verifier->per_row;
    Test worst = {TEST_FARKAS_RAY, .place = -1};
    if (problem_find_crossed_sides(problem) >= 0)
        return conclude(worst, 0.0);
    if (!vector_is_finite(ray->m, ray->y) || !vector_is_finite(ray->n, ray->z))
        return conclude(worst, INFINITY);
    for (Index i = 0; i < ray->m; i++) {
        y[i] = usable_multiplier(ray->y[i], problem->row_lo[i], problem->row_up[i]);
        play[i] = 0.0;
    }
    Gain gain = {0};
    for (Index j = 0; j < ray->n; j++) {
        double z = usable_multiplier(ray->z[j], problem->col_lo[j], problem->col_up[j]);
        Dot aty = extended_column_dot(a, j, y);
        double rounding = add_equation(&worst, dot_minus(aty, -z), aty.terms, j);
        for (Nonzero k = a->start[j]; rounding > 0.0 && k < a->start[j + 1]; k++)
            if (a->value[k] != 0.0)
                play[a->index[k]] = larger(rounding / fabs(a->value[k]), play[a->index[k]]);
        if (z != 0.0)
            gain_add(&gain, z > 0.0 ? problem->col_lo[j] : problem->col_up[j], z, RAY_ROUNDING * aty.terms);
    }
    for (Index i = 0; i < ray->m; i++)
        if (y[i] != 0.0)
            gain_add(&gain, y[i] > 0.0 ? problem->row_lo[i] : problem->row_up[i], y[i], play[i]);
    return conclude(worst, gain_in_doubt(gain, RAY_ROUNDING * gain.dot.terms));
}

static bool is_stopped(double move, double lo, double up)
{
    return isfinite(move > 0.0 ? up : lo);
}

/* The largest  rounding[i] / |M(i, j)|. */
static double play_of_column(const Sparse *matrix, Index j, const double *rounding)
{
    double play = 0.0;
    for (Nonzero k = matrix->start[j]; k < matrix->start[j + 1]; k++)
        if (matrix->value[k] != 0.0)
            play = larger(rounding[matrix->index[k]] / fabs(matrix->value[k]), play);
    return play;
}

double curved_descent_in_doubt(const Problem *problem, const double *x, const double *d,
                               const double *rounding)
{
    Gain curvature = {0}, slope = {0};
    double curvature_terms = 0.0, slope_terms = 0.0;
    for (Index j = 0; j < problem->n; j++) {
        Dot qd = extended_column_dot(&problem->q, j, d),
            qx = x ? extended_column_dot(&problem->q, j, x) : (Dot){0};
        double play = rounding ? play_of_column(&problem->a, j, rounding) : 0.0;
        gain_add(&curvature, -sum_value(qd.sum), d[j], play);
        gain_add(&slope, -dot_minus(qx, -problem->c[j]), d[j], play);
        curvature_terms += qd.terms * fabs(d[j]);
        slope_terms += (qx.terms + fabs(problem->c[j])) * fabs(d[j]);
    }
    bool bilinear = x && sum_value(curvature.dot.sum) >= -RAY_ROUNDING * curvature_terms;
    return smaller(gain_in_doubt(curvature, MIN_CURVATURE * curvature_terms),
                   bilinear ? gain_in_doubt(slope, MIN_BILINEAR_SLOPE * slope_terms) : INFINITY);
}

Verdict verify_descent(const Verifier *verifier, const double *x, const double *given)
{
    const Problem *problem = verifier->problem;
    double *d = verifier->per_column, *rounding = verifier->per_row, *q_rounding = d + problem->n;
    Test worst = {TEST_DESCENT_RAY, .place = -1};
    if (!vector_is_finite(problem->n, given))
        return conclude(worst, INFINITY);
    for (Index j = 0; j < problem->n; j++)
        d[j] = is_stopped(given[j], problem->col_lo[j], problem->col_up[j]) ? 0.0 : given[j];
    extended_multiply(&problem->a, d, verifier->rows);
    for (Index i = 0; i < problem->m; i++) {
        double move = sum_value(verifier->rows[i].sum);
        bool stopped = !isfinite(move) || is_stopped(move, problem->row_lo[i], problem->row_up[i]);
        rounding[i] = add_equation(&worst, stopped ? move : 0.0, verifier->rows[i].terms, problem->n + i);
    }
    double doubt = problem_is_linear(problem) ? INFINITY : curved_descent_in_doubt(problem, x, d, rounding);
    if (doubt <= 1.0)
        return conclude(worst, doubt);

    Gain slope = {0};
    for (Index j = 0; j < problem->n; j++) {
        Dot qd = extended_column_dot(&problem->q, j, d);
        q_rounding[j] = add_equation(&worst, sum_value(qd.sum), qd.terms, j);
    }
    for (Index j = 0; j < problem->n; j++)
        gain_add(
            &slope, -problem->c[j], d[j],
            larger(play_of_column(&problem->a, j, rounding), play_of_column(&problem->q, j, q_rounding)));
    return conclude(worst, gain_in_doubt(slope, RAY_ROUNDING * slope.dot.terms));
}

Verdict verify_unbounded(const Verifier *verifier, const Point *point, bool convex, const double *d)
{
    Verdict ray = verify_descent(verifier, convex ? NULL : point->x, d),
            verdict = verify_feasible(verifier, point);
    for (int k = 0; k < ray.test_count; k++)
        verdict_add(&verdict, ray.tests[k]);
    verdict.measures.backward_error = larger(ray.measures.backward_error, verdict.measures.backward_error);
    return verdict;
}
