#include "core/driver/ahead.h"

#include <stdatomic.h>

/* A slice adds this fraction to the work. */
static const double GROWTH = 0.1;

typedef struct {
    Ahead *ahead;
    AheadFrom at;
    TeamJob other;
    atomic_bool other_is_done;
} Race;

double ahead_slice_work(double work, double least_slice)
{
    return larger(GROWTH * work, least_slice);
}

static void run_other(void *context)
{
    Race *race = context;
    race->other.work(race->other.context);
    race->other_is_done = true;
}

static void run_slices(void *context)
{
    Race *race = context;
    Ahead *ahead = race->ahead;
    AheadFrom at = race->at;
    while (!race->other_is_done && ahead->count < MAX_SLICES_AHEAD && at.pivots_left > 0) {
        double end = at.work + ahead_slice_work(at.work, at.least_slice);
        MethodResult result = simplex_solve(at.simplex, (Limits){at.pivots_left, end - at.work, INFINITY});
        ahead->slice[ahead->count++] =
            (Slice){result, result.error ? 0 : simplex_count_infeasible(at.simplex)};
        at.work += result.work;
        at.pivots_left -= result.iterations;
        if (result.ending != ENDING_LIMIT || at.work < end)
            return;
    }
}

void ahead_run(Ahead *ahead, AheadFrom from, Team *team, TeamJob other)
{
    Race race = {ahead, from, other, false};
    team_both(team, (TeamJob){run_other, &race}, (TeamJob){run_slices, &race});
}
