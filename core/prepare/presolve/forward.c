/* The steps of presolve again, for a start or a cut. */
#include "core/prepare/presolve/postsolve.h"
#include "core/prepare/presolve/tuning.h"

static void redo_multipliers(const Step *step, double *y, double *z)
{
    switch (step->kind) {
    case STEP_SINGLETON_ROW:
        z[step->singleton_row.col] += step->singleton_row.entry * y[step->singleton_row.row];
        break;
    case STEP_PARALLEL_ROW:
        y[step->parallel_row.kept_row] += step->parallel_row.ratio * y[step->parallel_row.row];
        break;
    case STEP_SINGLETON_COLUMN:
        y[step->singleton_column.row] -= step->singleton_column.cost / step->singleton_column.entry;
        break;
    case STEP_DOUBLETON_EQUATION:
        z[step->doubleton_equation.kept_col] +=
            step->doubleton_equation.ratio * z[step->doubleton_equation.col];
        break;
    default:
        break;
    }
}

void presolve_reduce_values(const Presolve *presolve, double *original, double *reduced)
{
    for (size_t s = 0; s < presolve->step_count; s++) {
        const ParallelColumn *step = &presolve->steps[s].parallel_column;
        if (presolve->steps[s].kind == STEP_PARALLEL_COLUMN)
            original[step->kept_col] += step->ratio * original[step->col];
    }
    for (Index j = 0; j < presolve->kept_n; j++)
        reduced[j] = original[presolve->kept_col[j]];
}

void presolve_reduce_point(const Presolve *presolve, Point *original, Point *reduced)
{
    for (size_t s = 0; s < presolve->step_count; s++)
        redo_multipliers(&presolve->steps[s], original->y, original->z);
    for (Index i = 0; i < presolve->kept_m; i++)
        reduced->y[i] = original->y[presolve->kept_row[i]];
    for (Index j = 0; j < presolve->kept_n; j++)
        reduced->z[j] = original->z[presolve->kept_col[j]];
    presolve_reduce_values(presolve, original->x, reduced->x);
}

/* Clears column j from the row by the equation  entry x[j] + terms = value. */
static void substitute(Index j, double entry, Terms terms, double value, double *row, double *side)
{
    double ratio = row[j] / entry;
    if (ratio == 0.0)
        return;
    row[j] = 0.0;
    *side -= ratio * value;
    for (const Term *term = terms.begin; term < terms.end; term++) {
        double change = ratio * term->value, sum = row[term->index] - change;
        row[term->index] = fabs(sum) > PRESOLVE.sum_rounding * fabs(change) ? sum : 0.0;
    }
}

static bool redo_inequality(const Step *step, Terms terms, double *row, double *side)
{
    if (step->kind == STEP_FIXED_COLUMN) {
        substitute(step->fixed_column.col, 1.0, (Terms){0}, step->fixed_column.value, row, side);
    } else if (step->kind == STEP_DOUBLETON_EQUATION) {
        const DoubletonEquation *s = &step->doubleton_equation;
        Term kept = {s->kept_col, -s->ratio};
        substitute(s->col, 1.0, (Terms){&kept, &kept + 1}, s->offset, row, side);
    } else if (step->kind == STEP_SUBSTITUTION) {
        const Substitution *s = &step->substitution;
        substitute(s->col, s->entry, (Terms){terms.begin + s->column_terms, terms.end}, s->side, row, side);
    } else if (step->kind == STEP_SINGLETON_COLUMN) {
        const SingletonColumn *s = &step->singleton_column;
        if (s->sides.lo != s->sides.up)
            return row[s->col] == 0.0;
        substitute(s->col, s->entry, terms, s->sides.lo, row, side);
    } else if (step->kind == STEP_PARALLEL_COLUMN) {
        const ParallelColumn *s = &step->parallel_column;
        if (row[s->col] != s->ratio * row[s->kept_col])
            return false;
        row[s->col] = 0.0;
    }
    return true;
}

bool presolve_reduce_inequality(const Presolve *presolve, double *row, double *side)
{
    for (size_t s = 0; s < presolve->step_count; s++)
        if (!redo_inequality(&presolve->steps[s], terms_of(presolve, s), row, side))
            return false;
    return true;
}
