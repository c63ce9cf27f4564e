#include "core/methods/pdhg/pdhg.h"

#include "core/methods/estimates.h"
#include "core/methods/pdhg/feasibility.h"
#include "core/methods/pdhg/restart.h"
#include "core/methods/pdhg/tuning.h"
#include "core/run/offer.h"
#include "core/run/stage.h"

#include <math.h>

static const TableColumn COLUMNS[] = {
    {"p-feas", CELL_REAL, false},   {"d-feas", CELL_REAL, false}, {"com-slk", CELL_REAL, false},
    {"obj", CELL_OBJECTIVE, false}, {"step", CELL_REAL, false},   {"target", CELL_REAL, false},
    {"gap", CELL_REAL, true},       {"weight", CELL_REAL, true},  {"move", CELL_REAL, true},
};
static const Table TABLE = {COLUMNS, sizeof COLUMNS / sizeof *COLUMNS};

enum {
    MAX_ITERATIONS = 100000000,
    RAY_STEPS = 16 * REVIEW_STEPS /* between two looks for rays, within an epoch */
};

typedef struct {
    const Task *task;
    Halpern halpern;
    Reviewer reviewer;
    Restarts restarts;
    Feasibility feasibility;
    MoveReview move;
    PointReview point;
    long iterations, logged, polished;
    double halved_error; /* the least error, in steps of a half */
    long halved_at;
    Error error;
} Pdhg;

static void log_row(Pdhg *pdhg)
{
    const PointReview *point = &pdhg->point;
    if (pdhg->logged == pdhg->iterations)
        return;
    pdhg->logged = pdhg->iterations;
    stage_log_row(pdhg->task,
                  (double[]){point->absolute.primal, point->absolute.dual, point->absolute.gap,
                             point->objective, NAN, NAN, point->relative.gap, pdhg->halpern.weight,
                             pdhg->iterations > 0 ? pdhg->move.error : NAN});
}

static void begin(Pdhg *pdhg, const Point *start)
{
    Halpern *halpern = &pdhg->halpern;
    const Problem *problem = halpern->problem;
    for (Index j = 0; j < problem->n; j++)
        halpern->next.x[j] = clamp(start ? start->x[j] : 0.0, problem->col_lo[j], problem->col_up[j]);
    for (Index i = 0; i < problem->m; i++)
        halpern->next.y[i] =
            start ? usable_multiplier(start->y[i], problem->row_lo[i], problem->row_up[i]) : 0.0;
    halpern_restart(halpern, metric_first_weight(&halpern->metric, problem));
    pdhg->restarts = restarts_begin(halpern->weight);
    pdhg->point = review_point(&pdhg->reviewer);
    pdhg->halved_error = INFINITY;
}

static void offer_point(Pdhg *pdhg)
{
    const Task *task = pdhg->task;
    const Point *point = &pdhg->halpern.next;
    double error = pdhg->point.error;
    if (pdhg->halpern.seeks_feasible) {
        error = pdhg->point.relative.primal;
        if (error <= OFFER_MARGIN * settings_default().tol)
            offer_feasible_point(task, point->x);
    } else if (error > OFFER_MARGIN * task->settings->tol) {
        offer_estimate(task, point, error);
    } else {
        offer_solution(task, point);
    }
}

/* Without a solution, the moves tend to a ray. A ray of descent then needs a feasible point. */
static void offer_rays(Pdhg *pdhg)
{
    Halpern *halpern = &pdhg->halpern;
    const Point *point = &halpern->next;
    double farkas = pdhg->move.farkas * (1.0 + vector_norm_inf(point->n, point->x));
    if (farkas < PDHG.ray_threshold && offer_farkas_ray(pdhg->task, halpern->move + point->n))
        return;
    if (halpern->seeks_feasible)
        return;
    double descent = review_descent(&pdhg->reviewer) * (1.0 + vector_norm_inf(point->m, point->y));
    if (descent < PDHG.ray_threshold && offer_descent_ray(pdhg->task, halpern->move)) {
        halpern->seeks_feasible = true;
        begin(pdhg, NULL);
    }
}

static void polish_if_due(Pdhg *pdhg)
{
    const Task *task = pdhg->task;
    double iterations = (double)pdhg->iterations;
    if (!problem_is_linear(task->problem) || pdhg->halpern.seeks_feasible ||
        larger(pdhg->point.terms, pdhg->point.relative.gap) > task->settings->tol ||
        PDHG.polish_fraction * iterations < REVIEW_STEPS ||
        iterations < PDHG.polish_growth * (double)pdhg->polished)
        return;
    pdhg->polished = pdhg->iterations;
    pdhg->iterations += feasibility_polish(&pdhg->feasibility, task, &pdhg->reviewer,
                                           (long)(PDHG.polish_fraction * iterations));
}

static bool has_stalled(Pdhg *pdhg)
{
    if (pdhg->point.error < 0.5 * pdhg->halved_error) {
        pdhg->halved_error = pdhg->point.error;
        pdhg->halved_at = pdhg->iterations;
    }
    return pdhg->point.error == INFINITY ||
           (double)pdhg->iterations > PDHG.stall_growth * (double)pdhg->halved_at + PDHG.stall_steps;
}

/* The progress is the fraction of the tolerance's digits that are right. */
static bool is_within_budget(Pdhg *pdhg)
{
    const Task *task = pdhg->task;
    if (task->budget.fraction == 0.0)
        return true;
    double progress = clamp(log(pdhg->point.error) / log(task->settings->tol), 0.0, 1.0);
    double work = (double)pdhg->iterations * pdhg_step_cost(task->problem), ipm_work;
    pdhg->error = task_ipm_work(task, work, &ipm_work);
    return !pdhg->error && work < budget_allowance(task->budget, progress, ipm_work);
}

/* Reviews a recorded step. False if the method should end. */
static bool review(Pdhg *pdhg)
{
    Halpern *halpern = &pdhg->halpern;
    pdhg->move = review_move(&pdhg->reviewer);
    bool too_long = isnan(pdhg->move.error) && halpern->metric.norm < METRIC_SAFE_NORM;
    bool due = restart_is_due(&pdhg->restarts, halpern, pdhg->move.error, pdhg->iterations) || too_long;
    if (!due && halpern->steps == 1)
        return true;
    pdhg->point = review_point(&pdhg->reviewer);
    if (pdhg->iterations >= 2 * pdhg->logged ||
        (double)(pdhg->iterations - pdhg->logged) * halpern_step_cost(halpern->problem) >= PDHG.log_work)
        log_row(pdhg);
    offer_point(pdhg);
    if (stage_is_over(pdhg->task) || has_stalled(pdhg) || !is_within_budget(pdhg))
        return false;
    if (due || halpern->steps % RAY_STEPS == 0)
        offer_rays(pdhg);
    if (too_long)
        halpern->metric.norm = METRIC_SAFE_NORM;
    if (due && halpern->steps > 0) {
        polish_if_due(pdhg);
        halpern_restart(halpern, restart_weight(&pdhg->restarts, halpern, &pdhg->point));
    }
    return true;
}

static void iterate(Pdhg *pdhg)
{
    Halpern *halpern = &pdhg->halpern;
    begin(pdhg, pdhg->task->start);
    log_row(pdhg);
    offer_point(pdhg);
    while (stage_next_iteration(pdhg->task)) {
        bool is_reviewed = halpern->steps == 0 || (halpern->steps + 1) % REVIEW_STEPS == 0;
        pdhg->iterations++;
        halpern_step(halpern, is_reviewed);
        if (is_reviewed && !review(pdhg))
            break;
    }
    log_row(pdhg);
    if (pdhg->task->budget.fraction == 0.0 || stage_is_over(pdhg->task))
        return;
    if (!halpern->seeks_feasible && pdhg->point.error < INFINITY)
        offer_last_point(pdhg->task, &halpern->next);
}

double pdhg_step_cost(const Problem *problem)
{
    return halpern_step_cost(problem);
}

Error pdhg_run(const Task *task)
{
    Pdhg pdhg = {.task = task, .logged = -1};
    Arena arena = task_arena(task);
    stage_begin(task, &(Stage){"pdhg", MAX_ITERATIONS, &TABLE});
    stage_price_iterations(task, halpern_step_cost(task->problem));
    Error error = halpern_init(&pdhg.halpern, task->problem, task->resources.team, &arena);
    if (!error)
        pdhg.reviewer = reviewer_new(&pdhg.halpern, task->scaling, &arena);
    if (problem_is_linear(task->problem))
        pdhg.feasibility = feasibility_new(task->problem, &arena);
    if (!arena.failed && !error)
        iterate(&pdhg);
    error = arena.failed ? ERROR_MEMORY : error ? error : pdhg.error;
    arena_free(&arena);
    return error;
}
