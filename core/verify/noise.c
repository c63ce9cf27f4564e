#include "core/verify/noise.h"

/* The sweeps over the columns go forth and back, and each follows any number of links that are in order. The
 * limit keeps the test linear in the size of the model. */
enum {
    MAX_SWEEPS = 16
};

typedef struct {
    const Verifier *verifier;
    const Point *point;
    double fraction, harmless;
} Trial;

/* An equation, with the numbers that are left. It is upset if  error > limit. */
typedef struct {
    double error, limit;
    double own;  /* its cost or side, unless that is noise itself */
    Index place; /* column j, or n + i for row i */
} Equation;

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

/* Returns an equation that zeros cannot mend, or {0}; as does drop_values. */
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

/* What counts as zero, for a term of this ordinary size. */
static double near_zero(const Verifier *verifier, double ordinary)
{
    return verifier->tolerances.relative * floor_of(ordinary * verifier->floors.value);
}

/* The values that are left are in Verifier.per_column, and each row's sum and terms in y and per_row. */
static void add_column(const Verifier *verifier, Index j, double sign)
{
    const Sparse *a = &verifier->problem->a;
    double x = verifier->per_column[j];
    for (Nonzero k = a->start[j]; x != 0.0 && k < a->start[j + 1]; k++) {
        const RowScale *row = &verifier->floors.rows[a->index[k]];
        double term = a->value[k] * x;
        if (!entry_counts(a->value[k], row) && fabs(term) <= near_zero(verifier, row->least))
            continue;
        verifier->y[a->index[k]] += sign * term;
        verifier->per_row[a->index[k]] += sign * fabs(term);
    }
}

static Equation row_equation(const Trial *trial, Index i)
{
    const Verifier *verifier = trial->verifier;
    double lo = verifier->problem->row_lo[i], up = verifier->problem->row_up[i], activity = verifier->y[i];
    if (activity >= lo && activity <= up)
        return (Equation){0};
    double side = fabs(activity < lo ? lo : up),
           own = side > near_zero(verifier, verifier->floors.rows[i].least) ? side : 0.0;
    double limit =
        (trial->fraction + verifier->tolerances.precision) * (verifier->per_row[i] + side) + (side - own);
    return (Equation){larger(lo - activity, activity - up), limit, own, verifier->problem->n + i};
}

/* The first upset row that column j is in, or {0}. */
static Equation find_upset_row(const Trial *trial, Index j)
{
    const Sparse *a = &trial->verifier->problem->a;
    for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
        Equation row = row_equation(trial, a->index[k]);
        if (row.error > row.limit && entry_counts(a->value[k], &trial->verifier->floors.rows[a->index[k]]))
            return row;
    }
    return (Equation){0};
}

/* Sums the rows afresh, and returns the first that is upset and has a side of its own, or {0}. */
static Equation find_unmet_side(const Trial *trial)
{
    const Verifier *verifier = trial->verifier;
    vector_fill(trial->point->m, verifier->y, 0.0);
    vector_fill(trial->point->m, verifier->per_row, 0.0);
    for (Index j = 0; j < trial->point->n; j++)
        add_column(verifier, j, 1.0);
    for (Index i = 0; i < trial->point->m; i++) {
        Equation row = row_equation(trial, i);
        if (row.error > row.limit && row.own > row.limit)
            return row;
    }
    return (Equation){0};
}

static Equation drop_values(const Trial *trial)
{
    const Verifier *verifier = trial->verifier;
    const Problem *problem = verifier->problem;
    double *x = verifier->per_column;
    vector_copy(problem->n, x, trial->point->x);
    Equation unmet = {0};
    bool dropped = true;
    for (int sweep = 0; dropped && sweep < MAX_SWEEPS && (unmet = find_unmet_side(trial)).error == 0.0;
         sweep++) {
        dropped = false;
        for (Index at = 0; at < problem->n; at++) {
            Index j = sweep % 2 ? problem->n - 1 - at : at;
            Equation row = x[j] != 0.0 ? find_upset_row(trial, j) : (Equation){0};
            if (row.error == 0.0)
                continue;
            if (larger(problem->col_lo[j], -problem->col_up[j]) > near_zero(verifier, 1.0))
                return row;
            add_column(verifier, j, -1.0);
            x[j] = 0.0;
            dropped = true;
        }
    }
    return unmet;
}

void noise_test_values(const Verifier *verifier, const Point *point, double error, Verdict *verdict)
{
    Trial trial = {verifier, point, sqrt(sqrt(verifier->tolerances.relative)), 0.0};
    Equation unmet = error > trial.fraction ? drop_values(&trial) : (Equation){0};
    if (unmet.error > 0.0)
        verdict_add(verdict, (Test){TEST_UNMET_SIDE, unmet.error, unmet.limit, unmet.limit, unmet.place});
}
