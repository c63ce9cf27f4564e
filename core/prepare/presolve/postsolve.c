/* The steps of presolve in reverse. A direction goes back like values, with all constants zero; a Farkas ray
 * like multipliers, with no objective. */
#include "core/prepare/presolve/reducer.h"

typedef struct {
    const Term *begin, *end;
} Terms;

static Terms terms_of(const Presolve *presolve, size_t s)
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
static double share(double rest, double a, Range sides, Range bounds)
{
    Range room = range_over((Range){sides.lo - rest, sides.up - rest}, a);
    return clamp(clamp(0.0, room.lo, room.up), bounds.lo, bounds.up);
}

static void undo_values(const Step *step, Terms terms, bool ray, double *x)
{
    Sum rest = {0};
    switch (step->kind) {
    case STEP_FIX:
        x[step->j] = ray ? 0.0 : step->value;
        break;
    case STEP_SINGLETON_COLUMN:
        for (const Term *term = terms.begin; term < terms.end; term++)
            sum_add(&rest, term->value * x[term->index]);
        x[step->j] = share(sum_value(rest), step->a, cone_if(ray, step->sides), cone_if(ray, step->bounds));
        break;
    case STEP_DOUBLETON:
        x[step->j] = (ray ? 0.0 : step->value) + step->ratio * x[step->k];
        break;
    case STEP_SUBSTITUTION:
        rest.high = ray ? 0.0 : -step->value;
        for (const Term *term = terms.begin + step->k; term < terms.end; term++)
            sum_add(&rest, term->value * x[term->index]);
        x[step->j] = (0.0 - sum_value(rest)) / step->a;
        break;
    case STEP_PARALLEL_COLUMN:
        x[step->j] = share(x[step->k], -step->a, cone_if(ray, step->sides), cone_if(ray, step->bounds));
        x[step->k] -= step->a * x[step->j];
        break;
    default:
        break;
    }
}

/* c + Qx - A'y for the step's column; without x, -A'y. */
static double reduced_cost(const Step *step, Terms terms, Index m, const double *x, const double *y)
{
    Sum cost = {x ? step->cost : 0.0, 0.0};
    for (const Term *term = terms.begin; term < terms.end; term++)
        if (term->index < m)
            sum_add(&cost, -term->value * y[term->index]);
        else if (x)
            sum_add(&cost, term->value * x[term->index - m]);
    return sum_value(cost);
}

/* Takes a multiplier that points at a side which the step gave. */
static double take_back(const Step *step, double *multiplier)
{
    double taken = (*multiplier > 0.0 ? step->gave_lo : step->gave_up) ? *multiplier : 0.0;
    *multiplier -= taken;
    return taken;
}

/* The least multiplier of a forcing row that gives each of its columns the sign of its bound. */
static void undo_forcing(const Step *step, Terms terms, double *y, double *z)
{
    double size = 0.0;
    for (const Term *term = terms.begin; term < terms.end; term++)
        size = larger(step->a * z[term->index] / term->value, size);
    y[step->i] = step->a * size;
    for (const Term *term = terms.begin; term < terms.end; term++) {
        double left = z[term->index] - term->value * y[step->i];
        z[term->index] = left * step->a * term->value > 0.0 ? 0.0 : left;
    }
}

static void undo_multipliers(const Step *step, Terms terms, Index m, const double *x, double *y, double *z)
{
    switch (step->kind) {
    case STEP_FIX:
        z[step->j] = reduced_cost(step, terms, m, x, y);
        break;
    case STEP_SINGLETON_ROW:
        y[step->i] = take_back(step, &z[step->j]) / step->a;
        break;
    case STEP_FORCING_ROW:
        undo_forcing(step, terms, y, z);
        break;
    case STEP_PARALLEL_ROW:
        y[step->i] = take_back(step, &y[step->k]) / step->a;
        break;
    case STEP_SINGLETON_COLUMN:
        z[step->j] = -step->a * y[step->i];
        y[step->i] += x ? step->cost / step->a : 0.0;
        break;
    case STEP_DOUBLETON:
        z[step->j] = take_back(step, &z[step->k]) / step->ratio;
        y[step->i] = (reduced_cost(step, terms, m, x, y) - z[step->j]) / step->a;
        break;
    case STEP_PARALLEL_COLUMN:
        z[step->j] = step->a * z[step->k];
        break;
    case STEP_SUBSTITUTION:
        y[step->i] = reduced_cost(step, (Terms){terms.begin, terms.begin + step->k}, m, x, y) / step->a;
        break;
    }
}

static void spread(int count, const int *kept, const double *reduced, int size, double *original)
{
    vector_fill(size, original, 0.0);
    for (int k = 0; k < count; k++)
        original[kept[k]] = reduced[k];
}

static void restore(const Presolve *presolve, const Point *reduced, double *x, Point *original)
{
    spread(presolve->kept_m, presolve->kept_row, reduced->y, presolve->m, original->y);
    spread(presolve->kept_n, presolve->kept_col, reduced->z, presolve->n, original->z);
    for (size_t s = presolve->step_count; s-- > 0;) {
        if (x)
            undo_values(&presolve->steps[s], terms_of(presolve, s), false, x);
        undo_multipliers(&presolve->steps[s], terms_of(presolve, s), presolve->m, x, original->y,
                         original->z);
    }
}

void presolve_restore_point(const Presolve *presolve, const Point *reduced, Point *original)
{
    spread(presolve->kept_n, presolve->kept_col, reduced->x, presolve->n, original->x);
    restore(presolve, reduced, original->x, original);
}

void presolve_restore_farkas(const Presolve *presolve, const Point *reduced, Point *original)
{
    restore(presolve, reduced, NULL, original);
}

void presolve_restore_direction(const Presolve *presolve, const double *reduced, double *original)
{
    spread(presolve->kept_n, presolve->kept_col, reduced, presolve->n, original);
    for (size_t s = presolve->step_count; s-- > 0;)
        undo_values(&presolve->steps[s], terms_of(presolve, s), true, original);
}

void presolve_reduce_point(const Presolve *presolve, Point *original, Point *reduced)
{
    double *x = original->x, *y = original->y, *z = original->z;
    for (size_t s = 0; s < presolve->step_count; s++) {
        const Step *step = &presolve->steps[s];
        if (step->kind == STEP_SINGLETON_ROW)
            z[step->j] += step->a * y[step->i];
        else if (step->kind == STEP_PARALLEL_ROW)
            y[step->k] += step->a * y[step->i];
        else if (step->kind == STEP_SINGLETON_COLUMN)
            y[step->i] -= step->cost / step->a;
        else if (step->kind == STEP_DOUBLETON)
            z[step->k] += step->ratio * z[step->j];
        else if (step->kind == STEP_PARALLEL_COLUMN)
            x[step->k] += step->a * x[step->j];
    }
    for (Index i = 0; i < presolve->kept_m; i++)
        reduced->y[i] = y[presolve->kept_row[i]];
    for (Index j = 0; j < presolve->kept_n; j++) {
        reduced->x[j] = x[presolve->kept_col[j]];
        reduced->z[j] = z[presolve->kept_col[j]];
    }
}
