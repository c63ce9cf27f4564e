#include "core/methods/ipm/loop.h"

#include "core/methods/ipm/newton.h"
#include "core/methods/ipm/proximal.h"
#include "core/methods/ipm/start.h"

#include <math.h>

static const TableColumn COLUMNS[] = {
    IPM_COLUMNS,
    {"d-step", CELL_REAL, true},
    {"gap", CELL_REAL, true},
    {"rho", CELL_REAL, true},
    {"delta", CELL_REAL, true},
    {"refine", CELL_COUNT, true},
    {"pivots", CELL_COUNT, true},
};
static const Table TABLE = {COLUMNS, sizeof COLUMNS / sizeof *COLUMNS};

/* The estimates leave out what presolve removed, so the real test runs once they are this close. */
static const double NEARLY = 3.0;

/* A method has stalled when no measure has fallen to this share of its record in so many iterations. */
static const double RECORD_SHARE = 0.9;
enum {
    PATIENCE = 10,
    MAX_REFACTORS = 3
};

/* So many steps in a row below this length, far from a solution, are a crawl. An LP often recovers by itself.
 */
static const double SHORT_STEP = 0.1, FAR_ERROR = 1e-4;
enum {
    CRAWL_STEPS = 3,
    LINEAR_CRAWL_STEPS = 4,
    MAX_LIFTS = 3
};

/* (y, z) is worth testing as a Farkas ray below this error. */
static const double SUSPECT = 1e-6;

/* A step that takes the objective down by this factor may follow a ray. */
static const double RUNAWAY = 100.0;

/* The lowest values so far of the residuals, the complementarity and the error. */
typedef struct {
    double lowest[4];
    int idle;
    int short_steps, lifts;
} Records;

static const Records NO_RECORDS = {{INFINITY, INFINITY, INFINITY, INFINITY}, 0, 0, 0};

Error ipm_begin(Ipm *ipm, Task *task, const IpmMethod *method)
{
    task_begin(task, &(Stage){method->name, method->max_iterations, &TABLE});
    return ipm_init(ipm, task);
}

void ipm_hand_over(Ipm *ipm, const IpmMethod *method)
{
    task_begin(ipm->task, &(Stage){method->name, method->max_iterations, &TABLE});
}

Error ipm_start(Ipm *ipm, const Point *start, StartRule rule)
{
    Error error = ERROR_NONE;
    if (start)
        start_from_point(ipm, start);
    else
        error = start_by_rule(ipm, rule);
    if (error)
        return error;
    ipm->primal_step = ipm->dual_step = ipm->shown_step = NAN;
    ipm->primal_share = 1.0;
    ipm_measure(ipm);
    proximal_begin(ipm);
    return ERROR_NONE;
}

static void log_row(Ipm *ipm, double target)
{
    const Progress *progress = &ipm->progress;
    double cost = ipm->task->scaling->cost;
    task_row(ipm->task, (double[]){progress->absolute.primal, progress->absolute.dual, progress->mu / cost,
                                   progress->objective, ipm->shown_step, target / cost, ipm->dual_step,
                                   progress->relative.gap, ipm->rho, ipm->delta, ipm->refinements,
                                   kkt_replaced(ipm->kkt)});
}

static bool has_stalled(const Ipm *ipm, Records *records)
{
    const Progress *progress = &ipm->progress;
    double tol = ipm->task->settings->tol * (ipm->task->settings->abs_tol > 0.0 ? 1e-8 : 1e-2);
    double size = ipm->task->scaling->cost * (1.0 + fabs(progress->objective));
    const double now[] = {progress->primal, progress->dual, progress->mu, progress->error};
    const bool matters[] = {progress->relative.primal > tol, progress->relative.dual > tol,
                            progress->mu * ipm->pairs > larger(tol, 1e-3 * progress->relative.gap) * size,
                            true};
    records->idle++;
    for (int k = 0; k < 4; k++)
        if (now[k] < RECORD_SHARE * records->lowest[k]) {
            records->lowest[k] = now[k];
            records->idle = matters[k] ? 0 : records->idle;
        }
    return records->idle > PATIENCE || progress->error == INFINITY;
}

static void end_crawl(Ipm *ipm, Records *records)
{
    bool is_short = ipm->shown_step < SHORT_STEP &&
                    (ipm->dual_step < SHORT_STEP || ipm->shown_step != ipm->primal_step) &&
                    ipm->progress.error > FAR_ERROR;
    records->short_steps = is_short ? records->short_steps + 1 : 0;
    if (records->short_steps < (problem_is_linear(ipm->problem) ? LINEAR_CRAWL_STEPS : CRAWL_STEPS) ||
        records->lifts == MAX_LIFTS)
        return;
    observer_note(ipm->task->observer, NOTE_DETAIL, "The steps are short; moving further inside");
    int lifts = records->lifts + 1;
    *records = NO_RECORDS;
    records->lifts = lifts;
    start_lift(ipm);
}

/* Offers the iterate as a solution, and as a ray where it looks like one. */
static bool has_ended(Ipm *ipm, const IpmMethod *method)
{
    Task *task = ipm->task;
    const Progress *progress = &ipm->progress;
    const Point *point = ipm_point(ipm);
    if (progress->error <= NEARLY * task->settings->tol) {
        if (!task_accept(task, point))
            return task_is_solved(task);
        if (method->wants_more && method->wants_more(method->context, ipm))
            task_reopen(task);
        return task_finished(task);
    }
    if (task_is_solved(task))
        return true;
    task_keep(task, point, progress->error);
    if (isnan(ipm->primal_step))
        return false;
    if (progress->objective < RUNAWAY * smaller(ipm->previous_objective, -1.0) &&
        (task_keep_ray(task, ipm->step.x) || task_keep_ray(task, ipm->at.x))) {
        task_claim_unbounded(task, ipm->at.x, NULL);
        return true;
    }
    if (progress->relative.primal > task->settings->tol) {
        if (progress->farkas_error * (1.0 + vector_norm_inf(ipm->n, ipm->at.x)) < SUSPECT &&
            task_claim_infeasible(task, ipm->at.y))
            return true;
        return ipm->primal_held >= 2 && task_claim_infeasible(task, ipm->step.y);
    }
    return ipm->dual_held >= 2 && task_claim_unbounded(task, ipm->at.x, ipm->step.x);
}

static Proposal full_newton_step(Ipm *ipm)
{
    newton_solve(ipm, 1.0, NULL, &ipm->step);
    return (Proposal){{1.0, 1.0}, 0.0, 1.0, newton_refine(ipm, 1.0, NULL, &ipm->step)};
}

/* Factors and asks the method, with more regularization if the factors are no good. */
static Error propose(Ipm *ipm, const IpmMethod *method, Proposal *proposal)
{
    for (int attempt = 0;; attempt++) {
        ipm->primal_share = 1.0;
        Error error = newton_factor(ipm, method->weighs_free_columns);
        if (error)
            return error;
        *proposal = ipm->pairs > 0 ? method->propose(method->context, ipm) : full_newton_step(ipm);
        if (proposal->sound || attempt == MAX_REFACTORS || !proximal_increase(ipm))
            return ERROR_NONE;
    }
}

Error ipm_iterate(Ipm *ipm, const IpmMethod *method)
{
    Records records = NO_RECORDS;
    for (;;) {
        if (has_ended(ipm, method) || has_stalled(ipm, &records) || !task_may_iterate(ipm->task)) {
            log_row(ipm, method->target ? method->target(ipm) : NAN);
            return ERROR_NONE;
        }
        Proposal proposal = {0};
        Error error = propose(ipm, method, &proposal);
        log_row(ipm, error ? NAN : proposal.target);
        if (error || !task_next_iteration(ipm->task))
            return error;
        Progress before = ipm->progress;
        step_take(ipm, proposal.lengths);
        ipm->shown_step = proposal.shown;
        ipm->previous_mu = before.mu;
        ipm->previous_objective = before.objective;
        end_crawl(ipm, &records);
        ipm_measure(ipm);
        proximal_update(ipm, &before);
        if (method->leave && method->leave(method->context, ipm))
            return ERROR_NONE;
    }
}

Error ipm_solve(Ipm *ipm, const IpmMethod *method, StartRule rule)
{
    Task *task = ipm->task;
    Error error = ipm_start(ipm, task->start, rule);
    if (!error)
        error = ipm_iterate(ipm, method);
    if (error || !task->start || !task_may_iterate(task))
        return error;
    observer_note(task->observer, NOTE_INFO, "The start led to a stall; starting afresh");
    error = ipm_start(ipm, NULL, rule);
    return error ? error : ipm_iterate(ipm, method);
}
