#include "core/verify/noise.h"

/* The sweeps over the columns go forth and back, and each follows any number of links that are in order. The
 * limit keeps the test linear in the size of the model. */
enum {
    MAX_SWEEPS = 16
};

/* An equation whose unknowns are in doubt. */
typedef struct {
    double error, terms;
    double own;  /* its cost or side, unless that is noise itself */
    Index place; /* column j, or n + i for row i */
} Equation;

typedef struct {
    const Verifier *verifier;
    const Point *point;
    double *doubt;  /* the fraction of itself by which each unknown may be off */
    bool raised;    /* a doubt, in this sweep */
    Equation worst; /* of those with a cost or side of their own */
} Trace;

/* Returns the doubt that the equation casts on its unknowns. One with a cost or side ends the chain. */
static inline double review(Trace *trace, Equation equation)
{
    double tol = trace->verifier->tolerances.relative;
    if (equation.error <= tol * equation.terms)
        return 0.0;
    if (equation.own <= REDUCED_ACCURACY * tol * equation.terms)
        return equation.error / equation.terms;
    if (equation.error * trace->worst.terms > trace->worst.error * equation.terms)
        trace->worst = equation;
    return 0.0;
}

/* A doubt comes back to its own equation, so only a doubled one is news. */
static inline bool raise_doubt(Trace *trace, Index k, double doubt)
{
    if (doubt <= 2.0 * trace->doubt[k])
        return false;
    trace->doubt[k] = doubt;
    trace->raised = true;
    return true;
}

static void sweep_columns(Trace *trace, void (*visit)(Trace *trace, Index j, void *context), void *context)
{
    Index n = trace->point->n;
    trace->raised = true;
    for (int sweep = 0; trace->raised && sweep < MAX_SWEEPS; sweep++) {
        trace->raised = false;
        for (Index at = 0; at < n; at++)
            visit(trace, sweep % 2 ? n - 1 - at : at, context);
    }
}

static void add_worst(const Trace *trace, TestKind kind, Verdict *verdict)
{
    double limit = trace->verifier->tolerances.relative * trace->worst.terms;
    if (trace->worst.error > 0.0)
        verdict_add(verdict,
                    (Test){kind, trace->worst.error, limit, REDUCED_ACCURACY * limit, trace->worst.place});
}

/* |d|, if column j gains more than `harmless` by moving with that reduced cost. */
static inline double harmful(const Trace *trace, Index j, double d, double harmless)
{
    const Problem *problem = trace->verifier->problem;
    double distance = fabs(trace->point->x[j] - (d > 0.0 ? problem->col_lo[j] : problem->col_up[j]));
    double size = fabs(d);
    return size > 0.0 && size * smaller(distance, size / problem_curvature(problem, j)) > harmless ? size
                                                                                                   : 0.0;
}

static void visit_dual_equation(Trace *trace, Index j, void *context)
{
    const Verifier *verifier = trace->verifier;
    const Problem *problem = verifier->problem;
    const Floors *floors = &verifier->floors;
    const Sparse *a = &problem->a;
    double gradient = problem->c[j] + sparse_column_dot(&problem->q, j, trace->point->x);
    gradient = fabs(gradient) > ROUNDING * floors->cost ? gradient : 0.0;
    double d = gradient, terms = fabs(gradient), spread = 0.0;
    for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
        Index i = a->index[k];
        double term = a->value[k] * verifier->y[i];
        d -= term;
        terms += fabs(term);
        spread += trace->doubt[i] * fabs(term);
    }
    if (larger(fabs(d), spread) <= verifier->tolerances.relative * terms)
        return;
    double rounding = verifier->tolerances.precision * terms, harmless = *(double *)context;
    for (Nonzero k = a->start[j]; floors->has_negligible_entries && k < a->start[j + 1]; k++)
        if (!entry_counts(a->value[k], &floors->rows[a->index[k]]))
            rounding += fabs(a->value[k] * verifier->y[a->index[k]]);
    double error = larger(harmful(trace, j, larger(d + spread, 0.0), harmless),
                          harmful(trace, j, smaller(d - spread, 0.0), harmless));
    error = smaller(error, larger(fabs(d), spread)) - rounding;
    double doubt = review(trace, (Equation){error, terms, fabs(gradient), j});
    for (Nonzero k = a->start[j]; doubt > 0.0 && k < a->start[j + 1]; k++)
        raise_doubt(trace, a->index[k], doubt);
}

void noise_test_multipliers(const Verifier *verifier, const Point *point, double harmless, Verdict *verdict)
{
    Trace trace = {verifier, point, verifier->per_row, .worst.terms = 1.0};
    vector_fill(point->m, trace.doubt, 0.0);
    sweep_columns(&trace, visit_dual_equation, &harmless);
    add_worst(&trace, TEST_UNMET_COST, verdict);
}

/* For each row: what the doubts of its values add up to, what of its error is rounding, and the doubt that it
 * casts. */
typedef struct {
    double *spread, *rounding, *cast;
} Rows;

/* What counts as zero, for a term with this coefficient. */
static double near_zero(const Verifier *verifier, double coefficient)
{
    return verifier->tolerances.relative * floor_of(coefficient * verifier->floors.value);
}

/* A row or bound whose activity may be off by `spread`. */
static inline Equation primal_equation(Dot activity, double spread, double lo, double up, double zero,
                                       Index place)
{
    double below = -dot_minus(activity, lo), above = dot_minus(activity, up);
    double side = fabs(below > above ? lo : up), own = side > zero ? side : 0.0;
    double violation = larger(below, above), error = smaller(violation, 0.0) + larger(violation, spread);
    return (Equation){error - (side - own), activity.terms + side, own, place};
}

static inline void review_row(Trace *trace, const Rows *rows, Index i)
{
    const Verifier *verifier = trace->verifier;
    const Problem *problem = verifier->problem;
    Equation row = primal_equation(verifier->rows[i], rows->spread[i], problem->row_lo[i], problem->row_up[i],
                                   near_zero(verifier, verifier->floors.rows[i].least), problem->n + i);
    row.error -= rows->rounding[i];
    rows->cast[i] = review(trace, row);
}

static inline double review_bounds(Trace *trace, Index j)
{
    const Problem *problem = trace->verifier->problem;
    double x = trace->point->x[j];
    return review(trace, primal_equation((Dot){{x, 0.0}, fabs(x), 0.0}, trace->doubt[j] * fabs(x),
                                         problem->col_lo[j], problem->col_up[j],
                                         near_zero(trace->verifier, 1.0), j));
}

static void visit_value(Trace *trace, Index j, void *context)
{
    const Rows *rows = context;
    const Verifier *verifier = trace->verifier;
    const Problem *problem = verifier->problem;
    const Sparse *a = &problem->a;
    double x = trace->point->x[j], before = trace->doubt[j];
    if (x == 0.0)
        return;
    double doubt = x < problem->col_lo[j] || x > problem->col_up[j] ? review_bounds(trace, j) : 0.0;
    for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++)
        if (rows->cast[a->index[k]] > doubt && entry_counts(a->value[k], &verifier->floors.rows[a->index[k]]))
            doubt = rows->cast[a->index[k]];
    if (!raise_doubt(trace, j, doubt))
        return;
    review_bounds(trace, j);
    for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
        rows->spread[a->index[k]] += (doubt - before) * fabs(a->value[k] * x);
        review_row(trace, rows, a->index[k]);
    }
}

void noise_test_values(const Verifier *verifier, const Point *point, Verdict *verdict)
{
    const Sparse *a = &verifier->problem->a;
    Trace trace = {verifier, point, verifier->per_column, .worst.terms = 1.0};
    Rows rows = {verifier->y, verifier->per_row, verifier->per_row + point->m};
    vector_fill(point->n, trace.doubt, 0.0);
    vector_fill(point->m, rows.spread, 0.0);
    for (Index i = 0; i < point->m; i++)
        rows.rounding[i] = (ROUNDING + verifier->tolerances.precision) * verifier->rows[i].terms;
    for (Index j = 0; verifier->floors.has_negligible_entries && j < point->n; j++)
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
            const RowScale *row = &verifier->floors.rows[a->index[k]];
            double term = fabs(a->value[k] * point->x[j]);
            if (!entry_counts(a->value[k], row) && term <= near_zero(verifier, row->least))
                rows.rounding[a->index[k]] += term;
        }
    for (Index i = 0; i < point->m; i++)
        review_row(&trace, &rows, i);
    sweep_columns(&trace, visit_value, &rows);
    add_worst(&trace, TEST_UNMET_SIDE, verdict);
}
