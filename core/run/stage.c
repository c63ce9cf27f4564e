/* Stages, their limits and their log. */
#include "core/run/state.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

void task_begin(Task *task, const Stage *stage)
{
    TaskState *state = task->state;
    task_settle_kept(task);
    state->heading_due |= stage->table != state->stage.table || observer_wants(task->observer, NOTE_INFO);
    state->stage = *stage;
    state->stage_start = state->solution.iterations;
    state->stage_exhausted = false;
    state->work_limit = INFINITY;
    if (stage->table)
        observer_note(task->observer, NOTE_INFO, "Method     %s", stage->method);
}

Error task_kkt(Task *task, Kkt **kkt)
{
    Prepared *prepared = &task->state->prepared;
    if (!prepared->kkt) {
        Error error = kkt_new(&task->problem->a, &task->problem->q, task->settings->kkt, task->resources,
                              &prepared->kkt);
        if (error)
            return error;
        const KktSize *size = kkt_size(prepared->kkt);
        observer_note(task->observer, NOTE_INFO, "Factor     %s, %s order, %.0f nonzeros, %.1e flops, %s",
                      size->condensed > 0 ? "normal equations" : "augmented system", size->ldl.ordering,
                      size->ldl.entries, size->ldl.flops, size->ldl.supernodal ? "supernodal" : "scalar");
    }
    *kkt = prepared->kkt;
    return ERROR_NONE;
}

Arena task_arena(const Task *task)
{
    (void)task;
    return (Arena){0};
}

void task_row(Task *task, const double *cells)
{
    TaskState *state = task->state;
    const Observer *observer = task->observer;
    if (!observer_wants(observer, NOTE_INFO) || !state->stage.table)
        return;
    if (state->heading_due)
        observer->heading(observer->context, state->stage.table);
    state->heading_due = false;
    observer->row(observer->context, state->stage.table, state->solution.iterations, cells);
}

static double work_done(const TaskState *state)
{
    return state->work + (state->prepared.kkt ? kkt_work(state->prepared.kkt) : 0.0);
}

void task_spend(Task *task, double work)
{
    task->state->work += work;
}

void task_limit_work(Task *task, double budget)
{
    task->state->work_limit = work_done(task->state) + budget;
}

bool task_may_iterate(Task *task)
{
    TaskState *state = task->state;
    long limit = task->settings->max_iterations, done = state->solution.iterations;
    if (limit != SETTING_AUTOMATIC)
        state->finished |= done >= limit;
    else
        state->stage_exhausted = done - state->stage_start >= state->stage.max_iterations;
    return !task_finished(task) && !state->stage_exhausted && work_done(state) <= state->work_limit;
}

bool task_next_iteration(Task *task)
{
    bool allowed = task_may_iterate(task);
    task->state->solution.iterations += allowed;
    return allowed;
}

bool task_finished(const Task *task)
{
    return task->state->finished || task->state->failure || deadline_reached(task->resources.deadline);
}

bool task_is_solved(const Task *task)
{
    Status status = task->state->solution.status;
    return status == STATUS_OPTIMAL || status == STATUS_LOCAL_OPTIMAL;
}

void task_reopen(Task *task)
{
    task->state->finished = false;
}

void task_refuse(Task *task, const char *format, ...)
{
    Solution *solution = &task->state->solution;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(solution->message, sizeof solution->message, format, arguments);
    va_end(arguments);
    solution->status = STATUS_UNSUPPORTED;
    task->state->finished = true;
}
