#include "core/model/restriction.h"

Problem restriction_new(const Problem *problem, Arena *arena)
{
    Problem restricted = *problem;
    restricted.col_lo = arena_unset(arena, problem->n, sizeof(double));
    restricted.col_up = arena_unset(arena, problem->n, sizeof(double));
    restricted.row_lo = arena_unset(arena, problem->m, sizeof(double));
    restricted.row_up = arena_unset(arena, problem->m, sizeof(double));
    return restricted;
}

static void take_sides(Problem *restricted, const Problem *problem)
{
    vector_copy(problem->n, restricted->col_lo, problem->col_lo);
    vector_copy(problem->n, restricted->col_up, problem->col_up);
    vector_copy(problem->m, restricted->row_lo, problem->row_lo);
    vector_copy(problem->m, restricted->row_up, problem->row_up);
}

static void free_row(Problem *problem, Index i)
{
    problem->row_lo[i] = -INFINITY;
    problem->row_up[i] = INFINITY;
}

static void fix(Problem *problem, Index j, double value)
{
    problem->col_lo[j] = larger(value, problem->col_lo[j]);
    problem->col_up[j] = smaller(value, problem->col_up[j]);
}

void restriction_relax(Problem *restricted, const Problem *problem, const Discrete *discrete)
{
    take_sides(restricted, problem);
    for (Index j = 0; j < problem->n; j++)
        if (discrete_type(discrete, j) & COLUMN_SEMI)
            bounds_admit_zero(&restricted->col_lo[j], &restricted->col_up[j]);
    for (Index k = 0; k < discrete->indicator_count; k++)
        free_row(restricted, discrete->indicators[k].row);
}

static double size_of(const double *x, const double *ray, Index j)
{
    return fabs(x[j]) + (ray && ray[j] != 0.0 ? 1e100 : 0.0);
}

static void fix_set(Problem *restricted, const SetMember *members, OrderedSet set, const double *x,
                    const double *ray)
{
    Index first = 0;
    double largest = 0.0;
    for (Index k = 0; k + set.order <= set.count; k++) {
        double size = size_of(x, ray, members[k].column) +
                      (set.order == 2 ? size_of(x, ray, members[k + 1].column) : 0.0);
        bool has_more = set.order == 2 && size_of(x, ray, members[k + 1].column) > 0.0 &&
                        size_of(x, ray, members[k].column) > 0.0;
        first = size > largest || (size == largest && has_more) ? k : first;
        largest = larger(size, largest);
    }
    for (Index k = 0; k < set.count; k++)
        if (k < first || k >= first + set.order || size_of(x, ray, members[k].column) == 0.0)
            fix(restricted, members[k].column, 0.0);
}

void restriction_fix(Problem *restricted, const Problem *problem, const Discrete *discrete, const double *x,
                     const double *ray)
{
    take_sides(restricted, problem);
    for (Index j = 0; discrete->type && j < problem->n; j++) {
        double *lo = &restricted->col_lo[j], *up = &restricted->col_up[j];
        bool is_off =
            discrete->type[j] & COLUMN_SEMI && (*lo > *up || fabs(x[j]) < larger(*lo - x[j], x[j] - *up));
        if (is_off && ray && ray[j] != 0.0)
            bounds_admit_zero(lo, up);
        else if (is_off)
            *lo = *up = 0.0;
        else if (discrete->type[j] & COLUMN_INTEGER && !ray)
            fix(restricted, j, rint(x[j]) + 0.0);
    }
    for (Index s = 0; s < discrete->set_count; s++)
        if (discrete->sets[s].count > 0)
            fix_set(restricted, discrete->members + discrete->sets[s].first, discrete->sets[s], x, ray);
    for (Index k = 0; k < discrete->indicator_count; k++) {
        Indicator indicator = discrete->indicators[k];
        fix(restricted, indicator.column, rint(x[indicator.column]) + 0.0);
        if (rint(x[indicator.column]) != indicator.value)
            free_row(restricted, indicator.row);
    }
}
