#include "cli/run.h"

#include "cli/cores.h"
#include "cli/guard.h"
#include "cli/log.h"
#include "cli/message.h"
#include "cli/signals.h"
#include "core/driver/conflict.h"
#include "core/driver/solve.h"
#include "io/model/mps_write.h"
#include "io/output.h"
#include "io/solution/solution_read.h"
#include "io/solution/solution_write.h"

#include "cli/heap.h"
#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const RunRequest *request;
    Settings settings;
    Deadline deadline;
    Resources resources;
    Log log;
    Output *log_output;
    const char *reading; /* the file that diagnostics are about */
    Model model;
    SolutionFile start;
    Solution solution;
    Outcome outcome;
    bool solution_written, conflict_written;
} Run;

int run_exit_code(Status status)
{
    static const int codes[STATUS_COUNT] = {
        [STATUS_ERROR] = 1,      [STATUS_INPUT_ERROR] = EXIT_USAGE, [STATUS_INFEASIBLE] = 3,
        [STATUS_UNBOUNDED] = 4,  [STATUS_TIME_LIMIT] = 5,           [STATUS_ITERATION_LIMIT] = 5,
        [STATUS_INACCURATE] = 6, [STATUS_UNSUPPORTED] = 7,
    };
    return status == STATUS_INTERRUPTED ? EXIT_SIGNAL + signals_received() : codes[status];
}

bool run_check_paths(const RunRequest *request, CommandLine *line)
{
    const Target targets[] = {{"--solution", request->solution, FILE_SOLUTION},
                              {"--log", request->log, FILE_LOG},
                              {"--conflict", request->conflict, FILE_CONFLICT},
                              {0}};
    if (request->start && strcmp(request->start, "-") == 0 && strcmp(request->model, "-") == 0)
        return options_refuse(line, "the model and the start cannot both come from standard input");
    return guard_input(line, targets, request->model, "the model") &&
           guard_input(line, targets + 1, request->start, "the start") &&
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
    message_place(placed, sizeof placed, run->reading, line, kind, text);
    if (kind == DIAGNOSTIC_WARNING)
        log_complain(&run->log, placed, true);
    else
        fail(run, STATUS_INPUT_ERROR, "%s", placed);
}

static bool open_outputs(Run *run)
{
    const RunRequest *request = run->request;
    const char *paths[] = {request->solution, request->conflict};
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

static bool was_read(Run *run, Error error)
{
    if (error == ERROR_STOPPED && signals_received())
        fail(run, STATUS_INTERRUPTED, "%s: a signal asked to stop while the file was being read",
             run->reading);
    else if (error == ERROR_STOPPED)
        fail(run, STATUS_TIME_LIMIT, "%s: the time limit was reached while the file was being read",
             run->reading);
    else if (error && error != ERROR_INPUT)
        fail(run, STATUS_ERROR, "%s: %s", run->reading, error_text(error));
    return !error;
}

static bool read_start(Run *run, const Diagnostics *diagnostics)
{
    SolutionFile *start = &run->start;
    const Problem *problem = &run->model.problem;
    run->reading = run->request->start;
    if (!was_read(run, solution_read(run->reading, &run->model, diagnostics, &run->deadline, start)))
        return false;
    log_print(&run->log,
              "Start      %d of %d columns and %d of %d rows matched by name; %ld names not in the model",
              start->columns, problem->n, start->rows, problem->m, start->unknown);
    const char *useless = start->status == STATUS_INFEASIBLE      ? "it holds a certificate of infeasibility"
                          : start->columns == 0 && problem->n > 0 ? "it names no column of the model"
                                                                  : NULL;
    if (useless) {
        diagnostics_report(diagnostics, DIAGNOSTIC_WARNING, 0, "the start is not used: %s", useless);
        solution_file_free(start);
    }
    return true;
}

static bool read_inputs(Run *run, MpsOptions options)
{
    Diagnostics diagnostics = {run, on_diagnostic};
    Model *model = &run->model;
    options.deadline = &run->deadline;
    run->reading = run->request->model;
    if (!was_read(run, mps_read(run->reading, &options, &diagnostics, model)))
        return false;
    run->outcome.rows = model->problem.m;
    run->outcome.columns = model->problem.n;
    run->outcome.nonzeros = sparse_count(&model->problem.a);
    if (model->unsupported) {
        fail(run, STATUS_UNSUPPORTED, "%s:%ld: %s", run->reading, model->unsupported_line,
             model->unsupported);
        return false;
    }
    run->log.sense = model->sense;
    log_model(&run->log, model);
    return !run->request->start || read_start(run, &diagnostics);
}

static void solve_model(Run *run)
{
    Solution *solution = &run->solution;
    Outcome *outcome = &run->outcome;
    Observer observer = log_observer(&run->log);
    double began = deadline_clock();
    solve(&(SolveRequest){&run->model.problem, &run->settings, run->start.point.x ? &run->start.point : NULL,
                          &observer, run->resources},
          solution);
    outcome->solve_seconds = deadline_clock() - began;
    outcome->status = solution->status;
    outcome->iterations = solution->iterations;
    snprintf(outcome->method, sizeof outcome->method, "%s", solution->method);
    snprintf(outcome->message, sizeof outcome->message, "%s", solution->message);
    if (!solution->point.x) {
        fail(run, solution->status, "%s: %s", run->request->model, solution->message);
    } else if (solution->status == STATUS_INFEASIBLE) {
        log_conflict(&run->log, &run->model, &solution->point);
    } else if (solution->status != STATUS_UNBOUNDED) {
        outcome->objective = run->model.sense * solution->measures.objective + 0.0;
        outcome->relative = solution->measures.relative;
    }
}

static bool commit(Run *run, const char *path, Output *output, Error error)
{
    error = output_conclude(output, error);
    if (error && error != ERROR_INPUT)
        fail_output(run, path, error);
    return !error;
}

static void write_solution(Run *run)
{
    Output *output;
    Error error = output_open(run->request->solution, &output);
    if (!error)
        solution_write(output_stream(output), &run->model, &run->solution, &run->outcome);
    run->solution_written = commit(run, run->request->solution, output, error);
}

static void write_conflict(Run *run)
{
    Diagnostics diagnostics = {run, on_diagnostic};
    Conflict conflict;
    Model part = {0};
    Output *output = NULL;
    double began = deadline_clock();
    run->reading = run->request->conflict;
    Error error = conflict_find(&run->model.problem, &run->solution.point, run->resources, &conflict);
    if (!error)
        error = model_of_part(&run->model, &conflict.problem, conflict.row, conflict.col, &part);
    if (!error)
        error = output_open(run->reading, &output);
    if (!error) {
        fputs(FILE_CONFLICT_MARK "\n", output_stream(output));
        error = mps_write(output_stream(output), &part, &diagnostics);
    }
    run->conflict_written = commit(run, run->reading, output, error);
    run->outcome.conflict_seconds = deadline_clock() - began;
    if (run->conflict_written)
        log_print(&run->log, "Conflict   %d rows and %d columns written to %s", part.problem.m,
                  part.problem.n, run->reading);
    if (run->conflict_written && !conflict.irreducible)
        diagnostics_report(&diagnostics, DIAGNOSTIC_WARNING, 0,
                           "the subset is infeasible, but may not be irreducible: %s",
                           deadline_reached(&run->deadline) ? "the search was cut short"
                                                            : "a part of it is too close to call");
    model_free(&part);
    conflict_free(&conflict);
}

static void discard(Run *run, const char *path, FileKind kind)
{
    if (path && output_discard(path, kind) != ERROR_NONE && run->outcome.status != STATUS_ERROR)
        fail_output(run, path, ERROR_OUTPUT);
}

/* Also if the start does not exist, and one slip in its name would explain that. Another digit is no slip:
 * step1.sol and step2.sol are different files. */
static bool solution_is_start(const RunRequest *request)
{
    const char *start = request->start, *solution = request->solution;
    if (!start || !solution || strcmp(start, "-") == 0 || access(start, F_OK) == 0)
        return solution && guard_is_input(solution, start);
    size_t same = 0, folder = 0;
    for (; start[same] && start[same] == solution[same]; same++)
        folder = start[same] == '/' ? same + 1 : folder;
    return !isdigit((unsigned char)solution[same]) &&
           options_distance(start + folder, strlen(start + folder), solution + folder) <= 1;
}

static void write_json(Run *run)
{
    Output *output;
    Error error = output_open("-", &output);
    if (!error)
        solution_write_json(output_stream(output),
                            &(JsonReport){run->model.name ? run->model.name : "", &run->outcome,
                                          run->log.warnings, run->log.warning_count,
                                          run->request->json_values, &run->model, &run->solution});
    commit(run, "-", output, error);
}

static void finish(Run *run)
{
    const RunRequest *request = run->request;
    if (run->log.warning_lost)
        fail(run, STATUS_ERROR, "%s", error_text(ERROR_MEMORY));
    if (!run->solution_written && !solution_is_start(request))
        discard(run, request->solution, FILE_SOLUTION);
    if (!run->conflict_written)
        discard(run, request->conflict, FILE_CONFLICT);
    log_summary(&run->log, &run->outcome, &run->solution);
    run->log.file = NULL;
    if (run->log_output)
        commit(run, request->log, run->log_output, ERROR_NONE);
    errno = run->log.screen_failure;
    if (errno && (errno != EPIPE || run->log.screen_only))
        fail_output(run, "-", ERROR_OUTPUT);
    if (request->json)
        write_json(run);
}

Outcome run_blank_outcome(Status status, const char *method)
{
    Outcome outcome = {
        .status = status, .objective = NAN, .relative = {NAN, NAN, NAN}, .conflict_seconds = NAN};
    snprintf(outcome.method, sizeof outcome.method, "%s", method);
    return outcome;
}

static bool logs_to_screen(const RunRequest *request)
{
    if (request->log && output_is_stdout(request->log))
        return true;
    return !request->quiet && !request->json && !(request->solution && output_is_stdout(request->solution)) &&
           !(request->conflict && output_is_stdout(request->conflict));
}

Outcome run_model(const RunRequest *request, const SolverOptions *options)
{
    double began = deadline_clock();
    Run run = {
        .request = request,
        .settings = options->settings,
        .deadline = signals_deadline(options->time_limit),
        .log = {.screen = logs_to_screen(request) ? stdout : NULL,
                .verbose = request->verbose,
                .screen_only = !request->solution && !request->log && !request->conflict,
                .model_path = request->model},
        .outcome = run_blank_outcome(STATUS_ERROR, options->settings.method),
    };
    run.resources.deadline = &run.deadline;
    run.resources.trim_heap = heap_trim;
    team_new(options->threads == SETTING_AUTOMATIC ? cores_available() : options->threads,
             &run.resources.team);
    bool ready = open_outputs(&run);
    if (ready) {
        log_print(&run.log, "cqp %s", CQP_VERSION);
        ready = read_inputs(&run, options->reading);
    }
    run.outcome.read_seconds = deadline_clock() - began;
    if (ready)
        solve_model(&run);
    if (run.solution.point.x && request->solution)
        write_solution(&run);
    if (run.outcome.status == STATUS_INFEASIBLE && request->conflict)
        write_conflict(&run);
    finish(&run);
    solution_free(&run.solution);
    solution_file_free(&run.start);
    model_free(&run.model);
    log_free(&run.log);
    team_free(run.resources.team);
    return run.outcome;
}
