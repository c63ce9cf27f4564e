/* The steps that run the simplex method: its log, its budget, and the check of its results. */
#include "core/driver/actions.h"

#include "core/driver/methods.h"
#include "core/driver/pivoting.h"
#include "core/methods/pdhg/pdhg.h"
#include "core/run/offer.h"

#include <stdlib.h>

static const struct {
    /* The trial's IPM work counts as no more than so many steps of pdhg, which has its turn next. */
    double trial_steps;
    /* A cheap crossover may take this much more of the IPM work for each iteration that led to its start; or
     * after pdhg, this fraction of the work of its steps. */
    double per_iteration, after_pdhg;
    double slow_end; /* more again, where it spares the method a slow end */
} BUDGET = {.trial_steps = 4000.0, .per_iteration = 0.01, .after_pdhg = 0.4, .slow_end = 1.0};

/* Only then does the method pause on a large LP. */
static bool ends_slowly(const Run *run, const PlanStep *step)
{
    return step->when == IF_PAUSED && !hybrid_is_small(run->attached.prepared->kkt);
}

static Budget budget_of(const Run *run, const PlanStep *step, const Problem *problem)
{
    Budget budget = step->budget;
    double iterations = (double)run->counter.iterations;
    if (step->when == IF_LARGE)
        budget.most = BUDGET.trial_steps * pdhg_step_cost(problem);
    else if (step->when == IF_NO_CHEAP_VERTEX &&
             method_named(run->incumbent.solution.method)->factors_nothing)
        budget = (Budget){.fraction = BUDGET.after_pdhg, .most = iterations * run->counter.iteration_cost};
    else if (step->when == IF_NO_CHEAP_VERTEX || step->when == IF_PAUSED)
        budget.fraction +=
            BUDGET.per_iteration * iterations + (ends_slowly(run, step) ? BUDGET.slow_end : 0.0);
    return budget;
}

/* The scratch point is for a presolved problem, and else NULL. */
static Error check_ray(const Pivoting *pivoting, Ending ending, Point *scratch)
{
    const Task *task = &pivoting->task;
    Run *run = task->run;
    Point *point = scratch ? scratch : &run->trial;
    double *ray = scratch ? scratch->z : run->trial_ray;
    point_clear(point);
    Error error = ending == ENDING_INFEASIBLE ? simplex_get_farkas_ray(pivoting->simplex, point->y)
                                              : simplex_get_descent_ray(pivoting->simplex, point->x, ray);
    if (error)
        return error;
    if (ending == ENDING_INFEASIBLE && task->presolved)
        offer_farkas_ray(task, point->y);
    else if (ending == ENDING_INFEASIBLE)
        run_check_farkas_ray(run);
    else if (task->presolved)
        offer_unbounded(task, point->x, ray);
    else if (run_check_descent_ray(run))
        run_check_unbounded(run, run->incumbent.descent, false);
    return ERROR_NONE;
}

/* Pivots to an optimal basis, or until a limit or a ray that holds. A ray that fails is taken for rounding.
 */
static MethodResult optimize(Pivoting *pivoting, Point *scratch)
{
    Run *run = pivoting->task.run;
    for (;;) {
        MethodResult result = pivoting_run(pivoting);
        if (result.ending != ENDING_INFEASIBLE && result.ending != ENDING_UNBOUNDED)
            return result;
        if (!run_is_solved(run)) {
            result.error = check_ray(pivoting, result.ending, scratch);
            pivoting_count_check(pivoting);
        }
        if (result.error || run_attempt_is_over(run))
            return result;
        simplex_reject_ray(pivoting->simplex);
    }
}

static bool has_vertex(MethodResult result)
{
    return result.ending == ENDING_CONVERGED || result.ending == ENDING_STALLED;
}

/* Whether the point that a limit has stopped at may be the best one to report. */
static bool reports_point(const Pivoting *pivoting, MethodResult result)
{
    const Run *run = pivoting->task.run;
    return result.ending == ENDING_LIMIT && !run_is_solved(run) &&
           (pivoting->task.budget.fraction == 0.0 || run_is_over(run));
}

/* Leaves *found true if basis[n + m] is one of the whole model, to go on from. Its point is then the trial.
 */
static Error solve_presolved(Pivoting *pivoting, signed char *basis, bool *found)
{
    const Task *task = &pivoting->task;
    Run *run = task->run;
    Prepared *prepared = run->attached.prepared;
    Arena arena = task_arena(task);
    Point point = point_in(&arena, task->problem->m, task->problem->n);
    signed char *status = arena_unset(&arena, (size_t)task->problem->n + task->problem->m, 1);
    Error error = arena.failed
                      ? ERROR_MEMORY
                      : simplex_new(task->problem, NULL, task->resources.deadline, &pivoting->simplex);
    if (!error)
        error = pivoting_begin(pivoting, task->start);
    MethodResult result = error ? (MethodResult){ENDING_FAILED, .error = error} : optimize(pivoting, &point);
    pivoting_end(pivoting, result);
    *found = has_vertex(result);
    error = *found || reports_point(pivoting, result) ? simplex_get_point(pivoting->simplex, &point)
                                                      : result.error;
    if (!error && *found) {
        simplex_get_basis(pivoting->simplex, status);
        error = prepared_restore_basis(prepared, run->original, &point, status, &run->trial, basis);
    } else if (!error && reports_point(pivoting, result)) {
        offer_estimate(task, &point, 1.0);
    }
    simplex_free(pivoting->simplex);
    arena_free(&arena);
    return error;
}

/* The object of the last solve, brought up to date, if the step starts from a basis. Else a new one. */
static Error model_object(Driver *driver, const Task *task, bool reuses)
{
    Cache *cache = driver->cache;
    const Run *run = &driver->run;
    bool scaled = task->settings->scaling;
    if (!reuses || scaled != cache->simplex_is_scaled)
        cache_drop_simplex(cache);
    cache->simplex_is_scaled = scaled;
    Error error = ERROR_NONE;
    if (!cache->simplex) {
        const Scaling *scaling = task->scaling ? task->scaling : &run->units.scaling;
        error =
            simplex_new(run->original, scaled ? scaling : NULL, task->resources.deadline, &cache->simplex);
    } else if (cache->origin) {
        error = simplex_reshape(&cache->simplex, run->original, cache->origin);
    } else {
        simplex_set_vectors(cache->simplex, run->original);
    }
    free(cache->origin);
    cache->origin = NULL;
    return error;
}

/* `basis` may be NULL, and may be `status`, which is scratch. */
static Error solve_model(Driver *driver, Pivoting *pivoting, const signed char *basis, signed char *status)
{
    Run *run = &driver->run;
    const Task *task = &pivoting->task;
    Error error = model_object(driver, task, basis && basis == driver->basis);
    pivoting->simplex = driver->cache->simplex;
    if (task->start)
        scaling_undo(task->scaling, task->start, &run->trial);
    if (!error && basis)
        simplex_set_basis(pivoting->simplex, basis);
    if (!error) {
        error = pivoting_begin(pivoting, task->start ? &run->trial : NULL);
        simplex_tighten(pivoting->simplex);
    }
    MethodResult result = {ENDING_FAILED, .error = error};
    bool holds = false;
    for (bool again = !error; again;) {
        result = optimize(pivoting, NULL);
        bool checks = has_vertex(result) || reports_point(pivoting, result);
        error = checks ? simplex_get_point(pivoting->simplex, &run->trial) : result.error;
        holds = !error && checks && run_check_solution(run).holds;
        again =
            !error && !holds && has_vertex(result) && !run_attempt_is_over(run) && pivoting_tighten(pivoting);
    }
    pivoting_end(pivoting, result);
    if (holds && has_vertex(result)) {
        simplex_get_basis(pivoting->simplex, status);
        error = incumbent_set_basis(&run->incumbent, status);
    }
    if (error || (!run->incumbent.solution.basis && !run_is_over(run)))
        cache_drop_simplex(driver->cache);
    return error;
}

/* The vertex replaces the best point. It needs a check of its own only if this is cut short. */
static Error finish_on_model(Driver *driver, signed char *basis)
{
    Run *run = &driver->run;
    run_forget_candidate(run);
    driver_attach(driver, ON_MODEL);
    Error error =
        solve_model(driver, &(Pivoting){driver->step, run_task(run), .is_postsolve = true}, basis, basis);
    if (error && !run_is_solved(run))
        run_check_solution(run);
    return error;
}

Error simplex_step_run(const Task *task)
{
    Driver *driver = driver_of(task);
    const PlanStep *step = driver->step;
    Run *run = &driver->run;
    if (!run_units(run))
        return ERROR_NONE;
    Pivoting pivoting = {step, *task, .is_postsolve = false};
    pivoting.task.budget = budget_of(run, step, task->problem);
    if (driver->solves_once && (step->from == FROM_SOLUTION || ends_slowly(run, step)))
        prepared_release(run->attached.prepared);
    signed char *basis = malloc((size_t)run->original->n + run->original->m + 1);
    if (!basis)
        return ERROR_MEMORY;
    bool found = false;
    Error error = task->presolved ? solve_presolved(&pivoting, basis, &found)
                                  : solve_model(driver, &pivoting,
                                                step->from == FROM_BASIS ? driver->basis : NULL, basis);
    if (!error && found)
        error = finish_on_model(driver, basis);
    free(basis);
    if (step->from == FROM_BASIS && step->limits == LIMIT_TRIAL && !run_is_solved(run) && !run_is_over(run))
        observer_note(task->observer, NOTE_INFO,
                      "The basis did not lead to a solution within its budget; starting afresh");
    return error;
}

Error simplex_step_ranges(const Task *task)
{
    Driver *driver = driver_of(task);
    Run *run = &driver->run;
    double *ranges = malloc((2 * ((size_t)run->original->n + run->original->m) + 1) * sizeof *ranges);
    Error error = ranges ? simplex_get_ranges(driver->cache->simplex, ranges) : ERROR_MEMORY;
    if (error) {
        free(ranges);
        cache_drop_simplex(driver->cache);
        return error;
    }
    run->incumbent.solution.ranges = ranges;
    run->attempt.result.ending = ENDING_CONVERGED;
    return ERROR_NONE;
}
