#include "core/methods/simplex/rays.h"

#include "core/methods/simplex/refine.h"
#include "core/run/offer.h"

bool offer_infeasible_row(Tableau *t, Index position, double excess)
{
    if (offer_was_accepted(t->task))
        return false;
    Arena arena = {0};
    double *y = arena_doubles(&arena, t->m), *cost = arena_doubles(&arena, t->total);
    bool holds = false;
    if (arena.failed) {
        t->error = ERROR_MEMORY;
    } else {
        double sign = cost[t->lu.column[position]] = copysign(1.0, excess);
        for (Index at = 0; at < t->rho.count; at++)
            y[t->rho.index[at]] = sign * t->rho.value[t->rho.index[at]];
        refine_duals(t, cost, y);
        holds = offer_farkas_ray(t->task, y);
        t->work += 20.0 * tableau_pass_work(t);
    }
    arena_free(&arena);
    return holds;
}

bool offer_endless_column(Tableau *t, Index k, double direction)
{
    if (offer_was_accepted(t->task))
        return false;
    Arena arena = {0};
    double *ray = arena_doubles(&arena, t->total), *values = arena_doubles(&arena, t->total);
    Dot *rows = arena_unset(&arena, t->m, sizeof *rows);
    bool holds = false;
    if (arena.failed) {
        t->error = ERROR_MEMORY;
    } else {
        ray[k] = direction;
        for (Index at = 0; at < t->column.count; at++)
            ray[t->lu.column[t->column.index[at]]] = -direction * t->column.value[t->column.index[at]];
        refine_values(t, ray, rows);
        for (Index j = 0; j < t->total; j++) {
            double value = tableau_value(t, j);
            values[j] = t->position[j] >= 0
                            ? value
                            : clamp(value, problem_lower(t->problem, j), problem_upper(t->problem, j));
        }
        refine_values(t, values, rows);
        holds = offer_unbounded(t->task, values, ray);
        t->work += 20.0 * tableau_pass_work(t);
    }
    arena_free(&arena);
    return holds;
}
