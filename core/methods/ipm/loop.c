#include "core/methods/ipm/loop.h"

#include "core/methods/estimates.h"
#include "core/methods/ipm/start.h"
#include "core/methods/ipm/tuning.h"
#include "core/run/offer.h"
#include "core/run/stage.h"

#include <math.h>
#include <stdlib.h>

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

static Error start_on_slack_form(Ipm *ipm, const Point *point, StartRule rule, Arena *scratch)
{
    Iterate *iterate = &ipm->iterate;
    if (!point)
        return rule == START_RULE_FAR
                   ? start_by_rule(iterate, &ipm->newton, rule, scratch)
                   : start_as_published(iterate, &ipm->newton, ipm->task->settings->authors_code, scratch);
    Point reduced = point_in(scratch, iterate->layout.m, iterate->layout.n);
    if (scratch->failed)
        return ERROR_MEMORY;
    slack_form_reduce_point(&ipm->form, point, &reduced);
    return start_from_point(iterate, &reduced, scratch);
}

static Error start(Ipm *ipm, const Point *point, StartRule rule)
{
    Arena scratch = task_arena(ipm->task);
    Error error = ipm->published ? start_on_slack_form(ipm, point, rule, &scratch)
                  : point        ? start_from_point(&ipm->iterate, point, &scratch)
                                 : start_by_rule(&ipm->iterate, &ipm->newton, rule, &scratch);
    if (!error && rule == START_RULE_AFFINE)
        error = start_by_affine_step(&ipm->iterate, &ipm->newton, &ipm->step.direction, &scratch);
    arena_free(&scratch);
    if (error)
        return error;
    iterate_evaluate(&ipm->iterate);
    ipm->proximal = proximal_begin(&ipm->iterate, ipm->task->settings);
    return ERROR_NONE;
}

/* Lays the iterate out for the problem that the method works on, and gives the system on that. */
static Error lay_out(Ipm *ipm, Kkt **kkt)
{
    Task task = *ipm->task;
    Error error;
    if (ipm->published) {
        error = slack_form_init(&ipm->form, &task, &ipm->arena);
        task.problem = &ipm->form.prepared.problem;
        task.scaling = &ipm->form.prepared.scaling;
        *kkt = ipm->form.prepared.kkt;
    } else {
        error = task_kkt(&task, kkt);
    }
    return error ? error : iterate_init(&ipm->iterate, &task, kkt_products(*kkt), &ipm->arena);
}

static Error set_up(Ipm *ipm, const Task *task)
{
    *ipm = (Ipm){.task = task,
                 .published = task->settings->regularization == REGULARIZATION_PUBLISHED,
                 .watch = stall_watch(),
                 .arena = task_arena(task)};
    Kkt *kkt;
    Error error = lay_out(ipm, &kkt);
    bool unreduced = task->settings->kkt == KKT_UNREDUCED;
    if (!error && unreduced)
        error = unreduced_init(&ipm->unreduced, &ipm->iterate, task->resources.deadline, &ipm->arena);
    if (error)
        return error;
    if (unreduced)
        observer_note(task->observer, NOTE_INFO, "Steps      by LU of the unreduced system, of order %d",
                      ipm->unreduced.size);
    ipm->iterate.extended |= kkt_size(kkt)->ldl.extended;
    ipm->newton = newton_new(&ipm->iterate, kkt, unreduced ? &ipm->unreduced : NULL, &ipm->arena);
    ipm->step.direction = variables_new(&ipm->iterate.layout, &ipm->arena);
    return ipm->arena.failed ? ERROR_MEMORY : ERROR_NONE;
}

Error ipm_begin(Ipm *ipm, const Task *task, const IpmMethod *method, const Point *point, StartRule rule)
{
    stage_begin(task, &(Stage){method->name, method->max_iterations, &TABLE});
    Error error = set_up(ipm, task);
    return error ? error : start(ipm, point, rule);
}

Error ipm_resume(Ipm *ipm, const Task *task, const IpmMethod *method, const IpmPause *pause)
{
    Error error = set_up(ipm, task);
    if (error)
        return error;
    ipm_hand_over(ipm, method);
    vector_copy(variables_length(&ipm->iterate.layout), ipm->iterate.at.x, pause->at);
    iterate_evaluate(&ipm->iterate);
    ipm->proximal = pause->proximal;
    return ERROR_NONE;
}

void ipm_free(Ipm *ipm)
{
    unreduced_free(&ipm->unreduced);
    slack_form_free(&ipm->form);
    arena_free(&ipm->arena);
}

void ipm_hand_over(Ipm *ipm, const IpmMethod *method)
{
    ipm->watch = stall_watch();
    stage_continue(ipm->task, &(Stage){method->name, method->max_iterations, &TABLE});
}

static void log_row(const Ipm *ipm, double target)
{
    const Progress *progress = &ipm->iterate.progress;
    const Step *step = &ipm->step;
    double cost = ipm->iterate.layout.cost_scale;
    stage_log_row(ipm->task,
                  (double[]){progress->absolute.primal, progress->absolute.dual, progress->mu / cost,
                             progress->objective, step->taken ? step->alpha.primal : NAN, target / cost,
                             step->taken ? step->lengths.dual : NAN, progress->relative.gap,
                             ipm->proximal.now.rho, ipm->proximal.now.delta, ipm->newton.refinements,
                             kkt_inertia(ipm->newton.kkt).replaced});
}

/* A point, an x and a y in the terms of the task's problem, as offers need them. */
static const Point *task_point(const Ipm *ipm)
{
    return ipm->published ? slack_form_restore_point(&ipm->form, &ipm->iterate.point) : &ipm->iterate.point;
}

static const double *task_x(const Ipm *ipm, const Variables *v)
{
    return ipm->published ? slack_form_restore_x(&ipm->form, v->x) : v->x;
}

static const double *task_y(const Ipm *ipm, const Variables *v)
{
    return ipm->published ? slack_form_restore_y(&ipm->form, v->y) : v->y;
}

/* Offers v as a ray of descent, unless the objective soon turns upwards along it. */
static bool descends(const Ipm *ipm, const Variables *v)
{
    const Layout *layout = &ipm->iterate.layout;
    double *qv = ipm->iterate.now.qx;
    lines_product(&layout->products->q, v->x, qv);
    return IPM.ray_reach * vector_dot(layout->n, v->x, qv) <=
               fabs(vector_dot(layout->n, v->x, layout->problem->c)) &&
           offer_descent_ray(ipm->task, task_x(ipm, v));
}

/* Offers the iterate, or the step to it, as a ray where it looks like one. True if the method should end. */
static bool follows_ray(const Ipm *ipm)
{
    const Task *task = ipm->task;
    const Progress *progress = &ipm->iterate.progress;
    const Variables *at = &ipm->iterate.at, *direction = &ipm->step.direction;
    if (progress->objective < IPM.divergence * smaller(ipm->step.before.objective, -1.0) &&
        (descends(ipm, direction) || descends(ipm, at))) {
        offer_feasible_point(task, task_x(ipm, at));
        return true;
    }
    return progress->relative.primal > (ipm->iterate.extended ? 0.0 : task->settings->tol) &&
           progress->farkas_error * (1.0 + vector_norm_inf(task->problem->n, at->x)) < IPM.farkas_threshold &&
           offer_farkas_ray(task, task_y(ipm, at));
}

static bool has_ended(const Ipm *ipm, const IpmMethod *method)
{
    const Task *task = ipm->task;
    const Iterate *iterate = &ipm->iterate;
    if (iterate->progress.error <= OFFER_MARGIN * task->settings->tol) {
        if (!offer_interim_solution(task, task_point(ipm)).accepted)
            return offer_was_accepted(task) || (ipm->step.taken && follows_ray(ipm));
        return !method->wants_more || !method->wants_more(method->context, ipm);
    }
    if (offer_was_accepted(task))
        return true;
    offer_estimate(task, task_point(ipm), iterate->progress.error);
    return ipm->step.taken && follows_ray(ipm);
}

/* Without the memory for it, there is no pause. */
static bool pauses(Ipm *ipm, const IpmMethod *method)
{
    const Iterate *iterate = &ipm->iterate;
    Index length = variables_length(&iterate->layout);
    if (iterate->progress.error < method->pause_error && ipm->near_iterates++ >= method->pause_delay)
        ipm->pause = malloc(sizeof *ipm->pause + length * sizeof(double));
    if (!ipm->pause)
        return false;
    ipm->pause->proximal = ipm->proximal;
    vector_copy(length, ipm->pause->at, iterate->at.x);
    offer_unverified_point(ipm->task, task_point(ipm), iterate->progress.error);
    return true;
}

/* Without a pair, the problem is a linear system. */
static Proposal full_newton_step(Newton *newton, Variables *direction)
{
    NewtonRhs rhs = {.dual_fraction = 1.0, .primal_fraction = 1.0};
    Lengths full = {1.0, 1.0};
    newton_solve(newton, rhs, direction);
    return (Proposal){full, full, 0.0, newton_refine(newton, rhs, direction)};
}

/* Factors and asks the method, with more regularization if the direction is inaccurate. */
static Error propose(Ipm *ipm, const IpmMethod *method, Proposal *proposal)
{
    for (int refactors = 0;; refactors++) {
        Error error =
            newton_factor(&ipm->newton, ipm->proximal.now, method->weighs_free_columns && !ipm->published);
        if (error)
            return error;
        *proposal = ipm->iterate.layout.pairs.count > 0
                        ? method->propose(method->context, &ipm->newton, &ipm->step.direction)
                        : full_newton_step(&ipm->newton, &ipm->step.direction);
        /* The paper increases only for a system that seems singular. */
        bool is_regular = ipm->published && kkt_inertia(ipm->newton.kkt).replaced == 0;
        if (proposal->accurate || is_regular || refactors == IPM.max_refactors)
            return ERROR_NONE;
        proximal_increase(&ipm->proximal, &ipm->iterate.progress);
    }
}

static void lengthen_steps(Ipm *ipm)
{
    const Task *task = ipm->task;
    Remedy remedy =
        stall_remedy(&ipm->watch, &ipm->step, problem_is_linear(task->problem), task->settings->tol);
    if (remedy != REMEDY_NONE)
        observer_note(task->observer, NOTE_DETAIL, "The steps are short; moving further inside");
    if (remedy == REMEDY_ENLARGE)
        start_enlarge(&ipm->iterate);
    if (remedy == REMEDY_RECENTRE)
        start_recentre(&ipm->iterate, &ipm->step.direction);
}

Error ipm_iterate(Ipm *ipm, const IpmMethod *method)
{
    const Task *task = ipm->task;
    Iterate *iterate = &ipm->iterate;
    for (;;) {
        if (pauses(ipm, method) || has_ended(ipm, method) ||
            stall_is_reached(&ipm->watch, &iterate->progress, task->settings) ||
            proximal_has_failed(&ipm->proximal) || !stage_may_iterate(task)) {
            log_row(ipm, method->target ? method->target(&iterate->progress) : NAN);
            return ERROR_NONE;
        }
        Proposal proposal = {0};
        Error error = propose(ipm, method, &proposal);
        log_row(ipm, error ? NAN : proposal.target);
        if (error || !stage_next_iteration(task))
            return error;
        ipm->step.lengths = proposal.lengths;
        ipm->step.alpha = proposal.alpha;
        /* The verifier has asked for more than the measures do. */
        iterate->extended |= iterate->progress.error <= OFFER_MARGIN * task->settings->tol;
        step_take(&ipm->step, iterate);
        if (!ipm->published)
            lengthen_steps(ipm);
        iterate_evaluate(iterate);
        proximal_update(&ipm->proximal, iterate, &ipm->step);
        if (method->leave && method->leave(method->context, ipm))
            return ERROR_NONE;
    }
}
