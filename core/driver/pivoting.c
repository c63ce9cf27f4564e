#include "core/driver/pivoting.h"

#include "core/run/stage.h"

static const struct {
    /* A stage's own limit is  min_pivots + pivots_per_variable * (n + m). */
    long min_pivots, pivots_per_variable;
    /* The most pivots after a vertex has failed its check. */
    long tightened_pivots;
    /* The table has a row for so many pivots, and then whenever their count has doubled, or after row_work.
     */
    long first_rows;
    double row_work;
    /* The budget is reviewed after each such fraction of the IPM work. */
    double review;
    /* Unless doubling its work has left at most `falling` of its infeasible variables, the progress of the
     * trial on a large LP counts as at most flat_progress. */
    double falling, flat_progress;
    /* After `sample` pivots, each push that a crossover has yet to make counts as  push_cost * their mean. */
    long sample;
    double push_cost;
    /* Checking a ray costs so many passes over the problem. */
    double check_passes;
} PIVOTING = {
    /* clang-format off */
    .min_pivots = 10000, .pivots_per_variable = 100, .tightened_pivots = 1000, .first_rows = 10,
    .row_work = 2e9, .review = 0.02, .falling = 0.85, .flat_progress = 0.55,
    .sample = 200, .push_cost = 0.5, .check_passes = 20.0,
    /* clang-format on */
};

static const TableColumn COLUMNS[] = {
    IPM_COLUMNS,
    {"p-count", CELL_COUNT, true},
    {"d-count", CELL_COUNT, true},
    {"updates", CELL_COUNT, true},
};
static const Table TABLE = {COLUMNS, sizeof COLUMNS / sizeof *COLUMNS};

/* A crossover finishes the work of another method, which keeps the credit and the count of iterations. */
static bool is_crossover(const Pivoting *pivoting)
{
    return pivoting->step->action == DO_CROSSOVER;
}

static bool is_large_trial(const Pivoting *pivoting)
{
    return pivoting->step->when == IF_LARGE && !pivoting->is_postsolve;
}

/* The trial on a large LP mostly loses, and has none. */
static bool has_table(const Pivoting *pivoting)
{
    return pivoting->step->action == DO_SIMPLEX && !pivoting->is_postsolve && !is_large_trial(pivoting);
}

/* The model itself has no linear system to analyse, so its scaled copy stands in. */
static Error estimate_ipm_work(Pivoting *pivoting)
{
    Driver *driver = driver_of(&pivoting->task);
    Error error = driver->form == ON_MODEL ? driver_attach(driver, ON_WHOLE) : ERROR_NONE;
    Task task = run_task(&driver->run);
    if (!error)
        error = task_ipm_work(&task, pivoting->work, &pivoting->ipm_work);
    pivoting->knows_ipm_work = true;
    if (!error && pivoting->step->from == FROM_BASIS)
        driver->cache->ipm_work = pivoting->ipm_work;
    return error;
}

Error pivoting_begin(Pivoting *pivoting, const Point *start)
{
    const Task *task = &pivoting->task;
    long own =
        PIVOTING.min_pivots + PIVOTING.pivots_per_variable * ((long)task->problem->n + task->problem->m);
    if (pivoting->step->when == IF_PAUSED)
        stage_continue(task, &(Stage){task->run->method, own, NULL});
    else
        stage_begin(task, &(Stage){is_crossover(pivoting) ? NULL : "simplex", own,
                                   has_table(pivoting) ? &TABLE : NULL});
    long users = is_crossover(pivoting) ? SETTING_AUTOMATIC : counter_remaining(&task->run->counter);
    bool only_own = users == SETTING_AUTOMATIC || (pivoting->step->limits != LIMIT_USERS && own < users);
    pivoting->max_pivots = only_own ? own : users;
    pivoting->logged = -1;
    pivoting->ipm_work = ipm_work_at_least(task->problem);
    if (pivoting->step->from == FROM_BASIS)
        pivoting->ipm_work = larger(driver_of(task)->cache->ipm_work, pivoting->ipm_work);
    bool has_budget = task->budget.fraction > 0.0;
    pivoting->next_review = has_budget ? 0.0 : INFINITY;
    Error error = has_budget && start ? estimate_ipm_work(pivoting) : ERROR_NONE;
    simplex_set_units(pivoting->simplex, task->run->units.value, task->run->units.cost);
    if (start)
        simplex_set_point(pivoting->simplex, start,
                          has_budget ? budget_allowance(task->budget, 0.0, pivoting->ipm_work) : INFINITY);
    return error;
}

static bool logs_rows(const Pivoting *pivoting)
{
    return has_table(pivoting) && observer_wants(pivoting->task.observer, NOTE_INFO);
}

static void log_row(Pivoting *pivoting)
{
    pivoting->logged_work = pivoting->work;
    if (!logs_rows(pivoting) || pivoting->logged == pivoting->pivots)
        return;
    pivoting->logged = pivoting->pivots;
    SimplexReport report = simplex_report(pivoting->simplex);
    stage_log_row(&pivoting->task, (double[]){report.primal, report.dual, 0.0, report.objective,
                                              pivoting->pivots > 0 ? report.step : NAN, NAN,
                                              report.primal_count, report.dual_count, report.updates});
}

static long next_row(const Pivoting *pivoting)
{
    return pivoting->logged < PIVOTING.first_rows ? pivoting->logged + 1 : 2 * pivoting->logged;
}

/* The fraction of the infeasible basic variables that it has got rid of. */
static double record_progress(Pivoting *pivoting, Index infeasible)
{
    Index *earlier = &pivoting->infeasible[pivoting->reviews++ % PIVOTING_HISTORY];
    bool is_flat = is_large_trial(pivoting) && pivoting->reviews > PIVOTING_HISTORY &&
                   infeasible > PIVOTING.falling * *earlier;
    *earlier = infeasible;
    if (infeasible > pivoting->most_infeasible)
        pivoting->most_infeasible = infeasible;
    double progress = infeasible > 0 ? 1.0 - (double)infeasible / pivoting->most_infeasible : 1.0;
    return is_flat ? smaller(progress, PIVOTING.flat_progress) : progress;
}

/* The work between two reviews. That of a trial may not depend on the analysis. */
static double least_slice(const Pivoting *pivoting)
{
    return budget_allowance((Budget){.fraction = PIVOTING.review, .most = pivoting->task.budget.most}, 0.0,
                            is_large_trial(pivoting) ? ipm_work_at_least(pivoting->task.problem)
                                                     : pivoting->ipm_work);
}

typedef struct {
    Pivoting *pivoting;
    Error error;
} Estimate;

static void estimate(void *context)
{
    Estimate *job = context;
    job->error = estimate_ipm_work(job->pivoting);
}

static Error learn_ipm_work(Pivoting *pivoting)
{
    if (pivoting->knows_ipm_work || !is_large_trial(pivoting))
        return estimate_ipm_work(pivoting);
    Estimate job = {pivoting, ERROR_NONE};
    AheadFrom from = {pivoting->simplex, pivoting->work, least_slice(pivoting),
                      pivoting->max_pivots - pivoting->pivots};
    ahead_run(&pivoting->ahead, from, pivoting->task.resources.team, (TeamJob){estimate, &job});
    return job.error;
}

static Error review_budget(Pivoting *pivoting, Index infeasible, bool *within)
{
    Budget budget = pivoting->task.budget;
    double progress = record_progress(pivoting, infeasible), work = pivoting->work;
    Error error = pivoting->knows_ipm_work || work > budget_allowance(budget, progress, pivoting->ipm_work)
                      ? learn_ipm_work(pivoting)
                      : ERROR_NONE;
    pivoting->next_review = work + (is_large_trial(pivoting) ? ahead_slice_work(work, least_slice(pivoting))
                                                             : least_slice(pivoting));
    if (pivoting->pivots >= PIVOTING.sample)
        work += PIVOTING.push_cost * (double)simplex_count_pushes(pivoting->simplex) *
                (work - pivoting->setup_work) / (double)pivoting->pivots;
    *within = work <= budget_allowance(budget, progress, pivoting->ipm_work);
    return error;
}

static Limits next_limits(const Pivoting *pivoting)
{
    Limits limits = {pivoting->max_pivots - pivoting->pivots, pivoting->next_review - pivoting->work,
                     INFINITY};
    if (logs_rows(pivoting)) {
        long to_row = next_row(pivoting) - pivoting->pivots;
        limits.iterations = to_row < limits.iterations ? to_row : limits.iterations;
        limits.work = smaller(pivoting->logged_work + PIVOTING.row_work - pivoting->work, limits.work);
    }
    return limits;
}

MethodResult pivoting_run(Pivoting *pivoting)
{
    Run *run = pivoting->task.run;
    for (bool within = true;;) {
        const Slice *slice = ahead_take(&pivoting->ahead);
        MethodResult result = slice ? slice->result : simplex_solve(pivoting->simplex, next_limits(pivoting));
        pivoting->pivots += result.iterations;
        pivoting->work += result.work;
        pivoting->setup_work = pivoting->pivots == 0 ? pivoting->work : pivoting->setup_work;
        counter_add_pivots(&run->counter, is_crossover(pivoting) ? 0 : result.iterations);
        if (result.ending != ENDING_LIMIT || run_attempt_is_over(run))
            return result;
        if (pivoting->pivots >= pivoting->max_pivots) {
            if (!is_crossover(pivoting))
                counter_allows_iteration(&run->counter);
            return result;
        }
        if (pivoting->pivots >= next_row(pivoting) ||
            pivoting->work >= pivoting->logged_work + PIVOTING.row_work)
            log_row(pivoting);
        if (pivoting->work >= pivoting->next_review)
            result.error = review_budget(
                pivoting, slice ? slice->infeasible : simplex_count_infeasible(pivoting->simplex), &within);
        if (result.error || !within)
            return result;
    }
}

/* So small a tolerance may be chasing rounding, which would have no end. */
bool pivoting_tighten(Pivoting *pivoting)
{
    long end = pivoting->pivots + PIVOTING.tightened_pivots;
    pivoting->max_pivots = end < pivoting->max_pivots ? end : pivoting->max_pivots;
    return simplex_tighten_further(pivoting->simplex);
}

void pivoting_count_check(Pivoting *pivoting)
{
    const Problem *problem = pivoting->task.problem;
    pivoting->work += PIVOTING.check_passes * (sparse_count(&problem->a) + 4.0 * (problem->n + problem->m));
}

void pivoting_end(Pivoting *pivoting, MethodResult result)
{
    const Task *task = &pivoting->task;
    RunAttempt *attempt = &task->run->attempt;
    bool gave_up =
        (result.ending == ENDING_LIMIT || result.error == ERROR_STOPPED) && !run_is_over(task->run);
    attempt->result.work += pivoting->work;
    if (gave_up)
        attempt->result.ending = ENDING_LIMIT;
    if (result.ending != ENDING_FAILED)
        log_row(pivoting);
    if (!has_table(pivoting) && (pivoting->pivots > 0 || !pivoting->is_postsolve))
        observer_note(task->observer, NOTE_INFO, "%-10s %ld pivot%s%s",
                      pivoting->is_postsolve   ? "Postsolve"
                      : is_crossover(pivoting) ? "Crossover"
                                               : "Simplex",
                      pivoting->pivots, pivoting->pivots == 1 ? "" : "s",
                      gave_up ? ", and too expensive to go on" : "");
}
