#include "core/run/stage.h"

#include "core/run/run.h"

#include <stdarg.h>
#include <stdio.h>

void stage_begin(const Task *task, const Stage *stage)
{
    Run *run = task->run;
    run_measure_candidate(run);
    run->method = stage->method ? stage->method : run->incumbent.solution.method;
    run->log = (TableLog){stage->table, .heading_due = true};
    limits_begin_stage(&run->limits, stage->max_iterations);
    if (stage->table)
        observer_note(task->observer, NOTE_INFO, "Method     %s", run->method);
}

void stage_price_iterations(const Task *task, double cost)
{
    task->run->limits.iteration_cost = cost;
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
    observer->row(observer->context, log->table, task->run->limits.iterations, cells);
}

bool stage_may_iterate(const Task *task)
{
    return !run_is_over(task->run) && limits_allow_iteration(&task->run->limits);
}

bool stage_next_iteration(const Task *task)
{
    bool allowed = stage_may_iterate(task);
    task->run->limits.iterations += allowed;
    return allowed;
}

bool stage_next_pivot(const Task *task)
{
    Limits *limits = &task->run->limits;
    bool allowed = stage_next_iteration(task);
    limits->patience_end += allowed && limits->patience_end > 0;
    return allowed;
}

void stage_count(const Task *task, long iterations)
{
    limits_add_inner(&task->run->limits, &(Limits){.iterations = iterations});
}

bool stage_run_is_over(const Task *task)
{
    return run_is_over(task->run);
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
