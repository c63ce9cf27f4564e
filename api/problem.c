/* The problem that a solver holds: from arrays or from a file, and its view. */
#include "api/arrays.h"
#include "api/copy.h"
#include "io/model/builder.h"
#include "io/model/read.h"
#include "io/model/write.h"
#include "io/output.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool is_valid(const cqp_problem *given, Complaint *complaint)
{
    Index m = given->rows, n = given->columns;
    if (m < 0 || n < 0)
        return complain(complaint, "the problem has %d rows and %d columns", m, n);
    if (!isfinite(given->constant))
        return complain(complaint, "the constant is not finite");
    return arrays_are_finite("c", n, given->c, complaint) &&
           arrays_are_matrix("a", m, n, given->a, complaint) &&
           arrays_are_matrix("q", n, n, given->q, complaint) &&
           arrays_hold_no_nan("row_lo", m, given->row_lo, complaint) &&
           arrays_hold_no_nan("row_up", m, given->row_up, complaint) &&
           arrays_hold_no_nan("col_lo", n, given->col_lo, complaint) &&
           arrays_hold_no_nan("col_up", n, given->col_up, complaint);
}

/* Takes over the model and the path. */
static void adopt(cqp_solver *solver, Model model, char *path)
{
    solver_unload(solver);
    solver->loaded = (Loaded){.present = true, .model = model, .stated_sense = model.sense, .path = path};
    solver_apply_sense(solver);
}

void solver_apply_sense(cqp_solver *solver)
{
    Loaded *loaded = &solver->loaded;
    double sense = solver->options.reading.sense ? solver->options.reading.sense : loaded->stated_sense;
    if (sense != loaded->model.sense)
        cache_forget_q(&loaded->cache);
    model_set_sense(&loaded->model, sense);
}

cqp_error cqp_load(cqp_solver *solver, const cqp_problem *given)
{
    cqp_error code = solver_enter(solver);
    if (code)
        return code;
    if (!given)
        return solver_refuse(solver, CQP_ERROR_ARGUMENT, "the problem is NULL");
    Index m = given->rows, n = given->columns;
    Complaint complaint = {0};
    if (m > BUILDER_MAX_NAMES || n > BUILDER_MAX_NAMES)
        return solver_refuse(solver, CQP_ERROR_TOO_LARGE, "the limit on rows, and on columns, is %d",
                             BUILDER_MAX_NAMES);
    if (!is_valid(given, &complaint))
        return solver_complain(solver, &complaint);

    Model model = {.sense = given->maximize ? -1.0 : 1.0};
    Problem *problem = &model.problem;
    code = solver_fail(solver, problem_init(problem, m, n, copy_count(given->a, n), copy_count(given->q, n)));
    if (code)
        return code;
    copy_matrix(&problem->a, given->a);
    copy_matrix(&problem->q, given->q);
    code = copy_quadratic(solver, &problem->q, model.sense, problem->q.value);
    if (!code)
        code = solver_fail(solver, copy_set_zeros_aside(&problem->q, &problem->zero_q));
    if (code) {
        model_free(&model);
        return code;
    }
    problem->constant = model.sense * given->constant + 0.0;
    copy_signed(n, problem->c, model.sense, given->c);
    copy_sides(m, problem->row_lo, given->row_lo);
    copy_sides(m, problem->row_up, given->row_up);
    copy_sides(n, problem->col_lo, given->col_lo);
    copy_sides(n, problem->col_up, given->col_up);
    adopt(solver, model, NULL);
    return CQP_OK;
}

typedef struct {
    cqp_solver *solver;
    const char *path;
} Reading;

static void on_diagnostic(void *context, DiagnosticKind kind, long line, const char *text)
{
    const Reading *reading = context;
    if (kind == DIAGNOSTIC_WARNING)
        solver_warn(reading->solver, reading->path, line, text);
    else
        diagnostics_place(reading->solver->message, SOLVER_MESSAGE_SIZE, reading->path, line, kind, text);
}

static cqp_error reading_failed(cqp_solver *solver, const char *path, Error error)
{
    if (error == ERROR_INPUT)
        return CQP_ERROR_FILE;
    if (error == ERROR_STOPPED)
        return solver_refuse(solver, CQP_ERROR_STOPPED, "%s: %s while the file was being read", path,
                             solver->canceller.asked ? "interrupted" : "the time limit was reached");
    return solver_refuse(solver, solver_fail(solver, error), "%s: %s", path, error_text(error));
}

cqp_error cqp_read(cqp_solver *solver, const char *path)
{
    cqp_error code = solver_enter(solver);
    if (code)
        return code;
    if (!path)
        return solver_refuse(solver, CQP_ERROR_ARGUMENT, "the path is NULL");
    ReadOptions options = solver->options.reading;
    options.deadline = &solver->deadline;
    Model model;
    Resources resources = {0};
    char *copy = solver_resources(solver, &resources) ? NULL : strdup(path);
    options.team = resources.team;
    solver_begin_work(solver);
    Error error =
        copy ? model_read(path, &options, &(Diagnostics){&(Reading){solver, path}, on_diagnostic}, &model)
             : ERROR_MEMORY;
    solver_end_work(solver);
    if (error) {
        free(copy);
        return reading_failed(solver, path, error);
    }
    adopt(solver, model, copy);
    return solver_fail(solver, ERROR_NONE);
}

cqp_error cqp_write(cqp_solver *solver, const char *path)
{
    cqp_error code = solver_enter_loaded(solver);
    if (code)
        return code;
    solver_apply_sense(solver);
    const Model *held = &solver->loaded.model;
    if (!path)
        return solver_refuse(solver, CQP_ERROR_ARGUMENT, "the path is NULL");
    if (held->unsupported)
        return solver_refuse(solver, CQP_ERROR_ARGUMENT, "line %ld: %s", held->unsupported_line,
                             held->unsupported);
    Model named = {.problem = held->problem,
                   .discrete = held->discrete,
                   .sense = held->sense,
                   .name = "",
                   .objective_name = "obj"};
    Output *output = NULL;
    Error error = held->rows ? ERROR_NONE : model_make_names(&named);
    if (!error)
        error = output_open(path, &output);
    if (!error)
        error =
            model_write(output_stream(output), path, held->relaxed ? MODEL_RELAXED : NULL,
                        held->rows ? held : &named, &(Diagnostics){&(Reading){solver, path}, on_diagnostic});
    error = output_conclude(output, error);
    if (error == ERROR_OUTPUT)
        code = solver_refuse(solver, CQP_ERROR_FILE, "cannot write %s: %s", path, strerror(errno));
    else
        code = error == ERROR_INPUT ? CQP_ERROR_ARGUMENT : solver_fail(solver, error);
    names_free(named.rows);
    names_free(named.columns);
    return code;
}

const Model *solver_model(const cqp_solver *solver)
{
    return &solver->loaded.model;
}

cqp_error cqp_get_problem(cqp_solver *solver, cqp_problem *view)
{
    cqp_error code = solver_enter_loaded(solver);
    if (code)
        return code;
    if (!view)
        return solver_refuse(solver, CQP_ERROR_ARGUMENT, "the place for the problem is NULL");
    solver_apply_sense(solver);
    Loaded *loaded = &solver->loaded;
    const Problem *problem = &loaded->model.problem;
    double sense = loaded->model.sense;
    if (!loaded->stated)
        loaded->stated = calloc((size_t)problem->n + sparse_count(&problem->q) + 1, sizeof(double));
    if (!loaded->stated)
        return solver_fail(solver, ERROR_MEMORY);
    copy_signed(problem->n, loaded->stated, sense, problem->c);
    copy_signed(sparse_count(&problem->q), loaded->stated + problem->n, sense, problem->q.value);
    *view = (cqp_problem){.rows = problem->m,
                          .columns = problem->n,
                          .maximize = sense < 0.0,
                          .constant = sense * problem->constant + 0.0,
                          .c = loaded->stated,
                          .q = {problem->q.start, problem->q.index, loaded->stated + problem->n},
                          .a = {problem->a.start, problem->a.index, problem->a.value},
                          .row_lo = problem->row_lo,
                          .row_up = problem->row_up,
                          .col_lo = problem->col_lo,
                          .col_up = problem->col_up};
    return CQP_OK;
}

static const char *name_at(const Names *names, Index count, cqp_index number)
{
    return names && number >= 0 && number < count ? names_get(names, number) : NULL;
}

const char *cqp_row_name(const cqp_solver *solver, cqp_index row)
{
    return solver ? name_at(solver->loaded.model.rows, solver->loaded.model.problem.m, row) : NULL;
}

const char *cqp_column_name(const cqp_solver *solver, cqp_index column)
{
    return solver ? name_at(solver->loaded.model.columns, solver->loaded.model.problem.n, column) : NULL;
}
