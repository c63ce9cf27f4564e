#include "cli/run.h"

#include "api/host.h"
#include "cli/guard.h"
#include "cli/heap.h"
#include "cli/log.h"
#include "cli/message.h"
#include "cli/signals.h"
#include "io/model/write.h"
#include "io/output.h"
#include "io/solution/ampl_write.h"
#include "io/solution/basis_file.h"
#include "io/solution/listing.h"
#include "io/solution/solution_read.h"
#include "io/solution/solution_write.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <string.h>

typedef struct {
    const RunRequest *request;
    const Settings *settings;
    cqp_solver *solver; /* NULL if there was no memory for it */
    Deadline deadline;  /* of the whole run */
    Log log;
    Output *log_output;
    const char *reading; /* the file that diagnostics are about */
    const Model *model; /* the model and the solution belong to the solver, and are empty until it has them */
    const Solution *solution;
    Outcome outcome;
} Run;

typedef Error Writer(FILE *stream, Run *run);

int run_exit_code(Status status)
{
    static const int codes[STATUS_COUNT] = {
        [STATUS_ERROR] = 1,      [STATUS_INPUT_ERROR] = EXIT_USAGE, [STATUS_INFEASIBLE] = 3,
        [STATUS_UNBOUNDED] = 4,  [STATUS_TIME_LIMIT] = 5,           [STATUS_ITERATION_LIMIT] = 5,
        [STATUS_INACCURATE] = 6, [STATUS_UNSUPPORTED] = 7,
    };
    return status == STATUS_INTERRUPTED ? EXIT_SIGNAL + signals_received() : codes[status];
}

static bool is_stdin(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

bool run_check_paths(const RunRequest *request, CommandLine *line)
{
    const Target targets[] = {
        {"--solution", request->solution, FILE_SOLUTION},    {"--log", request->log, FILE_LOG},
        {"--conflict", request->conflict, FILE_CONFLICT},    {"--report", request->report, FILE_REPORT},
        {"--write-basis", request->write_basis, FILE_BASIS}, {0}};
    const Target all_but_basis[] = {targets[0], targets[1], targets[2], targets[3], {0}};
    if (is_stdin(request->model) && (is_stdin(request->start) || is_stdin(request->read_basis)))
        return options_refuse(line, "the model and the %s cannot both come from standard input",
                              is_stdin(request->start) ? "start" : "basis");
    if (request->start && request->read_basis)
        return options_refuse(line, "--start and --read-basis both say where to start; give one");
    return guard_input(line, targets, request->model, "the model") &&
           guard_inputs(line, targets, &request->options_files, "the options") &&
           guard_input(line, targets, request->ampl_solution, "the answer to AMPL") &&
           guard_input(line, targets + 1, request->start, "the start") &&
           guard_input(line, all_but_basis, request->read_basis, "the basis that is read") &&
           guard_targets(line, targets, request->json);
}

/* Ends the run with a status that has no answer, and says why. */
__attribute__((format(printf, 3, 4))) static void fail(Run *run, Status status, const char *format, ...)
{
    Outcome *outcome = &run->outcome;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(outcome->message, sizeof outcome->message, format, arguments);
    va_end(arguments);
    outcome->status = status;
    outcome->objective = NAN;
    log_complain(&run->log, outcome->message, false);
}

static void fail_output(Run *run, const char *path, Error error)
{
    const char *name = strcmp(path, "-") == 0 ? "standard output" : path;
    if (error == ERROR_OUTPUT && errno == EPIPE && output_is_stdout(path)) {
        signals_request_stop(SIGPIPE);
        run->outcome.status = STATUS_INTERRUPTED;
    } else if (error == ERROR_OUTPUT && errno == EINTR && signals_received()) {
        fail(run, STATUS_INTERRUPTED, "%s: a signal asked to stop while nothing was reading it", name);
    } else {
        fail(run, STATUS_ERROR, "cannot write %s: %s", name,
             error == ERROR_OUTPUT ? strerror(errno) : error_text(error));
    }
}

static void on_diagnostic(void *context, DiagnosticKind kind, long line, const char *text)
{
    Run *run = context;
    char placed[OUTCOME_MESSAGE_SIZE];
    diagnostics_place(placed, sizeof placed, run->reading, line, kind, text);
    if (kind == DIAGNOSTIC_WARNING)
        log_complain(&run->log, placed, true);
    else
        fail(run, STATUS_INPUT_ERROR, "%s", placed);
}

static bool open_outputs(Run *run)
{
    const RunRequest *request = run->request;
    const char *paths[] = {request->solution, request->conflict, request->report, request->write_basis};
    Error error = request->log && !output_is_stdout(request->log)
                      ? output_open_live(request->log, &run->log_output)
                      : ERROR_NONE;
    if (error)
        fail_output(run, request->log, error);
    run->log.file = run->log_output ? output_stream(run->log_output) : NULL;
    for (size_t k = 0; !error && k < sizeof paths / sizeof *paths; k++)
        if (paths[k] && (error = output_test(paths[k])))
            fail_output(run, paths[k], error);
    return !error;
}

/* Each call of the solver has a time limit of its own, so it is given what is left of the run's. */
static void pass_time_limit(const Run *run)
{
    cqp_set_number(run->solver, "time-limit", larger(run->deadline.end - deadline_clock(), 0.0));
}

static int is_signalled(void *context)
{
    (void)context;
    return signals_received();
}

static bool open_solver(Run *run, const SolverOptions *options)
{
    run->solver = cqp_new();
    if (!run->solver) {
        fail(run, STATUS_ERROR, "%s", error_text(ERROR_MEMORY));
        return false;
    }
    solver_set_host(run->solver, (Host){run->deadline.isolate, heap_trim, .solves_once = true}, options);
    cqp_set_log(run->solver, log_level(&run->log), log_receive, &run->log);
    cqp_set_cancel(run->solver, is_signalled, NULL);
    run->model = solver_model(run->solver);
    run->solution = solver_solution(run->solver);
    return true;
}

static void fail_stopped(Run *run, const char *path)
{
    if (signals_received())
        fail(run, STATUS_INTERRUPTED, "%s: a signal asked to stop while the file was being read", path);
    else
        fail(run, STATUS_TIME_LIMIT, "%s: the time limit was reached while the file was being read", path);
}

static bool read_model(Run *run)
{
    const char *path = run->request->model;
    pass_time_limit(run);
    cqp_error code = cqp_read(run->solver, path);
    if (code == CQP_ERROR_STOPPED)
        fail_stopped(run, path);
    else if (code)
        fail(run, code == CQP_ERROR_FILE ? STATUS_INPUT_ERROR : STATUS_ERROR, "%s", cqp_message(run->solver));
    if (code)
        return false;
    const Model *model = run->model;
    run->outcome.relaxed = model->relaxed;
    run->outcome.rows = model->problem.m;
    run->outcome.columns = model->problem.n;
    run->outcome.nonzeros = sparse_count(&model->problem.a);
    if (model->unsupported)
        fail(run, STATUS_UNSUPPORTED, "%s:%ld: %s", path, model->unsupported_line, model->unsupported);
    else
        log_model(&run->log, model);
    return !model->unsupported;
}

static Error give_start(Run *run, SolutionFile *start, const Diagnostics *diagnostics)
{
    Point *point = &start->point;
    log_print(&run->log,
              "Start      %d of %d columns and %d of %d rows matched by name; %ld names not in the model",
              start->columns, point->n, start->rows, point->m, start->unknown);
    const char *useless = start->status == STATUS_INFEASIBLE    ? "it holds a certificate of infeasibility"
                          : start->columns == 0 && point->n > 0 ? "it names no column of the model"
                                                                : NULL;
    if (!useless) {
        vector_scale(point->m + point->n, point->y, run->model->sense); /* back to the signs of the file */
        cqp_error code = cqp_set_start(run->solver, point->x, point->y, point->z);
        if (!code && start->basis)
            code = cqp_set_basis(run->solver, start->basis);
        if (code != CQP_ERROR_ARGUMENT)
            return code ? ERROR_MEMORY : ERROR_NONE;
        useless = "it holds a number that is infinite";
    }
    diagnostics_report(diagnostics, DIAGNOSTIC_WARNING, 0, "the start is not used: %s", useless);
    return ERROR_NONE;
}

static Error give_basis(Run *run, const SolutionFile *file, const Diagnostics *diagnostics)
{
    log_print(&run->log, "Basis      %d columns matched by name; %ld names not in the model", file->columns,
              file->unknown);
    const char *useless =
        !problem_is_linear(&run->model->problem) || discrete_is_present(&run->model->discrete)
            ? "the model is not an LP"
        : option_word_index("auto|simplex", run->settings->method) < 0
            ? "only auto and simplex start from one"
        : file->columns == 0 && file->unknown > 0 ? "it names no column of the model"
                                                  : NULL;
    if (useless)
        diagnostics_report(diagnostics, DIAGNOSTIC_WARNING, 0, "the basis is not used: %s", useless);
    else if (file->unknown > 0)
        diagnostics_report(diagnostics, DIAGNOSTIC_WARNING, file->unknown_line,
                           "'%s' is not in the model; the basis is completed without it%s",
                           file->unknown_name, file->unknown > 1 ? " and others" : "");
    return !useless && cqp_set_basis(run->solver, file->basis) ? ERROR_MEMORY : ERROR_NONE;
}

/* Reads the solution or the basis to start from, if the request has either. */
static bool read_start(Run *run)
{
    Diagnostics diagnostics = {run, on_diagnostic};
    SolutionFile start = {0};
    const char *basis = run->request->read_basis;
    run->reading = basis ? basis : run->request->start;
    if (!run->reading)
        return true;
    Error error =
        (basis ? basis_read : solution_read)(run->reading, run->model, &diagnostics, &run->deadline, &start);
    if (!error)
        error = basis ? give_basis(run, &start, &diagnostics) : give_start(run, &start, &diagnostics);
    if (error == ERROR_STOPPED)
        fail_stopped(run, run->reading);
    else if (error && error != ERROR_INPUT)
        fail(run, STATUS_ERROR, "%s: %s", run->reading, error_text(error));
    solution_file_free(&start);
    return !error;
}

static void solve_model(Run *run)
{
    pass_time_limit(run);
    cqp_solve(run->solver);
    const cqp_result *result = cqp_get_result(run->solver);
    if (!result) {
        fail(run, STATUS_INPUT_ERROR, "%s", cqp_message(run->solver));
        return;
    }
    Outcome *outcome = &run->outcome;
    outcome->status = run->solution->status;
    outcome->objective = result->objective;
    outcome->relative = (Residuals){result->primal_residual, result->dual_residual, result->gap};
    outcome->backward_error = result->backward_error;
    outcome->iterations = result->iterations;
    outcome->bound = result->bound;
    outcome->nodes = run->solution->was_searched ? result->nodes : -1;
    outcome->solve_seconds = result->solve_seconds;
    snprintf(outcome->method, sizeof outcome->method, "%s", result->method);
    snprintf(outcome->message, sizeof outcome->message, "%s", result->message);
    if (!result->x && !run->solution->was_searched)
        fail(run, outcome->status, "%s: %s", run->request->model, result->message);
    else if (result->x && result->status == CQP_INFEASIBLE)
        log_conflict(&run->log, run->model, &run->solution->point);
}

static bool commit(Run *run, const char *path, Output *output, Error error)
{
    error = output_conclude(output, error);
    if (error && error != ERROR_INPUT)
        fail_output(run, path, error);
    return !error;
}

/* Returns whether the file was asked for, and is written. */
static bool write_file(Run *run, const char *path, Writer *write)
{
    if (!path)
        return false;
    Output *output;
    Error error = output_open(path, &output);
    return commit(run, path, output, error ? error : write(output_stream(output), run));
}

static Error write_solution(FILE *stream, Run *run)
{
    solution_write(stream, run->model, run->solution, &run->outcome);
    return ERROR_NONE;
}

static Error write_report(FILE *stream, Run *run)
{
    listing_write_report(stream, run->model, run->solution, &run->outcome);
    return ERROR_NONE;
}

static Error write_basis(FILE *stream, Run *run)
{
    return basis_write(stream, run->model, run->solution->basis);
}

/* Finds the conflict before it opens the file, and returns whether that is written. */
static bool write_conflict(Run *run)
{
    Diagnostics diagnostics = {run, on_diagnostic};
    Conflict conflict;
    Model part = {0};
    Output *output = NULL;
    double began = deadline_clock();
    run->reading = run->request->conflict;
    if (!run->solution->point.x) {
        diagnostics_report(&diagnostics, DIAGNOSTIC_WARNING, 0,
                           "no conflict is written: the model is infeasible only for its integer conditions");
        return false;
    }
    pass_time_limit(run);
    Error error = solver_find_conflict(run->solver, &conflict);
    if (!error)
        error = model_of_part(run->model, &conflict.problem, conflict.origin, &part);
    if (!error)
        error = output_open(run->reading, &output);
    if (!error)
        error = model_write(output_stream(output), run->reading, FILE_CONFLICT_MARK, &part, &diagnostics);
    bool written = commit(run, run->reading, output, error);
    run->outcome.conflict_seconds = deadline_clock() - began;
    if (written)
        log_print(&run->log, "Conflict   %d rows and %d columns written to %s", part.problem.m,
                  part.problem.n, run->reading);
    if (written && !conflict.irreducible)
        diagnostics_report(&diagnostics, DIAGNOSTIC_WARNING, 0,
                           "the subset is infeasible, but may not be irreducible: %s",
                           deadline_reached(&run->deadline) ? "the search was cut short"
                                                            : "a part of it is too close to call");
    model_free(&part);
    conflict_free(&conflict);
    return written;
}

static Error write_ampl_solution(FILE *stream, Run *run)
{
    run->reading = run->request->model;
    return ampl_write(stream, run->reading, run->model, run->solution, &run->outcome,
                      &(Diagnostics){run, on_diagnostic});
}

/* Removes the file of an earlier run, unless it is this run's `input`, which may be NULL. */
static void discard(Run *run, const char *path, FileKind kind, const char *input)
{
    if (path && !guard_is_input(path, input) && output_discard(path, kind) &&
        run->outcome.status != STATUS_ERROR)
        fail_output(run, path, ERROR_OUTPUT);
}

static Error write_json(FILE *stream, Run *run)
{
    solution_write_json(stream, &(JsonReport){run->model->name ? run->model->name : "", &run->outcome,
                                              run->log.warnings, run->log.warning_count,
                                              run->request->json_values, run->model, run->solution});
    return ERROR_NONE;
}

static void write_files(Run *run)
{
    const RunRequest *request = run->request;
    bool has_answer = run->solution->point.x || run->solution->was_searched;
    bool solution = has_answer && write_file(run, request->solution, write_solution);
    bool report = has_answer && write_file(run, request->report, write_report);
    bool basis = run->solution->basis && write_file(run, request->write_basis, write_basis);
    bool conflict = run->outcome.status == STATUS_INFEASIBLE && request->conflict && write_conflict(run);
    if (run->outcome.status != STATUS_INPUT_ERROR)
        write_file(run, request->ampl_solution, write_ampl_solution);
    if (run->log.arena.failed)
        fail(run, STATUS_ERROR, "%s", error_text(ERROR_MEMORY));
    discard(run, solution ? NULL : request->solution, FILE_SOLUTION, request->start);
    discard(run, conflict ? NULL : request->conflict, FILE_CONFLICT, NULL);
    discard(run, report ? NULL : request->report, FILE_REPORT, NULL);
    discard(run, basis ? NULL : request->write_basis, FILE_BASIS, request->read_basis);
}

static void finish(Run *run)
{
    const RunRequest *request = run->request;
    log_summary(&run->log, &run->outcome, run->solution);
    if (!isnan(run->outcome.objective) && status_is_proven(run->outcome.status))
        log_solution(&run->log, run->model, run->solution,
                     !request->report && !request->solution && !request->ampl_solution);
    run->log.file = NULL;
    if (run->log_output)
        commit(run, request->log, run->log_output, ERROR_NONE);
    errno = run->log.screen_failure;
    if (errno && (errno != EPIPE || run->log.screen_only))
        fail_output(run, "-", ERROR_OUTPUT);
    if (request->json)
        write_file(run, "-", write_json);
}

Outcome run_blank_outcome(Status status, const char *method)
{
    Outcome outcome = {.status = status,
                       .objective = NAN,
                       .relative = {NAN, NAN, NAN},
                       .backward_error = NAN,
                       .bound = NAN,
                       .nodes = -1,
                       .conflict_seconds = NAN};
    snprintf(outcome.method, sizeof outcome.method, "%s", method);
    return outcome;
}

static bool logs_to_screen(const RunRequest *request)
{
    if (request->log && output_is_stdout(request->log))
        return true;
    const char *paths[] = {request->solution, request->conflict, request->report, request->write_basis};
    for (size_t k = 0; k < sizeof paths / sizeof *paths; k++)
        if (paths[k] && output_is_stdout(paths[k]))
            return false;
    return !request->quiet && !request->json;
}

Outcome run_model(const RunRequest *request, const SolverOptions *options)
{
    double began = deadline_clock();
    Run run = {
        .request = request,
        .settings = &options->settings,
        .model = &(Model){0},
        .solution = &(Solution){0},
        .deadline = signals_deadline(options->time_limit),
        .log = {.screen = logs_to_screen(request) ? stdout : NULL,
                .verbose = request->verbose,
                .screen_only = !request->solution && !request->log && !request->conflict &&
                               !request->report && !request->write_basis && !request->ampl_solution},
        .outcome = run_blank_outcome(STATUS_ERROR, options->settings.method),
    };
    bool ready = open_outputs(&run) && open_solver(&run, options);
    if (ready) {
        log_print(&run.log, "cqp %s", cqp_version());
        ready = read_model(&run) && read_start(&run);
    }
    run.outcome.read_seconds = deadline_clock() - began;
    if (ready)
        solve_model(&run);
    write_files(&run);
    finish(&run);
    cqp_free(run.solver);
    log_free(&run.log);
    return run.outcome;
}
