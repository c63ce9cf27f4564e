#include "core/model/pairs.h"

#include <math.h>

/* Counts the pairs of entries begin .. end - 1, and lists them once there is room. */
static void add_entries(Pairs *pairs, const Problem *problem, double sign, Index begin, Index end)
{
    for (Index k = begin; k < end; k++) {
        double lo = problem_lower(problem, k), up = problem_upper(problem, k);
        double side = sign > 0.0 ? lo : -up;
        if (lo == up || !isfinite(side))
            continue;
        if (pairs->entry && pairs->side) {
            pairs->entry[pairs->count] = k;
            pairs->side[pairs->count] = side;
        }
        pairs->count++;
    }
}

static PairGroup add_group(Pairs *pairs, const Problem *problem, double sign)
{
    PairGroup group = {.begin = pairs->count, .sign = sign};
    add_entries(pairs, problem, sign, 0, problem->n);
    group.rows = pairs->count;
    add_entries(pairs, problem, sign, problem->n, problem->n + problem->m);
    group.end = pairs->count;
    return group;
}

Pairs pairs_list(const Problem *problem, Arena *arena)
{
    Pairs counted = {0};
    add_group(&counted, problem, 1.0);
    add_group(&counted, problem, -1.0);
    Pairs pairs = {.entry = arena_unset(arena, counted.count, sizeof(Index)),
                   .side = arena_unset(arena, counted.count, sizeof(double))};
    pairs.lower = add_group(&pairs, problem, 1.0);
    pairs.upper = add_group(&pairs, problem, -1.0);
    return pairs;
}
