/* The plan in words. */
#include "core/driver/steps.h"

static const char *const ORIGINS[] = {
    [FROM_SCRATCH] = "",
    [FROM_START] = " from the start",
    [FROM_BASIS] = " from the basis",
    [FROM_BEST] = " from the best point",
    [FROM_SOLUTION] = " from the solution",
};

static const char *const CONDITIONS[] = {
    [IF_UNSOLVED] = "if unsolved",
    [IF_FEW_ROWS] = "if few rows remain after presolve",
    [IF_LARGE] = "if large after presolve",
    [IF_EXPENSIVE_FACTOR] = "if the factor is expensive",
    [IF_HAS_POINT] = "if unsolved, with a point",
    [IF_PAUSED] = "if paused near a solution",
    [IF_HAS_PAUSED] = "if unsolved after that",
    [IF_NEAR] = "if stalled near a solution",
    [IF_STALLED] = "if stalled",
    [IF_STALLED_PRESOLVED] = "if stalled after presolve",
    [IF_NO_ROOM] = "if the factor does not fit",
    [IF_ALL_STALLED] = "if unsolved",
    [IF_ANY] = "in any case",
    [IF_X_UNCERTAIN] = "if x is less accurate than the measures",
    [IF_NO_VERTEX] = "if solved without an active set",
    [IF_NO_CHEAP_VERTEX] = "if solved without an active set",
    [IF_VERTEX] = "if solved at a vertex",
};

void plan_log(const Plan *plan, const Settings *settings, const Observer *observer)
{
    for (int k = 0; k < plan->count && observer_wants(observer, NOTE_DETAIL); k++) {
        const PlanStep *step = &plan->steps[k];
        observer_note(observer, NOTE_DETAIL, "Plan    %2d %s%s%s%s, %s", k + 1, step_name(step, settings),
                      ORIGINS[step->from], step->form == ON_EXTENDED ? " in extended precision" : "",
                      step->budget.fraction > 0.0 ? " within a budget" : "", CONDITIONS[step->when]);
    }
}
