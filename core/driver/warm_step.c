/* The step that runs the active-set warm start: its log, its budget, and the check of its results. */
#include "core/driver/actions.h"

#include "core/run/offer.h"
#include "core/run/stage.h"

/* A start with a larger relative residual may be from another problem. That of an LP shows no active set. */
static const double MAX_RESIDUAL = 0.05;

enum {
    MAX_STEPS = 10000
};

static const TableColumn COLUMNS[] = {
    {"active", CELL_COUNT, false}, {"wrong", CELL_COUNT, false}, {"changes", CELL_COUNT, false}};
static const Table TABLE = {COLUMNS, sizeof COLUMNS / sizeof *COLUMNS};

/* It gives up once the steps after the first exceed the budget. */
static Error iterate(Cache *cache, const Task *task, double progress)
{
    double spent = NAN, ipm_work = cache->ipm_work;
    while (stage_may_iterate(task)) {
        MethodResult result = warm_start_solve(cache->warm, (Limits){1, INFINITY, INFINITY});
        if (result.error || result.ending == ENDING_STALLED)
            return result.error;
        stage_next_iteration(task);
        WarmStartReport report = warm_start_report(cache->warm);
        if (observer_wants(task->observer, NOTE_INFO))
            stage_log_row(task,
                          (double[]){warm_start_count_active(cache->warm), report.wrong, report.changes});
        if (result.ending == ENDING_CONVERGED && offer_solution(task, report.point).accepted)
            break;
        if (isnan(spent))
            ipm_work = larger(ipm_work_with(task->problem, report.size), ipm_work);
        spent = isnan(spent) ? 0.0 : spent + result.work;
        if (spent > budget_allowance(task->budget, progress, ipm_work))
            break;
    }
    return ERROR_NONE;
}

/* Checks the start, and returns its relative residual: with multipliers, the gap may stand for that. */
static double measure_start(const Task *task, bool has_duals)
{
    stage_begin(task, &(Stage){"lagrangian", 0, NULL});
    Residuals relative = offer_solution(task, task->start).measures.relative;
    return has_duals ? smaller(larger(relative.primal, relative.dual), relative.gap) : relative.primal;
}

static Error follow_start(const Task *task)
{
    Cache *cache = driver_of(task)->cache;
    if (!task->start)
        return ERROR_NONE;
    bool has_duals = vector_norm_inf(task->problem->m + task->problem->n, task->start->y) > 0.0;
    bool near = task->budget.earned == 0.0 || measure_start(task, has_duals) <= MAX_RESIDUAL;
    if (stage_is_over(task))
        return ERROR_NONE;
    if (!near && problem_is_linear(task->problem)) {
        observer_note(task->observer, NOTE_INFO, "The start is too far off to help; starting afresh");
        return ERROR_NONE;
    }
    stage_begin(task, &(Stage){"lagrangian", MAX_STEPS, &TABLE});
    Error error = cache->warm
                      ? ERROR_NONE
                      : warm_start_new(task->problem, task->settings->kkt, task->resources, &cache->warm);
    if (!error) {
        warm_start_begin(cache->warm, task->start, task->settings, task_lender(task));
        error = iterate(cache, task, near && has_duals ? 1.0 : 0.0);
    }
    if (error || driver_of(task)->form != ON_WHOLE) {
        warm_start_free(cache->warm);
        cache->warm = NULL;
    }
    if (!stage_is_over(task) && error != ERROR_MEMORY)
        observer_note(task->observer, NOTE_INFO,
                      "The start did not lead to a solution within its budget; starting afresh");
    return error;
}

/* A point that it leaves lies on the boundary, and is no start for the steps after it. */
Error warm_step_run(const Task *task)
{
    Error error = follow_start(task);
    run_forget_candidate(task->run);
    return error;
}
