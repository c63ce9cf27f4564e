/* The steps of presolve in reverse. A direction goes back like values, with all constants zero; a Farkas ray
 * like multipliers, with no objective. */
#include "core/prepare/presolve/postsolve.h"

#include "core/prepare/presolve/reducer.h"

Terms terms_of(const Presolve *presolve, size_t s)
{
    size_t end = s + 1 < presolve->step_count ? presolve->steps[s + 1].term_start : presolve->term_count;
    if (end == 0)
        return (Terms){0};
    return (Terms){presolve->terms + presolve->steps[s].term_start, presolve->terms + end};
}

static Range cone_if(bool ray, Range range)
{
    return ray ? (Range){isfinite(range.lo) ? 0.0 : range.lo, isfinite(range.up) ? 0.0 : range.up} : range;
}

/* The value nearest zero within the bounds for which rest + a x lies within the sides. The bounds win. */
static double split_value(double rest, double a, Range sides, Range bounds)
{
    Range room = range_over((Range){sides.lo - rest, sides.up - rest}, a);
    return clamp(clamp(0.0, room.lo, room.up), bounds.lo, bounds.up);
}

double sum_terms(Terms terms, const double *x, double first)
{
    Sum sum = {first, 0.0};
    for (const Term *term = terms.begin; term < terms.end; term++)
        sum_add(&sum, term->value * x[term->index]);
    return sum_value(sum);
}

static void undo_values(const Step *step, Terms terms, bool ray, double *x)
{
    switch (step->kind) {
    case STEP_FIXED_COLUMN:
        x[step->fixed_column.col] = ray ? 0.0 : step->fixed_column.value;
        break;
    case STEP_SINGLETON_COLUMN: {
        const SingletonColumn *s = &step->singleton_column;
        x[s->col] =
            split_value(sum_terms(terms, x, 0.0), s->entry, cone_if(ray, s->sides), cone_if(ray, s->bounds));
        break;
    }
    case STEP_DOUBLETON_EQUATION: {
        const DoubletonEquation *s = &step->doubleton_equation;
        x[s->col] = (ray ? 0.0 : s->offset) + s->ratio * x[s->kept_col];
        break;
    }
    case STEP_SUBSTITUTION: {
        const Substitution *s = &step->substitution;
        Terms row = {terms.begin + s->column_terms, terms.end};
        x[s->col] = (0.0 - sum_terms(row, x, ray ? 0.0 : -s->side)) / s->entry;
        break;
    }
    case STEP_PARALLEL_COLUMN: {
        const ParallelColumn *s = &step->parallel_column;
        x[s->col] =
            split_value(x[s->kept_col], -s->ratio, cone_if(ray, s->kept_bounds), cone_if(ray, s->bounds));
        x[s->kept_col] -= s->ratio * x[s->col];
        break;
    }
    default:
        break;
    }
}

/* c + Qx - A'y for a column with these terms; without x, -A'y. */
static double reduced_cost(double c, Terms terms, Index m, const double *x, const double *y)
{
    Sum cost = {x ? c : 0.0, 0.0};
    for (const Term *term = terms.begin; term < terms.end; term++)
        if (term->index < m)
            sum_add(&cost, -term->value * y[term->index]);
        else if (x)
            sum_add(&cost, term->value * x[term->index - m]);
    return sum_value(cost);
}

/* Takes a multiplier that points at an inherited side. */
static double take_back(Inherited inherited, double *multiplier)
{
    double taken = (*multiplier > 0.0 ? inherited.lo : inherited.up) ? *multiplier : 0.0;
    *multiplier -= taken;
    return taken;
}

/* The least multiplier of a forcing row that gives each of its columns the sign of its bound. */
static void undo_forcing(const ForcingRow *step, Terms terms, double *y, double *z)
{
    double size = 0.0;
    for (const Term *term = terms.begin; term < terms.end; term++)
        size = larger(step->sign * z[term->index] / term->value, size);
    y[step->row] = step->sign * size;
    for (const Term *term = terms.begin; term < terms.end; term++) {
        double left = z[term->index] - term->value * y[step->row];
        z[term->index] = left * step->sign * term->value > 0.0 ? 0.0 : left;
    }
}

static void undo_multipliers(const Step *step, Terms terms, Index m, const double *x, double *y, double *z)
{
    switch (step->kind) {
    case STEP_FIXED_COLUMN:
        z[step->fixed_column.col] = reduced_cost(step->fixed_column.cost, terms, m, x, y);
        break;
    case STEP_SINGLETON_ROW: {
        const SingletonRow *s = &step->singleton_row;
        y[s->row] = take_back(s->inherited, &z[s->col]) / s->entry;
        break;
    }
    case STEP_FORCING_ROW:
        undo_forcing(&step->forcing_row, terms, y, z);
        break;
    case STEP_PARALLEL_ROW: {
        const ParallelRow *s = &step->parallel_row;
        y[s->row] = take_back(s->inherited, &y[s->kept_row]) / s->ratio;
        break;
    }
    case STEP_SINGLETON_COLUMN: {
        const SingletonColumn *s = &step->singleton_column;
        z[s->col] = -s->entry * y[s->row];
        y[s->row] += x ? s->cost / s->entry : 0.0;
        break;
    }
    case STEP_DOUBLETON_EQUATION: {
        const DoubletonEquation *s = &step->doubleton_equation;
        z[s->col] = take_back(s->inherited, &z[s->kept_col]) / s->ratio;
        y[s->row] = (reduced_cost(s->cost, terms, m, x, y) - z[s->col]) / s->entry;
        break;
    }
    case STEP_PARALLEL_COLUMN: {
        const ParallelColumn *s = &step->parallel_column;
        z[s->col] = s->ratio * z[s->kept_col];
        break;
    }
    case STEP_SUBSTITUTION: {
        const Substitution *s = &step->substitution;
        Terms column = {terms.begin, terms.begin + s->column_terms};
        y[s->row] = reduced_cost(s->cost, column, m, x, y) / s->entry;
        break;
    }
    }
}

static void spread(int count, const Index *kept, const double *reduced, int size, double *original)
{
    vector_fill(size, original, 0.0);
    for (Index k = 0; k < count; k++)
        original[kept[k]] = reduced[k];
}

static void spread_multipliers(const Presolve *presolve, const Point *reduced, Point *original)
{
    spread(presolve->kept_m, presolve->kept_row, reduced->y, presolve->m, original->y);
    spread(presolve->kept_n, presolve->kept_col, reduced->z, presolve->n, original->z);
}

void spread_point(const Presolve *presolve, const Point *reduced, Point *original)
{
    spread(presolve->kept_n, presolve->kept_col, reduced->x, presolve->n, original->x);
    spread_multipliers(presolve, reduced, original);
}

void undo_step(const Presolve *presolve, size_t s, Point *point)
{
    Terms terms = terms_of(presolve, s);
    undo_values(&presolve->steps[s], terms, false, point->x);
    undo_multipliers(&presolve->steps[s], terms, presolve->m, point->x, point->y, point->z);
}

void presolve_restore_point(const Presolve *presolve, const Point *reduced, Point *original)
{
    spread_point(presolve, reduced, original);
    for (size_t s = presolve->step_count; s-- > 0;)
        undo_step(presolve, s, original);
}

void presolve_restore_farkas(const Presolve *presolve, const Point *reduced, Point *original)
{
    spread_multipliers(presolve, reduced, original);
    for (size_t s = presolve->step_count; s-- > 0;)
        undo_multipliers(&presolve->steps[s], terms_of(presolve, s), presolve->m, NULL, original->y,
                         original->z);
}

static void restore(const Presolve *presolve, bool ray, const double *reduced, double *original)
{
    spread(presolve->kept_n, presolve->kept_col, reduced, presolve->n, original);
    for (size_t s = presolve->step_count; s-- > 0;)
        undo_values(&presolve->steps[s], terms_of(presolve, s), ray, original);
}

void presolve_restore_direction(const Presolve *presolve, const double *reduced, double *original)
{
    restore(presolve, true, reduced, original);
}

void presolve_restore_values(const Presolve *presolve, const double *reduced, double *original)
{
    restore(presolve, false, reduced, original);
}
