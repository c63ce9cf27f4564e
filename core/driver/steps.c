#include "core/driver/steps.h"

#include "core/driver/actions.h"
#include "core/driver/methods.h"
#include "core/methods/entry_points.h"
#include "core/methods/ipm/arc.h"
#include "core/methods/ipm/predictor_corrector.h"
#include "core/methods/pdhg/pdhg.h"
#include "core/run/offer.h"

static const struct {
    /* A point is near a solution if no relative measure is above this. */
    double near_error;
    /* The factor is expensive if the IPM work exceeds both so many steps of pdhg and this work. Fewer steps
     * would not repay setting them up. */
    double expensive_steps, expensive_work;
    /* A cheap crossover that has failed from a pause is tried again only after more iterations than this. */
    int second_crossover;
} THRESHOLDS = {.near_error = 1e-5, .expensive_steps = 800.0, .expensive_work = 1e8, .second_crossover = 3};

static Error check_start(const Task *task)
{
    run_check_start(task->run);
    if (run_is_solved(task->run))
        observer_note(task->observer, NOTE_INFO, "The start is still optimal");
    return ERROR_NONE;
}

static Error run_named(const Task *task)
{
    return method_named(task->settings->method)->run(task);
}

/* Its estimated work is the measure of the next solve's warm start. */
static Error run_hybrid(const Task *task)
{
    Driver *driver = driver_of(task);
    Error error = hybrid_run(task, driver->step->may_pause, &driver->pause);
    if (driver->pause)
        driver->paused_at = task->run->counter.iterations;
    const Kkt *kkt = task->run->attached.prepared->kkt;
    if (kkt)
        driver->cache->ipm_work = ipm_work_with(task->problem, kkt_size(kkt));
    return error;
}

static Error run_far_arc(const Task *task)
{
    Settings settings = *task->settings;
    settings.start_rule = START_RULE_FAR;
    Task from_far = *task;
    from_far.settings = &settings;
    return arc_run(&from_far);
}

static Error settle(const Task *task)
{
    run_settle(task->run);
    return ERROR_NONE;
}

static const struct {
    const char *name;
    MethodRun *run;
} ACTIONS[] = {
    [DO_CHECK_START] = {"check", check_start},
    [DO_WARM_START] = {"warm-start", warm_step_run},
    [DO_NAMED_METHOD] = {NULL, run_named},
    [DO_SIMPLEX] = {"simplex", simplex_step_run},
    [DO_DENSE] = {"dual-active-set", dense_step_run},
    [DO_PDHG] = {"pdhg", pdhg_run},
    [DO_HYBRID] = {"pc", run_hybrid},
    [DO_PC] = {"pc", predictor_corrector_run},
    [DO_FAR_ARC] = {"arc", run_far_arc},
    [DO_LOCAL_SEARCH] = {"local-search", local_search_run},
    [DO_MULTISTART] = {"multistart", multistart_run},
    [DO_POLISH] = {"polish", polish_run},
    [DO_POLISH_X] = {"polish", polish_values_run},
    [DO_CERTIFICATE] = {"certificate", diagnosis_run},
    [DO_SETTLE] = {"last-resort", settle},
    [DO_CROSSOVER] = {"crossover", simplex_step_run},
    [DO_QP_CROSSOVER] = {"crossover", crossover_run},
    [DO_WORKING_SET] = {"working-set", working_set_run},
    [DO_RANGES] = {"ranges", simplex_step_ranges},
};

const char *step_name(const PlanStep *step, const Settings *settings)
{
    return step->action == DO_NAMED_METHOD ? method_named(settings->method)->name
                                           : ACTIONS[step->action].name;
}

/* The warm start has factors of its own, so its failure says nothing of the others. Nor does a lack of memory
 * in an optional step. */
static bool had_no_room(const Driver *driver)
{
    for (const StepRecord *step = driver->records; step < driver->records + driver->record_count; step++)
        if (step->result.error && step->result.error != ERROR_MEMORY &&
            step->name != ACTIONS[DO_WARM_START].name)
            return true;
    return false;
}

/* Whether an analysis has shown that the factor of the attached problem would not fit. */
static bool lacks_room(const Attached *attached)
{
    const Prepared *prepared = attached->prepared;
    return attached->is_too_large ||
           (prepared && prepared->kkt && !prepared->is_allocated && !kkt_fits(prepared->kkt));
}

static bool is_due_if_solved(const Driver *driver, Condition when)
{
    const Run *run = &driver->run;
    const Solution *solution = &run->incumbent.solution;
    bool has_vertex = problem_is_linear(run->original) ? solution->basis : solution->side;
    long least_iterations = driver->paused_at >= 0 ? driver->paused_at + THRESHOLDS.second_crossover : 0;
    if (when == IF_NO_CHEAP_VERTEX)
        return !has_vertex && run->counter.iterations > least_iterations && !had_no_room(driver) &&
               !lacks_room(&run->attached);
    return when == IF_ANY || (when == IF_X_UNCERTAIN && run->incumbent.x_is_uncertain) ||
           when == (has_vertex ? IF_VERTEX : IF_NO_VERTEX);
}

bool step_is_due(const Driver *driver, const PlanStep *step)
{
    const Run *run = &driver->run;
    if (run_is_solved(run))
        return is_due_if_solved(driver, step->when);
    if (step->when == IF_ALL_STALLED)
        return true;
    if (counter_grace_is_over(&run->counter) || (step->may_pause && driver->pause) ||
        had_no_room(driver) != (step->when == IF_NO_ROOM))
        return false;
    bool has_point = driver->form == step->form && run->attached.candidate.state != CANDIDATE_NONE;
    switch (step->when) {
    case IF_HAS_POINT:
        return has_point;
    case IF_PAUSED:
        return driver->pause;
    case IF_HAS_PAUSED:
        return driver->paused_at >= 0;
    case IF_NEAR:
        return has_point &&
               residuals_largest(&run->incumbent.solution.measures.relative) < THRESHOLDS.near_error;
    case IF_STALLED:
        return !run->counter.stage_reached;
    case IF_STALLED_PRESOLVED:
        return !run->counter.stage_reached && driver->presolve_has_reduced;
    default:
        return step->when <= IF_ANY;
    }
}

static Error would_pay(const PlanStep *step, const Task *task, bool *pays)
{
    bool few_rows = task->problem->m <= PLAN_FEW_ROWS;
    *pays = step->when == IF_FEW_ROWS ? few_rows
            : step->when == IF_LARGE  ? !few_rows && task->problem->n + task->problem->m >= PLAN_LARGE
                                      : true;
    if (step->when != IF_EXPENSIVE_FACTOR)
        return ERROR_NONE;
    double work;
    Error error = task_ipm_work(task, 0.0, &work);
    *pays =
        work >= larger(THRESHOLDS.expensive_steps * pdhg_step_cost(task->problem), THRESHOLDS.expensive_work);
    return error;
}

static Error make_task(Driver *driver, Task *task)
{
    Run *run = &driver->run;
    Origin from = driver->step->from;
    const Point *best = from == FROM_BEST ? offer_best(task) : NULL;
    const Point *start = from == FROM_SOLUTION                                ? &run->incumbent.solution.point
                         : from == FROM_START || (from == FROM_BEST && !best) ? run->setup.start
                                                                              : NULL;
    Error error = driver->form == ON_MODEL ? ERROR_NONE : run_set_start(run, start);
    *task = run_task(run);
    task->start = best ? best : task->start;
    task->budget = driver->step->budget;
    return error;
}

Error step_run(Driver *driver, bool *ran)
{
    const PlanStep *step = driver->step;
    Task task = run_task(&driver->run);
    *ran = true;
    if (step->note)
        observer_note(task.observer, NOTE_INFO, "%s", step->note);
    /* The last resort needs no form, and leaves the one that a crossover may want. */
    Error error = step->action == DO_SETTLE ? ERROR_NONE : driver_attach(driver, step->form);
    if (!error)
        error = make_task(driver, &task);
    if (!error)
        error = would_pay(step, &task, ran);
    if (error || !*ran || run_is_over(&driver->run))
        return error;
    error = ACTIONS[step->action].run(&task);
    if (!driver->pause)
        offer_best_estimate(&task);
    return error;
}
