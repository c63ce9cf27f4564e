#include "core/verify/noise.h"

/* The sweeps over the columns go forth and back, and each follows any number of links that are in order. The
 * limit keeps the test linear in the size of the model. */
enum {
    MAX_SWEEPS = 16
};

/* An equation, with the numbers that are left. */
typedef struct {
    double error, limit; /* it is upset if the first is larger */
    double own;          /* its cost or side, unless that is noise itself */
} Equation;

static Equation dual_equation(const Verifier *verifier, const Point *point, Index j, double harmless)
{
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
    bool gains = error > 0.0 && error * smaller(distance, error / problem_curvature(problem, j)) > harmless;
    return (Equation){gains ? error : 0.0, upset_fraction(verifier) * terms + rounding, fabs(gradient)};
}

void noise_test_multipliers(const Verifier *verifier, const Point *point, double harmless, Verdict *verdict)
{
    const Sparse *a = &verifier->problem->a;
    bool dropped = true;
    for (int sweep = 0; dropped && sweep < MAX_SWEEPS; sweep++) {
        dropped = false;
        for (Index at = 0; at < point->n; at++) {
            Index j = sweep % 2 ? point->n - 1 - at : at;
            Equation column = dual_equation(verifier, point, j, harmless);
            if (column.error <= column.limit)
                continue;
            if (column.own > column.limit) {
                verdict_add(verdict, (Test){TEST_UNMET_COST, column.error, column.limit, column.limit, j});
                return;
            }
            for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
                verifier->y[a->index[k]] = 0.0;
            dropped = true;
        }
    }
}

/* The values that are left, and each row's sum and terms. */
typedef struct {
    const Verifier *verifier;
    double *x, *activity, *terms;
} Values;

static void add_column(const Values *values, Index j, double sign)
{
    const Sparse *a = &values->verifier->problem->a;
    for (Nonzero k = a->start[j]; values->x[j] != 0.0 && k < a->start[j + 1]; k++) {
        values->activity[a->index[k]] += sign * a->value[k] * values->x[j];
        values->terms[a->index[k]] += sign * fabs(a->value[k] * values->x[j]);
    }
}

static double noise_level(const Verifier *verifier, double coefficient)
{
    return verifier->tolerances.relative * floor_of(coefficient * verifier->floors.value);
}

static Equation row_equation(const Values *values, Index i)
{
    const Verifier *verifier = values->verifier;
    const RowScale *row = &verifier->floors.rows[i];
    double lo = verifier->problem->row_lo[i], up = verifier->problem->row_up[i],
           activity = values->activity[i];
    double side = fabs(activity < lo ? lo : up), own = side > noise_level(verifier, row->least) ? side : 0.0;
    double rounding = ROUNDING * floor_of(row->least * verifier->floors.value);
    if (activity >= lo && activity <= up)
        return (Equation){0};
    return (Equation){larger(lo - activity, activity - up),
                      upset_fraction(verifier) * (values->terms[i] + side) + (side - own) + rounding, own};
}

/* The first upset row that column j is in, or -1. */
static Index find_upset_row(const Values *values, Index j)
{
    const Sparse *a = &values->verifier->problem->a;
    for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
        Equation row = row_equation(values, a->index[k]);
        if (row.error > row.limit && entry_counts(a->value[k], &values->verifier->floors.rows[a->index[k]]))
            return a->index[k];
    }
    return -1;
}

static void add_unmet_side(const Values *values, Index i, Verdict *verdict)
{
    Equation row = row_equation(values, i);
    verdict_add(verdict,
                (Test){TEST_UNMET_SIDE, row.error, row.limit, row.limit, values->verifier->problem->n + i});
}

void noise_test_values(const Verifier *verifier, const Point *point, Verdict *verdict)
{
    const Problem *problem = verifier->problem;
    Values values = {verifier, verifier->per_column, verifier->y, verifier->per_row};
    vector_copy(point->n, values.x, point->x);
    bool dropped = true;
    for (int sweep = 0; dropped && sweep < MAX_SWEEPS; sweep++) {
        dropped = false;
        vector_fill(point->m, values.activity, 0.0);
        vector_fill(point->m, values.terms, 0.0);
        for (Index j = 0; j < point->n; j++)
            add_column(&values, j, 1.0);
        for (Index i = 0; i < point->m; i++) {
            Equation row = row_equation(&values, i);
            if (row.error > row.limit && row.own > row.limit) {
                add_unmet_side(&values, i, verdict);
                return;
            }
        }
        for (Index at = 0; at < point->n; at++) {
            Index j = sweep % 2 ? point->n - 1 - at : at,
                  i = values.x[j] != 0.0 ? find_upset_row(&values, j) : -1;
            if (i < 0)
                continue;
            if (larger(problem->col_lo[j], -problem->col_up[j]) > noise_level(verifier, 1.0)) {
                add_unmet_side(&values, i, verdict);
                return;
            }
            add_column(&values, j, -1.0);
            values.x[j] = 0.0;
            dropped = true;
        }
    }
}
