#include "core/verify/noise.h"

/* The sweeps over the columns go forth and back, and each follows any number of links that are in order. The
 * limit keeps the test linear in the size of the model. */
enum {
    MAX_SWEEPS = 16
};

/* An equation, with the numbers that are left. */
typedef struct {
    double excess; /* of its positive terms over its negative ones, or the other way if it is negative */
    double terms;
    double own;  /* its cost or side, unless that is noise itself */
    Index place; /* column j, or n + i for row i */
} Equation;

static inline bool has_own(Equation equation, double tol)
{
    return equation.own > REDUCED_ACCURACY * tol * equation.terms;
}

/* The fraction by which the terms with the sign of the excess must shrink, with that sign. If they have few
 * digits right, they go altogether: a cycle of equations would take them to zero in endless steps. */
static inline double shrinkage(Equation equation, double tol)
{
    double error = fabs(equation.excess);
    if (error <= tol * equation.terms || has_own(equation, tol))
        return 0.0;
    double fraction = 2.0 * error / (equation.terms + error);
    return copysign(REDUCED_ACCURACY * fraction > 1.0 ? 1.0 : fraction, equation.excess);
}

static inline void keep_worst(Equation *worst, Equation equation, double tol)
{
    if (fabs(equation.excess) * worst->terms > fabs(worst->excess) * equation.terms && has_own(equation, tol))
        *worst = equation;
}

static void add_worst(Verdict *verdict, TestKind kind, Equation worst, double tol)
{
    double error = fabs(worst.excess), limit = tol * worst.terms;
    if (error > limit)
        verdict_add(verdict, (Test){kind, error, limit, REDUCED_ACCURACY * limit, worst.place});
}

static inline Index column_at(Index n, int sweep, Index at)
{
    return sweep % 2 ? n - 1 - at : at;
}

/* A'y - gradient, for column j. */
static inline Equation dual_equation(const Verifier *verifier, const double *x, double harmless, Index j)
{
    const Problem *problem = verifier->problem;
    const Floors *floors = &verifier->floors;
    const Sparse *a = &problem->a;
    double gradient = problem->c[j] + sparse_column_dot(&problem->q, j, x);
    gradient = fabs(gradient) > ROUNDING * floors->cost ? gradient : 0.0;
    double d = gradient, terms = fabs(gradient);
    for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
        double term = a->value[k] * verifier->y[a->index[k]];
        d -= term;
        terms += fabs(term);
    }
    double error = fabs(d), distance = fabs(x[j] - (d > 0.0 ? problem->col_lo[j] : problem->col_up[j]));
    if (error <= verifier->tolerances.relative * terms || error * distance <= harmless ||
        error * error <= harmless * problem_curvature(problem, j))
        return (Equation){0};
    error -= verifier->tolerances.precision * terms;
    for (Nonzero k = a->start[j]; floors->has_negligible_entries && k < a->start[j + 1]; k++)
        if (!entry_counts(a->value[k], &floors->rows[a->index[k]]))
            error -= fabs(a->value[k] * verifier->y[a->index[k]]);
    return (Equation){copysign(larger(error, 0.0), -d), terms, fabs(gradient), j};
}

void noise_test_multipliers(const Verifier *verifier, const Point *point, double harmless, Verdict *verdict)
{
    const Sparse *a = &verifier->problem->a;
    double tol = verifier->tolerances.relative, *y = verifier->y;
    Equation worst = {0};
    bool changed = true;
    for (int sweep = 0; changed && sweep < MAX_SWEEPS; sweep++) {
        changed = false;
        worst = (Equation){.terms = 1.0};
        for (Index at = 0; at < point->n; at++) {
            Index j = column_at(point->n, sweep, at);
            Equation column = dual_equation(verifier, point->x, harmless, j);
            double fraction = shrinkage(column, tol);
            keep_worst(&worst, column, tol);
            for (Nonzero k = a->start[j]; fraction != 0.0 && k < a->start[j + 1]; k++)
                if (a->value[k] * y[a->index[k]] * fraction > 0.0) {
                    y[a->index[k]] *= 1.0 - fabs(fraction);
                    changed = true;
                }
        }
    }
    add_worst(verdict, TEST_UNMET_COST, worst, tol);
}

/* The values that are left, and for each row their sum, its terms and their shrinkage. */
typedef struct {
    const Verifier *verifier;
    double *x, *activity, *terms, *shrinkage;
    Index upset_rows; /* whose shrinkage is not zero */
} Values;

/* What counts as zero, for a term with this coefficient. */
static inline double near_zero(const Verifier *verifier, double coefficient)
{
    return verifier->tolerances.relative * floor_of(coefficient * verifier->floors.value);
}

static inline bool term_counts(const Values *values, Index j, Nonzero k)
{
    const Sparse *a = &values->verifier->problem->a;
    const RowScale *row = &values->verifier->floors.rows[a->index[k]];
    return entry_counts(a->value[k], row) ||
           fabs(a->value[k] * values->x[j]) > near_zero(values->verifier, row->least);
}

/* value - side, for the side that the value is beyond by more than `rounding`. */
static inline Equation primal_equation(double value, double terms, double rounding, double lo, double up,
                                       double zero, Index place)
{
    bool is_below = value < lo;
    double side = is_below ? lo : up, own = fabs(side) > zero ? fabs(side) : 0.0;
    if (!is_below && value <= up)
        return (Equation){0};
    double error = larger(fabs(value - side) - rounding - (fabs(side) - own), 0.0);
    return (Equation){is_below ? -error : error, terms + fabs(side), own, place};
}

/* Taking a term off leaves the rounding of the first sum. */
static inline Equation row_equation(const Values *values, Index i)
{
    const Verifier *verifier = values->verifier;
    const Problem *problem = verifier->problem;
    return primal_equation(values->activity[i], larger(values->terms[i], 0.0),
                           (ROUNDING + verifier->tolerances.precision) * verifier->rows[i].terms,
                           problem->row_lo[i], problem->row_up[i],
                           near_zero(verifier, verifier->floors.rows[i].least), problem->n + i);
}

static inline Equation bound_equation(const Values *values, Index j)
{
    const Problem *problem = values->verifier->problem;
    return primal_equation(values->x[j], fabs(values->x[j]), 0.0, problem->col_lo[j], problem->col_up[j],
                           near_zero(values->verifier, 1.0), j);
}

static inline void review_row(Values *values, Index i)
{
    double fraction = shrinkage(row_equation(values, i), values->verifier->tolerances.relative);
    values->upset_rows += (fraction != 0.0) - (values->shrinkage[i] != 0.0);
    values->shrinkage[i] = fraction;
}

static inline void take_off(const Values *values, Index i, double term)
{
    values->activity[i] -= term;
    values->terms[i] -= fabs(term);
}

static void shrink_value(Values *values, Index j, double fraction)
{
    const Sparse *a = &values->verifier->problem->a;
    for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
        if (term_counts(values, j, k)) {
            take_off(values, a->index[k], fraction * a->value[k] * values->x[j]);
            review_row(values, a->index[k]);
        }
    values->x[j] *= 1.0 - fraction;
}

/* The most that a row asks of x[j]. */
static inline double shrinkage_of_value(const Values *values, Index j)
{
    const Sparse *a = &values->verifier->problem->a;
    double most = 0.0;
    for (Nonzero k = a->start[j]; values->x[j] != 0.0 && k < a->start[j + 1]; k++) {
        double fraction = values->shrinkage[a->index[k]];
        if (fabs(fraction) > most && a->value[k] * values->x[j] * fraction > 0.0 &&
            entry_counts(a->value[k], &values->verifier->floors.rows[a->index[k]]))
            most = fabs(fraction);
    }
    return most;
}

static void begin_values(Values *values, const Point *point)
{
    const Verifier *verifier = values->verifier;
    const Sparse *a = &verifier->problem->a;
    vector_copy(point->n, values->x, point->x);
    for (Index i = 0; i < point->m; i++) {
        values->activity[i] = dot_minus(verifier->rows[i], 0.0);
        values->terms[i] = verifier->rows[i].terms;
        values->shrinkage[i] = 0.0;
    }
    for (Index j = 0; verifier->floors.has_negligible_entries && j < point->n; j++)
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
            if (!term_counts(values, j, k))
                take_off(values, a->index[k], a->value[k] * point->x[j]);
    for (Index i = 0; i < point->m; i++)
        review_row(values, i);
    for (Index j = 0; j < point->n; j++)
        if (shrinkage(bound_equation(values, j), verifier->tolerances.relative) != 0.0)
            shrink_value(values, j, 1.0);
}

/* What the objective rises by from x to the values that are left. */
static double objective_rise(const Values *values, const double *x)
{
    const Problem *problem = values->verifier->problem;
    double rise = 0.0;
    for (Index j = 0; j < problem->n; j++)
        if (values->x[j] != x[j]) {
            double qx = sparse_column_dot(&problem->q, j, x) + sparse_column_dot(&problem->q, j, values->x);
            rise += (values->x[j] - x[j]) * (problem->c[j] + qx / 2.0);
        }
    return rise;
}

void noise_test_values(const Verifier *verifier, const Point *point, Test objective, Verdict *verdict)
{
    double tol = verifier->tolerances.relative;
    Values values = {verifier,          verifier->per_column,         verifier->y,
                     verifier->per_row, verifier->per_row + point->m, 0};
    begin_values(&values, point);
    for (int sweep = 0; sweep < MAX_SWEEPS; sweep++)
        for (Index at = 0; at < point->n && values.upset_rows > 0; at++) {
            Index j = column_at(point->n, sweep, at);
            double fraction = shrinkage_of_value(&values, j);
            if (fraction > 0.0)
                shrink_value(&values, j, fraction);
        }
    Equation worst = {.terms = 1.0};
    for (Index k = 0; k < point->n + point->m; k++)
        keep_worst(&worst, k < point->n ? bound_equation(&values, k) : row_equation(&values, k - point->n),
                   tol);
    add_worst(verdict, TEST_UNMET_SIDE, worst, tol);
    double rise = objective_rise(&values, point->x);
    if (rise > objective.limit)
        verdict_add(verdict, (Test){TEST_NOISE_WORTH, rise, objective.limit, objective.reduced_limit, -1});
}
