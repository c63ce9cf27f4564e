#include "core/driver/warm.h"

#include "core/methods/active_set/lagrangian.h"

/* A cold start takes about this many iterations, each with a factorization, so many solves, and vector work
 * of this cost for each row and column. */
static const double COLD_ITERATIONS = 10.0, SOLVES = 3.0, VECTOR_COST = 40.0;

/* No new subproblem begins once this share of that is spent. */
static const double BUDGET_SHARE = 0.15;

/* A start with a larger relative residual is from another problem, and shows no active set. */
static const double HOPELESS = 0.05;

Error auto_warm_run(Task *task)
{
    const Problem *problem = task->problem;
    task_begin(task, &(Stage){"lagrangian", 0, NULL});
    if (task_accept(task, task->start))
        return ERROR_NONE;
    const Residuals *relative = &task_measures(task)->relative;
    bool has_duals = vector_norm_inf(problem->m + problem->n, task->start->y) > 0.0;
    if (has_duals ? smaller(larger(relative->primal, relative->dual), relative->gap) > HOPELESS
                  : relative->primal > HOPELESS) {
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
    if (!error && !task_finished(task))
        observer_note(task->observer, NOTE_INFO,
                      "The start did not lead to a solution within its budget; starting afresh");
    return error;
}
