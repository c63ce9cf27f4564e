#include "core/driver/warm.h"

#include "core/methods/active_set/lagrangian.h"
#include "core/run/offer.h"
#include "core/run/stage.h"

/* No new subproblem begins once this share of the work of a cold start is spent. */
static const double BUDGET_SHARE = 0.15;

/* A start with a larger relative residual is from another problem, and shows no active set. */
static const double MAX_RESIDUAL = 0.05;

Error warm_start_run(const Task *task)
{
    const Problem *problem = task->problem;
    stage_begin(task, &(Stage){"lagrangian", 0, NULL});
    Reply reply = offer_solution(task, task->start);
    if (reply.accepted)
        return ERROR_NONE;
    const Residuals *relative = &reply.measures.relative;
    bool has_duals = vector_norm_inf(problem->m + problem->n, task->start->y) > 0.0;
    if (has_duals ? smaller(larger(relative->primal, relative->dual), relative->gap) > MAX_RESIDUAL
                  : relative->primal > MAX_RESIDUAL) {
        observer_note(task->observer, NOTE_INFO, "The start is too far off to help; starting afresh");
        return ERROR_NONE;
    }
    double cold;
    Error error = task_cold_work(task, INFINITY, &cold);
    if (!error)
        error = lagrangian_attempt(task, BUDGET_SHARE * cold);
    if (!error && !stage_run_is_over(task))
        observer_note(task->observer, NOTE_INFO,
                      "The start did not lead to a solution within its budget; starting afresh");
    return error;
}
