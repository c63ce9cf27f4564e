#include "core/driver/warm.h"

#include "core/methods/active_set/lagrangian.h"
#include "core/run/offer.h"
#include "core/run/stage.h"

/* The modelled cost of a cold start:
 *     ordering + COLD_ITERATIONS * (factorization + SOLVES * solve + 2 products + VECTOR_COST * (n + m)). */
static const double COLD_ITERATIONS = 10.0;
static const double SOLVES = 3.0;
static const double VECTOR_COST = 40.0;

/* No new subproblem begins once this share of that is spent. */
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
    Kkt *kkt;
    Error error = task_kkt(task, &kkt);
    if (error)
        return error;
    const KktSize *size = kkt_size(kkt);
    double iteration = size->ldl.factor_cost + SOLVES * size->ldl.solve_cost + 2.0 * size->refine_cost +
                       VECTOR_COST * (problem->n + problem->m);
    error = lagrangian_attempt(task, BUDGET_SHARE * (COLD_ITERATIONS * iteration + size->ldl.ordering_cost));
    if (!error && !stage_run_is_over(task))
        observer_note(task->observer, NOTE_INFO,
                      "The start did not lead to a solution within its budget; starting afresh");
    return error;
}
