#include "core/methods/active_set/crossover.h"

#include "core/methods/active_set/active_set.h"
#include "core/run/offer.h"
#include "core/run/stage.h"

enum {
    MAX_ROUNDS = 10
};

/* Puts columns exactly on their sides, and gives every multiplier the sign of its side, or zero. */
static Error offer(ActiveSet *set)
{
    const Problem *problem = set->problem;
    Point *point = &set->point;
    Index n = problem->n;
    for (Index k = 0; k < n + problem->m; k++) {
        double lo = problem_lower(problem, k), up = problem_upper(problem, k);
        double *multiplier = point_multiplier_at(point, k);
        if (k < n && set->side[k] == SIDE_BETWEEN)
            set->side[k] = (signed char)(point->x[k] <= lo   ? SIDE_LOWER
                                         : point->x[k] >= up ? SIDE_UPPER
                                                             : SIDE_BETWEEN);
        if (k < n && set->side[k] != SIDE_BETWEEN)
            point->x[k] = set->side[k] == SIDE_LOWER ? lo : up;
        if (lo < up && set->side[k] * *multiplier >= 0.0)
            *multiplier = 0.0;
    }
    return offer_solution(set->task, point).accepted ? offer_sides(set->task, set->side) : ERROR_NONE;
}

static Error settle_sides(ActiveSet *set)
{
    Error error = ERROR_NONE;
    for (int round = 0; !error && round < MAX_ROUNDS && stage_next_iteration(set->task); round++) {
        error = active_set_solve(set);
        if (!error && active_set_update(set) == 0)
            return offer(set);
    }
    return error;
}

Error crossover_run(const Task *task)
{
    stage_begin(task, &(Stage){NULL, MAX_ROUNDS, NULL});
    ActiveSet set;
    Error error = active_set_init(&set, task, NULL);
    if (!error) {
        active_set_guess(&set, task->start);
        error = settle_sides(&set);
    }
    active_set_free(&set);
    return error;
}
