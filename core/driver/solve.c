#include "core/driver/solve.h"

#include "core/driver/methods.h"
#include "core/driver/steps.h"

#include <math.h>
#include <string.h>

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
static Error classify(const SolveRequest *request, Cache *cache, Convexity *convexity)
{
    const Settings *settings = request->settings;
    Error error = cache->knows_convexity
                      ? ERROR_NONE
                      : convexity_test(request->problem, request->resources, &cache->convexity);
    if (error)
        return error == ERROR_PIVOT ? ERROR_NONE : error;
    cache->knows_convexity = true;
    Convexity found = cache->convexity;
    /* Whoever accepts a local solution has no need of the allowance. */
    bool local = settings->nonconvex && method_named(settings->method)->local;
    *convexity = found != CONVEX && local ? NOT_CONVEX : found;
    if (*convexity == NEARLY_CONVEX)
        observer_note(request->observer, NOTE_WARNING,
                      "the objective is convex only up to rounding: Q has a slightly negative eigenvalue");
    return ERROR_NONE;
}

/* Whether the solve goes on after this error of a step: a later one needs no factor, or nobody asked for it.
 */
static bool survives(const Plan *plan, const PlanStep *step, Error error)
{
    bool has_way_out = false;
    for (int k = 0; k < plan->count; k++)
        has_way_out |= plan->steps[k].when == IF_NO_ROOM && &plan->steps[k] != step;
    return error == ERROR_MEMORY ? step->is_optional : has_way_out;
}

/* The one loop. Each step offers what it finds to the run, which carries it back to the model, has it
 * checked, and keeps the best. */
static void run_plan(Driver *driver, const Plan *plan)
{
    Run *run = &driver->run;
    for (const PlanStep *step = plan->steps; step < plan->steps + plan->count; step++) {
        if (!step_is_due(driver, step))
            continue;
        if (run_is_over(run))
            break;
        bool ran;
        driver->step = step;
        run_begin_attempt(run, step->limits);
        MethodResult result = run_end_attempt(run, step_run(driver, &ran));
        if (result.error && !survives(plan, step, result.error))
            run_fail(run, result.error);
        if (ran || result.error)
            driver->records[driver->record_count++] =
                (StepRecord){step_name(step, run->setup.settings), step->is_fallback, result};
    }
}

/* Gives a vertex its sides if they are asked for, and says what a solution lacks. */
static void conclude(Run *run)
{
    const Settings *settings = run->setup.settings;
    const Solution *solution = &run->incumbent.solution;
    const Observer *observer = run->setup.observer;
    if (!problem_is_linear(run->original)) {
        if (settings->crossover && !solution->side)
            observer_note(
                observer, NOTE_WARNING,
                "the crossover did not finish; the solution is optimal, but not exactly complementary");
        if (settings->basis || settings->ranges)
            observer_note(observer, NOTE_WARNING, "the objective is quadratic, and only an LP has %s",
                          settings->ranges ? "ranges" : "a basis");
    } else if (!solution->basis && settings_need_vertex(settings)) {
        observer_note(observer, NOTE_WARNING,
                      "the crossover did not finish; the solution is optimal, but not a vertex");
    } else if (!solution->basis) {
        observer_note(observer, NOTE_INFO,
                      "The solution is not a vertex; --crossover finds one, and its basis");
    } else {
        if (settings->crossover)
            run_fail(run, incumbent_set_sides(&run->incumbent, solution->basis));
        if (settings->ranges && !solution->ranges)
            observer_note(observer, NOTE_WARNING, "there are no ranges: the search was cut short");
    }
}

void solve(const SolveRequest *request, Solution *solution)
{
    const Problem *problem = request->problem;
    Cache own = {0}, *cache = request->cache ? request->cache : &own;
    RunSetup setup = {.problem = problem,
                      .convexity = CONVEX,
                      .settings = request->settings,
                      .observer = request->observer,
                      .resources = request->resources,
                      .store = request->cache ? &cache->workspaces : NULL,
                      .scaling = request->cache ? &cache->equilibration : NULL};
    bool crossed = problem_find_crossed_sides(problem) >= 0;
    Error classified = crossed ? ERROR_NONE : classify(request, cache, &setup.convexity);
    Point start = {0};
    Error completed =
        request->start && !crossed ? complete_start(problem, request->start, &start) : ERROR_NONE;
    setup.start = start.x ? &start : NULL;

    Driver driver = {
        .basis = request->basis, .cache = cache, .solves_once = !request->cache, .paused_at = -1};
    Run *run = &driver.run;
    run_open(run, &setup);
    run_fail(run, classified);
    run_fail(run, completed);
    Features features = {.rows = problem->m,
                         .columns = problem->n,
                         .q_entries = sparse_count(&problem->q),
                         .linear = problem_is_linear(problem),
                         .convex = run_is_convex(run),
                         .only_nearly_convex = setup.convexity == NEARLY_CONVEX,
                         .has_start = setup.start,
                         .has_basis = request->basis,
                         .is_resolve = cache->has_solved};
    Plan plan = plan_make(&features, request->settings);
    plan_log(&plan, request->settings, request->observer);
    if (plan.refusal[0])
        run_refuse(run, plan.refusal);
    run_plan(&driver, &plan);
    if (run_is_solved(run) && !run->failure)
        conclude(run);
    driver_attach(&driver, ON_MODEL);
    run_close(run, solution);
    memcpy(solution->steps, driver.records, driver.record_count * sizeof *driver.records);
    solution->step_count = driver.record_count;

    point_free(&start);
    cache->has_solved = true;
    /* A solve that needed no method has not shown which workspaces are still of use. */
    if (solution->iterations > 0)
        arena_store_trim(&cache->workspaces);
    if (!request->cache)
        cache_free(&own);
}
