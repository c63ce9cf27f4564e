#include "core/run/life.h"

#include "core/run/state.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static void prepared_free(Prepared *prepared)
{
    kkt_free(prepared->kkt);
    presolve_free(prepared->presolve);
    problem_free(&prepared->problem);
    scaling_free(&prepared->scaling);
    point_free(&prepared->start);
    point_free(&prepared->unscaled);
    point_free(&prepared->best);
    free(prepared->curvature);
    *prepared = (Prepared){.best_error = INFINITY};
}

static Error reduce(Task *task, bool presolve)
{
    const Problem *original = task->state->original;
    Prepared *prepared = &task->state->prepared;
    const Problem *problem = &prepared->problem;
    if (presolve) {
        Error error =
            presolve_run(original, task->resources.deadline, &prepared->presolve, &prepared->problem);
        if (error)
            return error;
    }
    if (!prepared->presolve) {
        observer_note(task->observer, NOTE_INFO, "Presolve   %s", presolve ? "nothing removed" : "off");
        return problem_copy(&prepared->problem, original);
    }
    observer_note(task->observer, NOTE_INFO, "Presolve   %d rows, %d columns and %d nonzeros remain",
                  problem->m, problem->n, sparse_count(&problem->a));
    return ERROR_NONE;
}

static Error prepare_start(TaskState *state)
{
    Prepared *prepared = &state->prepared;
    Error error = point_init(&prepared->start, prepared->problem.m, prepared->problem.n);
    if (error)
        return error;
    point_copy(&state->trial, state->original_start);
    if (prepared->presolve)
        presolve_reduce_point(prepared->presolve, &state->trial, &prepared->start);
    scaling_apply(&prepared->scaling, prepared->presolve ? &prepared->start : &state->trial,
                  &prepared->start);
    return ERROR_NONE;
}

static Error prepare(Task *task, bool presolve, bool scaling)
{
    TaskState *state = task->state;
    Prepared *prepared = &state->prepared;
    Error error = reduce(task, presolve && task->convex);
    Index m = prepared->problem.m, n = prepared->problem.n;
    if (!error)
        error = scaling_init(&prepared->scaling, m, n);
    if (!error && scaling)
        error = scaling_equilibrate(&prepared->scaling, &prepared->problem, task->resources.deadline);
    if (!error)
        error = point_init(&prepared->unscaled, m, n);
    if (!error)
        error = point_init(&prepared->best, m, n);
    if (!error && state->original_start)
        error = prepare_start(state);
    if (!error && !task->convex) {
        prepared->curvature = vector_new(n, 0.0);
        error = prepared->curvature ? ERROR_NONE : ERROR_MEMORY;
    }
    task->problem = &prepared->problem;
    task->scaling = &prepared->scaling;
    task->start = prepared->start.x && point_is_finite(&prepared->start) ? &prepared->start : NULL;
    return error;
}

Error task_open(Task *task, const Subproblem *model, Resources resources, const Observer *observer)
{
    const Problem *problem = model->problem;
    TaskState *state = calloc(1, sizeof *state);
    *task = (Task){.settings = model->settings,
                   .resources = resources,
                   .observer = observer,
                   .convex = model->convex,
                   .state = state};
    if (!state)
        return ERROR_MEMORY;
    state->original = problem;
    state->original_start = model->start;
    state->prepared.best_error = state->score = state->work_limit = INFINITY;
    state->stage.method = state->solution.method = model->settings->method;
    state->solution.status = STATUS_INACCURATE;
    state->evaluator = evaluator_new(problem, &state->arena);
    state->direction = arena_doubles(&state->arena, problem->n);
    state->solution.activity = vector_new(problem->m, 0.0);
    if (state->arena.failed || !state->solution.activity)
        return ERROR_MEMORY;
    Error error = point_init(&state->trial, problem->m, problem->n);
    if (!error)
        error = point_init(&state->solution.point, problem->m, problem->n);
    if (!error && model->start && model->start_may_stand && task_accept_start(task)) {
        observer_note(observer, NOTE_INFO, "The start is still optimal");
        return ERROR_NONE;
    }
    if (error || problem_find_crossed_sides(problem) < 0)
        return error ? error : prepare(task, model->settings->presolve, model->settings->scaling);
    state->solution.status = STATUS_INFEASIBLE;
    state->finished = true;
    snprintf(state->solution.message, sizeof state->solution.message,
             "a lower side lies above its upper side");
    return ERROR_NONE;
}

Error task_prepare_again(Task *task, bool presolve, bool scaling)
{
    TaskState *state = task->state;
    task_settle_kept(task);
    state->work += state->prepared.kkt ? kkt_work(state->prepared.kkt) : 0.0;
    prepared_free(&state->prepared);
    return prepare(task, presolve, scaling);
}

Error task_prepare_at_solution(Task *task, const char **method)
{
    *method = task->state->solution.method;
    task->state->original_start = &task->state->solution.point;
    task_reopen(task);
    const Observer *observer = task->observer;
    task->observer = NULL;
    Error error = task_prepare_again(task, false, task->settings->scaling);
    task->observer = observer;
    return error;
}

const Problem *task_original(const Task *task)
{
    return task->state->original;
}

bool task_has_sides(const Task *task)
{
    return task->state->solution.side != NULL;
}

void task_accept_last_resort(Task *task)
{
    TaskState *state = task->state;
    task_settle_kept(task);
    if (state->solution.status == STATUS_INACCURATE && !deadline_reached(task->resources.deadline) &&
        task_best_passes(task))
        state->solution.status = task->convex ? STATUS_OPTIMAL : STATUS_LOCAL_OPTIMAL;
}

bool task_is_presolved(const Task *task)
{
    return task->state->prepared.presolve != NULL;
}

bool task_is_nearly_solved(Task *task)
{
    const double close = 1e-8;
    const Measures *best = &task->state->solution.measures;
    task_settle_kept(task);
    return task->state->score < INFINITY && optimality_excess(best, close, 0.0) <= 1.0 &&
           best->side_violation <= close && best->objective_error <= close;
}

/* For a run that ends before any method offers a point: the start, or the point of the bounds nearest 0. */
static void weigh_first_guess(Task *task)
{
    TaskState *state = task->state;
    const Problem *problem = state->original;
    if (state->original_start) {
        point_copy(&state->trial, state->original_start);
    } else {
        point_clear(&state->trial);
        for (Index j = 0; j < problem->n; j++)
            state->trial.x[j] = clamp(0.0, problem->col_lo[j], problem->col_up[j]);
    }
    task_weigh_trial(task);
}

/* Sets the status of a task that ends without a claim. */
static void conclude(Task *task)
{
    TaskState *state = task->state;
    Solution *solution = &state->solution;
    task_settle_kept(task);
    if (state->score == INFINITY)
        weigh_first_guess(task);
    const char *why = "the method stalled short of the tolerance";
    solution->status = STATUS_INACCURATE;
    if (deadline_reached(task->resources.deadline)) {
        bool interrupted = deadline_interrupted(task->resources.deadline);
        solution->status = interrupted ? STATUS_INTERRUPTED : STATUS_TIME_LIMIT;
        why = interrupted ? "a signal asked to stop" : "the time limit was reached";
    } else if (state->finished || state->stage_exhausted) {
        solution->status = STATUS_ITERATION_LIMIT;
        why = "the iteration limit was reached";
    }
    snprintf(solution->message, sizeof solution->message, "%s; the best point is reported", why);
}

void task_close(Task *task, Error error, Solution *solution)
{
    TaskState *state = task->state;
    *solution = (Solution){.method = task->settings->method};
    if (state) {
        if (!error || error == ERROR_STOPPED || error == ERROR_PIVOT) {
            if (state->solution.status == STATUS_INACCURATE)
                conclude(task);
            error = state->failure;
            if (state->solution.status == STATUS_LOCAL_OPTIMAL)
                snprintf(state->solution.message, sizeof state->solution.message,
                         "the objective is not convex: this is a local solution, and a better one may exist");
        }
        *solution = state->solution;
        prepared_free(&state->prepared);
        point_free(&state->trial);
        free(state->ray);
        arena_free(&state->arena);
        free(state);
    }
    if (error) {
        solution->status = STATUS_ERROR;
        snprintf(solution->message, sizeof solution->message, "%s", error_text(error));
    }
    if (error || solution->status == STATUS_UNSUPPORTED)
        solution_free(solution);
    solution->error = error;
    *task = (Task){0};
}

Error task_solve_subproblem(Task *task, const Subproblem *subproblem, Solution *solution)
{
    TaskState *state = task->state;
    Settings settings = subproblem->settings ? *subproblem->settings : *task->settings;
    long limit = task->settings->max_iterations;
    if (limit != SETTING_AUTOMATIC)
        settings.max_iterations = limit - state->solution.iterations;
    Subproblem model = *subproblem;
    model.settings = &settings;

    Task inner;
    Error error = task_open(&inner, &model, task->resources, subproblem->logged ? task->observer : NULL);
    if (!error)
        error = subproblem->run(&inner);
    if (!error)
        task_accept_last_resort(&inner);
    task_close(&inner, error, solution);
    state->solution.iterations += solution->iterations;
    state->stage_start += solution->iterations;
    state->heading_due = true;
    state->finished |= limit != SETTING_AUTOMATIC && solution->status == STATUS_ITERATION_LIMIT;
    return solution->error;
}
