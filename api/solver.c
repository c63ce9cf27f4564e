/* The life of a solver, its options and its callbacks. */
#include "api/solver.h"

#include "io/stream/number.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

const char *cqp_version(void)
{
    return CQP_VERSION;
}

cqp_solver *cqp_new(void)
{
    cqp_solver *solver = calloc(1, sizeof *solver);
    if (solver)
        solver->options = solver_options_default();
    return solver;
}

void solver_unload(cqp_solver *solver)
{
    Loaded *loaded = &solver->loaded;
    cache_free(&loaded->cache);
    model_free(&loaded->model);
    point_free(&loaded->given_start);
    solution_free(&loaded->solution);
    free(loaded->basis);
    free(loaded->path);
    free(loaded->stated);
    free(loaded->multipliers);
    *loaded = (Loaded){0};
}

void cqp_free(cqp_solver *solver)
{
    if (!solver)
        return;
    solver_unload(solver);
    team_free(solver->team);
    free(solver);
}

const char *cqp_message(const cqp_solver *solver)
{
    return solver ? solver->message : "the solver is NULL";
}

cqp_error solver_refuse(cqp_solver *solver, cqp_error code, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(solver->message, sizeof solver->message, format, arguments);
    va_end(arguments);
    return code;
}

cqp_error solver_complain(cqp_solver *solver, const Complaint *complaint)
{
    return solver_refuse(solver, CQP_ERROR_ARGUMENT, "%s", complaint->text);
}

cqp_error solver_fail(cqp_solver *solver, Error error)
{
    if (!error) {
        solver->message[0] = '\0';
        return CQP_OK;
    }
    return solver_refuse(solver, error == ERROR_TOO_LARGE ? CQP_ERROR_TOO_LARGE : CQP_ERROR_MEMORY, "%s",
                         error_text(error));
}

cqp_error solver_enter(cqp_solver *solver)
{
    if (!solver)
        return CQP_ERROR_ARGUMENT;
    if (solver->busy)
        return solver_refuse(solver, CQP_ERROR_ARGUMENT, "a callback may not change its solver");
    return solver_fail(solver, ERROR_NONE);
}

cqp_error solver_enter_loaded(cqp_solver *solver)
{
    cqp_error code = solver_enter(solver);
    if (!code && !solver->loaded.present)
        return solver_refuse(solver, CQP_ERROR_ARGUMENT,
                             "there is no problem yet: call cqp_load or cqp_read");
    return code;
}

cqp_error cqp_set_option(cqp_solver *solver, const char *name, const char *value)
{
    cqp_error code = solver_enter(solver);
    if (code)
        return code;
    if (!name)
        return solver_refuse(solver, CQP_ERROR_ARGUMENT, "the name of the option is NULL");
    Complaint complaint = {0};
    if (!solver_options_set(&solver->options, name, value, &complaint))
        return solver_complain(solver, &complaint);
    return CQP_OK;
}

cqp_error cqp_set_number(cqp_solver *solver, const char *name, double value)
{
    char text[NUMBER_SIZE] = "NaN";
    if (!isnan(value))
        number_format(value, text);
    return cqp_set_option(solver, name, text);
}

cqp_error cqp_set_log(cqp_solver *solver, cqp_log_level level, cqp_log_callback *callback, void *context)
{
    cqp_error code = solver_enter(solver);
    if (code)
        return code;
    if ((unsigned)level > CQP_LOG_DETAIL)
        return solver_refuse(solver, CQP_ERROR_ARGUMENT, "%d is no level of the log", (int)level);
    solver->log = (LogSink){callback, context, level};
    return CQP_OK;
}

cqp_error cqp_set_cancel(cqp_solver *solver, cqp_cancel_callback *callback, void *context)
{
    cqp_error code = solver_enter(solver);
    if (code)
        return code;
    solver->canceller.callback = callback;
    solver->canceller.context = context;
    return CQP_OK;
}

/* The solver's own threads learn the answer that its caller got. */
static bool is_cancelled(void *context)
{
    Canceller *canceller = context;
    if (!canceller->asked && pthread_equal(pthread_self(), canceller->caller) &&
        canceller->callback(canceller->context))
        canceller->asked = true;
    return canceller->asked;
}

void solver_begin_work(cqp_solver *solver)
{
    solver->busy = true;
    solver->canceller.caller = pthread_self();
    solver->canceller.asked = false;
    solver->deadline = (Deadline){.end = deadline_clock() + solver->options.time_limit,
                                  .cancelled = solver->canceller.callback ? is_cancelled : NULL,
                                  .context = &solver->canceller,
                                  .isolate = solver->host.isolate};
}

void solver_end_work(cqp_solver *solver)
{
    solver->busy = false;
}

Error solver_resources(cqp_solver *solver, Resources *resources)
{
    int threads = solver->options.threads;
    if (solver->team && (threads != solver->team_threads || team_is_inherited(solver->team))) {
        cache_free(&solver->loaded.cache);
        team_free(solver->team);
        solver->team = NULL;
    }
    solver->team_threads = threads;
    Error error = solver->team
                      ? ERROR_NONE
                      : team_new(threads == SETTING_AUTOMATIC ? TEAM_ONE_PER_CORE : threads, &solver->team);
    if (!error)
        team_watch(solver->team, &solver->deadline);
    *resources = (Resources){solver->team, &solver->deadline, solver->host.trim_heap,
                             (double)solver->options.memory_limit};
    return error;
}

void solver_set_host(cqp_solver *solver, Host host, const SolverOptions *options)
{
    solver->host = host;
    solver->options = *options;
}
