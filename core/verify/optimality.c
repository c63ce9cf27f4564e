/* The KKT conditions, with sums free of rounding. The three measures round each product once, so that whoever
 * recomputes them in doubles finds the same, also at an absolute tolerance.
 *
 * One large number hides all smaller errors from those. So the residual of each row and column is also set
 * against the terms of its own equation (Oettli and Prager), and what remains is priced. */
#include "core/verify/noise.h"

/* A residual may be  tol / REDUCED_ACCURACY  of its terms. Values far from zero, as time stamps are, would
 * hide a violation that matters, so the terms of a row count as at most MAX_ROW_SIZE times its floor. */
static const double MAX_ROW_SIZE = 1e3;

/* What remains may be worth these multiples of tol, as a fraction of the objective: at full accuracy, and at
 * reduced. */
static const double OBJECTIVE_ERROR = 10.0;
static const double REDUCED_OBJECTIVE_ERROR = 50.0;

/* The largest residual over its terms, with their floor and without. */
typedef struct {
    double floored, bare;
} BackwardError;

/* What the rows and columns add up to. */
typedef struct {
    const Verifier *verifier;
    double rounding, backward; /* the fractions of its terms that a residual may be */
    Test primal, dual;        /* the largest residuals; of the dual ones, those that are more than rounding */
    Test violation, residual; /* the largest over their limits */
    Test dearest, unstopped;  /* the largest prices: of all, and of a column that no bound stops */
    BackwardError primal_error, dual_error;
    double dual_residual, primal_scale, dual_scale;
    Sum objective, gap;
    double objective_terms, gap_terms;
    double too_high, too_low; /* what the objective may be */
    double nearly_rounding;   /* the part of too_high that is rounding to reduced accuracy */
    double check;             /* takes up any NaN, which a comparison would miss */
} Totals;

SIMD_INLINE void keep_worst(Test *worst, double value, double limit, Index place)
{
    if (value * worst->limit > worst->value * limit)
        *worst = (Test){worst->kind, value, limit, REDUCED_ACCURACY * limit, place};
}

SIMD_INLINE void add_error(BackwardError *error, double residual, double terms, double floor)
{
    if (residual > error->bare * terms)
        error->bare = residual / terms;
    if (residual > error->floored * (terms + floor))
        error->floored = residual / (terms + floor);
}

SIMD_INLINE void add_price(Totals *totals, double price, Index place)
{
    totals->too_high += larger(price, 0.0);
    totals->too_low += larger(-price, 0.0);
    keep_worst(&totals->dearest, fabs(price), 1.0, place);
}

/* Adds a row or column with its sides, its usable multiplier, and the ordinary size of its least term. */
SIMD_INLINE void add_sides(Totals *totals, Index place, Dot value, double lo, double up, double multiplier,
                           double ordinary)
{
    double rounded = dot_of_rounded(value), violation = larger(-dot_minus(value, lo), dot_minus(value, up));
    totals->primal_scale = larger(fabs(rounded), totals->primal_scale);
    totals->check += rounded;
    keep_worst(&totals->primal, larger(lo - rounded, rounded - up), 1.0, place);
    if (violation > 0.0) {
        double terms = value.terms + fabs(dot_minus(value, lo) < 0.0 ? lo : up), floor = floor_of(ordinary);
        double size = smaller(terms + floor, MAX_ROW_SIZE * floor);
        keep_worst(&totals->violation, violation, totals->rounding * terms + totals->backward * size, place);
        add_error(&totals->primal_error, violation, terms, floor);
    }
    if (multiplier != 0.0)
        sum_add(&totals->gap, -multiplier * (multiplier > 0.0 ? lo : up));
    totals->gap_terms += fabs(multiplier) * value.terms;
}

SIMD_INLINE void add_row(Totals *totals, const Point *point, Index i)
{
    const Verifier *verifier = totals->verifier;
    const Floors *floors = &verifier->floors;
    double lo = verifier->problem->row_lo[i], up = verifier->problem->row_up[i];
    double y = usable_multiplier(point->y[i], lo, up);
    Dot row = verifier->rows[i];
    add_sides(totals, point->n + i, row, lo, up, y, floors->value * floors->rows[i].least);
    if (y != 0.0)
        add_price(totals, y * dot_minus(row, y > 0.0 ? lo : up), point->n + i);
    verifier->y[i] = y;
}

/* An error in the dual equation of column j. The column can move as far as its own size, or as that of each
 * of its rows over its coefficient there. Its reach is the mean of those, weighted by the terms of the
 * equation. */
static void add_dual_error(Totals *totals, Index j, double x, double error, double gradient, double terms)
{
    const Verifier *verifier = totals->verifier;
    const Problem *problem = verifier->problem;
    const Floors *floors = &verifier->floors;
    const Sparse *a = &problem->a;
    double cost = fabs(problem->c[j]) > ROUNDING * floors->cost ? smaller(fabs(problem->c[j]), floors->cost)
                                                                : floors->cost;
    double floor = floor_of(cost) + floors->value * problem_curvature(problem, j);
    double worth = gradient * (fabs(x) + floors->value);
    for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
        Index i = a->index[k];
        if (entry_counts(a->value[k], &floors->rows[i]))
            worth += fabs(verifier->y[i]) * (verifier->rows[i].terms + floors->value * floors->rows[i].least);
    }
    if (error > totals->rounding * (terms + floor))
        keep_worst(&totals->unstopped, error * worth / terms, 1.0, j);
    keep_worst(&totals->residual, error, totals->rounding * terms + totals->backward * (terms + floor), j);
    add_error(&totals->dual_error, error, terms, floor);
}

/* A reduced cost d that is more than rounding is priced by the distance to the bound that it points at. If
 * there is none, it is an error. */
SIMD_INLINE void add_reduced_cost(Totals *totals, Index j, double x, double d, double gradient, double terms)
{
    const Problem *problem = totals->verifier->problem;
    double error = fabs(d), distance = d > 0.0 ? x - problem->col_lo[j] : problem->col_up[j] - x;
    double rounding = totals->rounding * (terms + totals->verifier->floors.cost);
    if (distance == 0.0)
        return;
    if (error <= totals->rounding * terms) {
        add_error(&totals->dual_error, error, terms, 0.0);
    } else if (isfinite(distance) && error > rounding) {
        add_price(totals, error * distance, j);
        totals->nearly_rounding += error <= REDUCED_ACCURACY * rounding ? larger(error * distance, 0.0) : 0.0;
    } else {
        add_dual_error(totals, j, x, error, gradient, terms);
    }
}

SIMD_INLINE double sum_of(Sum first, double second, double third, double fourth)
{
    sum_add(&first, second);
    sum_add(&first, third);
    sum_add(&first, fourth);
    return sum_value(first);
}

SIMD_INLINE void add_column(Totals *totals, const Point *point, Index j)
{
    const Verifier *verifier = totals->verifier;
    const Problem *problem = verifier->problem;
    double x = point->x[j], c = problem->c[j], lo = problem->col_lo[j], up = problem->col_up[j];
    double z = usable_multiplier(point->z[j], lo, up);
    Dot qx = extended_column_dot(&problem->q, j, point->x);
    Dot aty = extended_column_dot(&problem->a, j, verifier->y);
    double gradient = qx.terms + fabs(c);
    add_sides(totals, j, (Dot){{x, 0.0}, fabs(x), 0.0}, lo, up, z, verifier->floors.value);
    add_reduced_cost(totals, j, x,
                     sum_of((Sum){qx.sum.high, qx.sum.low - aty.sum.low}, c, -aty.sum.high, 0.0), gradient,
                     gradient + aty.terms);

    double rounded_qx = dot_of_rounded(qx), rounded_aty = dot_of_rounded(aty);
    double residual = fabs(sum_of((Sum){rounded_qx, 0.0}, c, -rounded_aty, -z));
    totals->dual_residual = larger(residual, totals->dual_residual);
    if (residual > totals->rounding * qx.terms) /* else no x in doubles does better */
        keep_worst(&totals->dual, residual, 1.0, j);
    totals->dual_scale = larger(larger(larger(fabs(rounded_qx), fabs(c)), larger(fabs(rounded_aty), fabs(z))),
                                totals->dual_scale);
    totals->check += residual;

    sum_add_product(&totals->objective, c, x);
    sum_add(&totals->gap, c * x);
    if (qx.terms != 0.0) {
        extended_subtract_product(&totals->objective, qx.sum, (Sum){-x / 2.0, 0.0});
        sum_add(&totals->gap, rounded_qx * x);
    }
    totals->objective_terms += gradient * fabs(x);
}

static SIMD_FUNCTION(Totals, add_up, (const Verifier *verifier, const Point *point), (verifier, point))
{
    Tolerances tol = verifier->tolerances;
    double backward = tol.relative / REDUCED_ACCURACY;
    Test none = {.limit = 1.0, .place = -1};
    Totals totals = {verifier,
                     ROUNDING + tol.precision / REDUCED_ACCURACY,
                     backward,
                     none,
                     none,
                     .violation = {TEST_VIOLATION, 0.0, backward, tol.relative, -1},
                     .residual = {TEST_COLUMN_RESIDUAL, 0.0, backward, tol.relative, -1},
                     .dearest = none,
                     .unstopped = none};
    extended_multiply(&verifier->problem->a, point->x, verifier->rows);
    for (Index i = 0; i < point->m; i++)
        add_row(&totals, point, i);
    for (Index j = 0; j < point->n; j++)
        add_column(&totals, point, j);
    /* The same rows give the reach of many columns, so only the dearest counts. */
    add_price(&totals, totals.unstopped.value, totals.unstopped.place);
    return totals;
}

/* A point that is not finite has infinite measures. */
static Measures measure(const Totals *totals, const Point *point)
{
    Measures measures = {0};
    Sum objective = totals->objective;
    measures.varying = sum_value(objective);
    sum_add(&objective, totals->verifier->problem->constant);
    measures.objective = sum_value(objective);
    measures.rounding = ROUNDING * totals->objective_terms;
    measures.absolute =
        (Residuals){totals->primal.value, totals->dual_residual, fabs(sum_value(totals->gap))};
    measures.relative = (Residuals){measures.absolute.primal / (1.0 + totals->primal_scale),
                                    measures.absolute.dual / (1.0 + totals->dual_scale),
                                    measures.absolute.gap / (1.0 + fabs(measures.objective))};
    if (!point_is_finite(point) || !isfinite(measures.objective + measures.absolute.gap + totals->check))
        measures.absolute = measures.relative = (Residuals){INFINITY, INFINITY, INFINITY};
    return measures;
}

/* A limit of zero is none. Reduced accuracy does not widen these. */
static void add_measure(Verdict *verdict, TestKind kind, double value, double limit, Index place)
{
    if (limit > 0.0)
        verdict_add(verdict, (Test){kind, value, limit, limit, place});
}

static Verdict test_sides(const Totals *totals, const Point *point, BackwardError dual)
{
    Tolerances tol = totals->verifier->tolerances;
    Verdict verdict = {.measures = measure(totals, point)};
    Index place = totals->primal.place;
    double bare = larger(totals->primal_error.bare, dual.bare);
    verdict.needs_floor = bare > totals->rounding + tol.relative;
    verdict.measures.backward_error =
        verdict.needs_floor ? larger(totals->primal_error.floored, dual.floored) : bare;
    if (isinf(verdict.measures.absolute.gap))
        verdict.measures.backward_error = INFINITY;
    add_measure(&verdict, TEST_PRIMAL, verdict.measures.relative.primal, tol.relative, place);
    add_measure(&verdict, TEST_ABSOLUTE_PRIMAL, verdict.measures.absolute.primal, tol.absolute, place);
    verdict_add(&verdict, totals->violation);
    return verdict;
}

/* Whether the claim stands so far, but needs the floor. */
static bool may_be_noise(const Totals *totals, BackwardError error, const Verdict *verdict)
{
    return verdict->accuracy != ACCURACY_NONE &&
           error.bare > totals->rounding + totals->verifier->tolerances.relative;
}

Verdict verify_feasible(const Verifier *verifier, const Point *point)
{
    Totals totals = add_up(verifier, point);
    Verdict verdict = test_sides(&totals, point, (BackwardError){0});
    if (may_be_noise(&totals, totals.primal_error, &verdict))
        noise_test_values(verifier, point, (Test){.limit = INFINITY}, &verdict);
    return verdict;
}

/* Returns the test of the objective's error. The rounding of the terms comes on top of each limit, but a
 * point far out, where they cancel, must not pass by that. */
static Test test_objective(const Totals *totals, Verdict *verdict)
{
    Tolerances tol = totals->verifier->tolerances;
    const Measures *measures = &verdict->measures;
    Index place = totals->dearest.place;
    double size = fabs(measures->varying) + totals->verifier->floors.objective;
    double whole = 1.0 + fabs(measures->objective), unit = tol.relative * smaller(size, whole);
    double most = REDUCED_OBJECTIVE_ERROR * tol.relative * size, most_reduced = REDUCED_ACCURACY * most;

    double rounding = (ROUNDING + tol.precision) * (totals->objective_terms + totals->gap_terms);
    verdict_add(verdict, (Test){TEST_GAP, measures->relative.gap,
                                larger(tol.relative, smaller(rounding, most) / whole),
                                larger(tol.relative, smaller(rounding, most_reduced) / whole), place});
    add_measure(verdict, TEST_ABSOLUTE_GAP, measures->absolute.gap, tol.absolute, place);

    rounding = (ROUNDING + tol.precision) * totals->objective_terms;
    Test error = {TEST_OBJECTIVE_ERROR, larger(totals->too_high, totals->too_low),
                  OBJECTIVE_ERROR * unit + smaller(rounding, most),
                  REDUCED_OBJECTIVE_ERROR * unit + smaller(rounding, most_reduced) + totals->nearly_rounding,
                  place};
    verdict_add(verdict, error);
    return error;
}

Verdict verify_first_order(const Verifier *verifier, const Point *point)
{
    Tolerances tol = verifier->tolerances;
    Totals totals = add_up(verifier, point);
    Verdict verdict = test_sides(&totals, point, totals.dual_error);
    add_measure(&verdict, TEST_DUAL, totals.dual.value / (1.0 + totals.dual_scale), tol.relative,
                totals.dual.place);
    add_measure(&verdict, TEST_ABSOLUTE_DUAL, totals.dual_residual, tol.absolute, totals.dual.place);
    verdict_add(&verdict, totals.residual);
    Test objective = test_objective(&totals, &verdict);
    verdict.room = larger(objective.limit - totals.too_high, 0.0);
    if (may_be_noise(&totals, totals.dual_error, &verdict))
        noise_test_multipliers(verifier, point, objective.limit, &verdict);
    if (may_be_noise(&totals, totals.primal_error, &verdict))
        noise_test_values(verifier, point, objective, &verdict);
    return verdict;
}
