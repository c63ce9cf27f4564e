#include "core/verify/noise.h"

/* The sweeps over the columns go forth and back, and each follows any number of links that are in order. The
 * limit keeps the test linear in the size of the model. */
enum {
    MAX_SWEEPS = 16
};

/* An equation, with the numbers that are left. It is upset if  error > limit. */
typedef struct {
    double error, limit;
    double own;  /* its cost or side, unless that is noise itself */
    Index place; /* column j, or n + i for row i */
} Equation;

typedef struct {
    const Verifier *verifier;
    const Point *point;
    double fraction, harmless;
} Trial;

static Equation dual_equation(const Trial *trial, Index j)
{
    const Verifier *verifier = trial->verifier;
    const Point *point = trial->point;
    const Problem *problem = verifier->problem;
    const Floors *floors = &verifier->floors;
    const Sparse *a = &problem->a;
    double gradient = problem->c[j] + sparse_column_dot(&problem->q, j, point->x);
    gradient = fabs(gradient) > ROUNDING * floors->cost ? gradient : 0.0;
    double d = gradient, terms = fabs(gradient), rounding = 0.0;
    for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
        double term = a->value[k] * verifier->y[a->index[k]];
        d -= term;
        terms += fabs(term);
        rounding += entry_counts(a->value[k], &floors->rows[a->index[k]]) ? 0.0 : fabs(term);
    }
    double error = fabs(d),
           distance = fabs(point->x[j] - (d > 0.0 ? problem->col_lo[j] : problem->col_up[j]));
    bool gains =
        error > 0.0 && error * smaller(distance, error / problem_curvature(problem, j)) > trial->harmless;
    double limit = (trial->fraction + verifier->tolerances.precision) * terms + rounding;
    return (Equation){gains ? error : 0.0, limit, fabs(gradient), j};
}

/* Returns an equation that zeros cannot mend, or {0}. */
static Equation drop_multipliers(const Trial *trial)
{
    const Problem *problem = trial->verifier->problem;
    const Sparse *a = &problem->a;
    double *y = trial->verifier->y;
    for (Index i = 0; i < problem->m; i++)
        y[i] = usable_multiplier(trial->point->y[i], problem->row_lo[i], problem->row_up[i]);
    bool dropped = true;
    for (int sweep = 0; dropped && sweep < MAX_SWEEPS; sweep++) {
        dropped = false;
        for (Index at = 0; at < problem->n; at++) {
            Index j = sweep % 2 ? problem->n - 1 - at : at;
            Equation column = dual_equation(trial, j);
            if (column.error <= column.limit)
                continue;
            if (column.own > column.limit)
                return column;
            for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
                y[a->index[k]] = 0.0;
            dropped = true;
        }
    }
    return (Equation){0};
}

void noise_test_multipliers(const Verifier *verifier, const Point *point, double harmless, Verdict *verdict)
{
    double tol = verifier->tolerances.relative;
    Equation unmet = drop_multipliers(&(Trial){verifier, point, tol, harmless});
    if (unmet.error == 0.0)
        return;
    bool reduced = drop_multipliers(&(Trial){verifier, point, sqrt(tol), harmless}).error == 0.0;
    verdict_add(verdict, (Test){TEST_UNMET_COST, unmet.error, unmet.limit,
                                reduced ? unmet.error : unmet.limit, unmet.place});
}

/* The values that are left, and for each row their sum, its terms, and whether it is upset. */
typedef struct {
    const Verifier *verifier;
    double fraction;
    double *x, *activity, *terms;
    bool *is_upset;
    Index upset_rows;
} Values;

/* What counts as zero, for a term with this coefficient. */
static double near_zero(const Verifier *verifier, double coefficient)
{
    return verifier->tolerances.relative * floor_of(coefficient * verifier->floors.value);
}

static inline void add_column(const Values *values, Index j, double sign)
{
    const Verifier *verifier = values->verifier;
    const Sparse *a = &verifier->problem->a;
    for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
        const RowScale *row = &verifier->floors.rows[a->index[k]];
        double term = a->value[k] * values->x[j];
        if (!entry_counts(a->value[k], row) && fabs(term) <= near_zero(verifier, row->least))
            continue;
        values->activity[a->index[k]] += sign * term;
        values->terms[a->index[k]] += sign * fabs(term);
    }
}

/* Taking a term off leaves the rounding of the first sum. */
static inline Equation row_equation(const Values *values, Index i)
{
    const Verifier *verifier = values->verifier;
    double lo = verifier->problem->row_lo[i], up = verifier->problem->row_up[i],
           activity = values->activity[i];
    double side = fabs(activity < lo ? lo : up), error = larger(lo - activity, activity - up);
    double own = side > near_zero(verifier, verifier->floors.rows[i].least) ? side : 0.0;
    double limit =
        values->fraction * (values->terms[i] + side) + (side - own) + ROUNDING * verifier->rows[i].terms;
    return (Equation){error, error > 0.0 ? limit : 0.0, own, verifier->problem->n + i};
}

/* Notes whether row i is upset. Returns whether its own side is then unmet. */
static inline bool review_row(Values *values, Index i)
{
    Equation row = row_equation(values, i);
    bool is_upset = row.error > row.limit;
    values->upset_rows += is_upset - values->is_upset[i];
    values->is_upset[i] = is_upset;
    return is_upset && row.own > row.limit;
}

/* Sets x[j] to zero if it is in an upset row. Returns a row that cannot be met then, or -1. */
static Index drop_value(Values *values, Index j)
{
    const Verifier *verifier = values->verifier;
    const Problem *problem = verifier->problem;
    const Sparse *a = &problem->a;
    Nonzero k = a->start[j], end = a->start[j + 1];
    while (k < end &&
           !(values->is_upset[a->index[k]] && entry_counts(a->value[k], &verifier->floors.rows[a->index[k]])))
        k++;
    if (k == end)
        return -1;
    if (larger(problem->col_lo[j], -problem->col_up[j]) > near_zero(verifier, 1.0))
        return a->index[k];
    add_column(values, j, -1.0);
    values->x[j] = 0.0;
    for (k = a->start[j]; k < end; k++)
        if (review_row(values, a->index[k]))
            return a->index[k];
    return -1;
}

/* Returns a row that zeros cannot mend, or -1. */
static Index drop_values(Values *values, Index m, Index n)
{
    vector_fill(m, values->activity, 0.0);
    vector_fill(m, values->terms, 0.0);
    for (Index j = 0; j < n; j++)
        add_column(values, j, 1.0);
    for (Index i = 0; i < m; i++) {
        values->is_upset[i] = false;
        if (review_row(values, i))
            return i;
    }
    Index unmet = -1;
    for (int sweep = 0; sweep < MAX_SWEEPS; sweep++)
        for (Index at = 0; at < n && unmet < 0 && values->upset_rows > 0; at++) {
            Index j = sweep % 2 ? n - 1 - at : at;
            unmet = values->x[j] != 0.0 ? drop_value(values, j) : -1;
        }
    return unmet;
}

void noise_test_values(const Verifier *verifier, const Point *point, double error, Verdict *verdict)
{
    Values values = {verifier,
                     sqrt(sqrt(verifier->tolerances.relative)),
                     verifier->per_column,
                     verifier->y,
                     verifier->per_row,
                     verifier->flags,
                     0};
    if (error <= values.fraction)
        return;
    vector_copy(point->n, values.x, point->x);
    Index unmet = drop_values(&values, point->m, point->n);
    if (unmet < 0)
        return;
    Equation row = row_equation(&values, unmet);
    verdict_add(verdict, (Test){TEST_UNMET_SIDE, row.error, row.limit, row.limit, row.place});
}
