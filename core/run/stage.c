#include "core/run/stage.h"

#include "core/run/run.h"

#include <stdarg.h>
#include <stdio.h>

void stage_begin(const Task *task, const Stage *stage)
{
    run_measure_candidate(task->run);
    stage_continue(task, stage);
}

void stage_continue(const Task *task, const Stage *stage)
{
    Run *run = task->run;
    run->method = stage->method ? stage->method : run->incumbent.solution.method;
    run->log = (TableLog){stage->table, .heading_due = true};
    run->counter.stage_end = run->counter.iterations + stage->max_iterations;
    run->counter.stage_reached = false;
    run->counter.iteration_cost = 0.0;
    if (stage->table)
        observer_note(task->observer, NOTE_INFO, "Method     %s", run->method);
}

void stage_price_iterations(const Task *task, double cost)
{
    task->run->counter.iteration_cost = cost;
}

void stage_log_row(const Task *task, const double *cells)
{
    TableLog *log = &task->run->log;
    const Observer *observer = task->observer;
    if (!observer_wants(observer, NOTE_INFO) || !log->table)
        return;
    if (log->heading_due)
        observer->heading(observer->context, log->table);
    log->heading_due = false;
    observer->row(observer->context, log->table, task->run->counter.iterations, cells);
}

bool stage_may_iterate(const Task *task)
{
    return !run_attempt_is_over(task->run) && counter_allows_iteration(&task->run->counter);
}

bool stage_next_iteration(const Task *task)
{
    bool allowed = stage_may_iterate(task);
    task->run->counter.iterations += allowed;
    return allowed;
}

bool stage_is_over(const Task *task)
{
    return run_attempt_is_over(task->run);
}

void stage_refuse(const Task *task, const char *format, ...)
{
    char why[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(why, sizeof why, format, arguments);
    va_end(arguments);
    run_refuse(task->run, why);
}
