#include "core/driver/solve.h"

#include "core/driver/methods.h"
#include "core/driver/policy.h"

#include <math.h>

/* An unknown value becomes the point of its bounds nearest zero; an unknown multiplier, zero. */
static Error complete_start(const Problem *problem, const Point *given, Point *start)
{
    Error error = point_init(start, problem->m, problem->n);
    for (Index j = 0; !error && j < problem->n; j++) {
        start->x[j] = isnan(given->x[j]) ? clamp(0.0, problem->col_lo[j], problem->col_up[j]) : given->x[j];
        start->z[j] = isnan(given->z[j]) ? 0.0 : given->z[j];
    }
    for (Index i = 0; !error && i < problem->m; i++)
        start->y[i] = isnan(given->y[i]) ? 0.0 : given->y[i];
    return error;
}

/* After an error the problem counts as convex. If that was the deadline, the run finds it too. */
static Error classify(const SolveRequest *request, Convexity *convexity)
{
    Cache *cache = request->cache;
    const Settings *settings = request->settings;
    Convexity found = CONVEX;
    if (cache && cache->knows_convexity) {
        found = cache->convexity;
    } else {
        Error error = convexity_test(request->problem, request->resources, &found);
        if (error)
            return error;
    }
    if (cache) {
        cache->convexity = found;
        cache->knows_convexity = true;
    }
    /* Whoever accepts a local solution has no need of the allowance. */
    bool local = settings->nonconvex && method_named(settings->method)->local;
    *convexity = found != CONVEX && local ? NOT_CONVEX : found;
    if (*convexity != CONVEX && *convexity != NOT_CONVEX)
        observer_note(request->observer, NOTE_WARNING,
                      "the objective is convex only up to rounding: Q has a slightly negative eigenvalue");
    return ERROR_NONE;
}

void solve(const SolveRequest *request, Solution *solution)
{
    Cache *cache = request->cache;
    RunSetup setup = {.problem = request->problem,
                      .convexity = CONVEX,
                      .settings = request->settings,
                      .basis = request->basis,
                      .observer = request->observer,
                      .resources = request->resources,
                      .store = cache ? &cache->workspaces : NULL,
                      .scaling = cache ? &cache->equilibration : NULL};
    bool crossed = problem_find_crossed_sides(request->problem) >= 0;
    Error classified = crossed ? ERROR_NONE : classify(request, &setup.convexity);
    Point start = {0};
    Error completed =
        request->start && !crossed ? complete_start(request->problem, request->start, &start) : ERROR_NONE;
    setup.start = start.x ? &start : NULL;

    Run run;
    run_open(&run, &setup);
    run_fail(&run, classified);
    run_fail(&run, completed);
    policy_run(&run, cache);
    run_close(&run, solution);
    point_free(&start);
    /* A solve that needed no method has not shown which workspaces are still of use. */
    if (cache && solution->iterations > 0)
        arena_store_trim(&cache->workspaces);
}
