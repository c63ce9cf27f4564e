/* The problem that a solver holds: from arrays or from a file, its updates, and its view. */
#include "api/arrays.h"
#include "api/solver.h"
#include "io/model/builder.h"
#include "io/model/read.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Each of these leaves `to` as it is if `from` is NULL. */
static void copy_sides(Index count, double *to, const double *from)
{
    for (Index k = 0; from && k < count; k++)
        to[k] = fabs(from[k]) >= MODEL_INFINITY ? copysign(INFINITY, from[k]) : from[k];
}

static void copy_signed(Index count, double *to, double sense, const double *from)
{
    for (Index k = 0; from && k < count; k++)
        to[k] = sense * from[k] + 0.0;
}

static Nonzero count_entries(cqp_matrix matrix, Index columns)
{
    return matrix.start ? matrix.start[columns] : 0;
}

static void copy_matrix(Sparse *to, cqp_matrix from)
{
    Nonzero count = count_entries(from, to->cols);
    if (count == 0)
        return;
    memcpy(to->start, from.start, (to->cols + 1UL) * sizeof *to->start);
    memcpy(to->index, from.row, count * sizeof *to->index);
    vector_copy(count, to->value, from.value);
}

/* Sets the values of Q to  sense * values,  unless those are not symmetric. */
static cqp_error set_quadratic(cqp_solver *solver, Sparse *q, double sense, const double *values)
{
    Arena arena = {.store = &solver->loaded.cache.workspaces};
    Complaint complaint = {0};
    double *symmetric = arena_unset(&arena, sparse_count(q), sizeof *symmetric);
    Nonzero *cursor = arena_unset(&arena, q->cols, sizeof *cursor);
    cqp_error code = CQP_OK;
    if (arena.failed)
        code = solver_fail(solver, ERROR_MEMORY);
    else if (arrays_are_symmetric("q", q, values, symmetric, cursor, &complaint))
        copy_signed(sparse_count(q), q->value, sense, symmetric);
    else
        code = solver_complain(solver, &complaint);
    arena_free(&arena);
    return code;
}

static bool is_sound(const cqp_problem *given, Complaint *complaint)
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
    if (!is_sound(given, &complaint))
        return solver_complain(solver, &complaint);

    Model model = {.sense = given->maximize ? -1.0 : 1.0};
    Problem *problem = &model.problem;
    code = solver_fail(solver,
                       problem_init(problem, m, n, count_entries(given->a, n), count_entries(given->q, n)));
    if (code)
        return code;
    copy_matrix(&problem->a, given->a);
    copy_matrix(&problem->q, given->q);
    code = set_quadratic(solver, &problem->q, model.sense, problem->q.value);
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
    char *copy = strdup(path);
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

static const char *name_at(const Names *names, cqp_index number)
{
    return names && number >= 0 && number < names_count(names) ? names_get(names, number) : NULL;
}

const char *cqp_row_name(const cqp_solver *solver, cqp_index row)
{
    return solver ? name_at(solver->loaded.model.rows, row) : NULL;
}

const char *cqp_column_name(const cqp_solver *solver, cqp_index column)
{
    return solver ? name_at(solver->loaded.model.columns, column) : NULL;
}

/* For an array that must be there, unless it is empty, and finite. */
static cqp_error check_values(cqp_solver *solver, const char *name, Index count, const double *values)
{
    Complaint complaint = {0};
    if (!values && count > 0)
        return solver_refuse(solver, CQP_ERROR_ARGUMENT, "%s is NULL", name);
    return arrays_are_finite(name, count, values, &complaint) ? CQP_OK : solver_complain(solver, &complaint);
}

cqp_error cqp_update_c(cqp_solver *solver, const double *c)
{
    cqp_error code = solver_enter_loaded(solver);
    if (code)
        return code;
    Model *model = &solver->loaded.model;
    code = check_values(solver, "c", model->problem.n, c);
    if (!code)
        copy_signed(model->problem.n, model->problem.c, model->sense, c);
    return code;
}

cqp_error cqp_update_constant(cqp_solver *solver, double constant)
{
    cqp_error code = solver_enter_loaded(solver);
    if (code)
        return code;
    if (!isfinite(constant))
        return solver_refuse(solver, CQP_ERROR_ARGUMENT, "the constant is not finite");
    solver->loaded.model.problem.constant = solver->loaded.model.sense * constant + 0.0;
    return CQP_OK;
}

static cqp_error update_sides(cqp_solver *solver, bool of_rows, const double *lo, const double *up)
{
    cqp_error code = solver_enter_loaded(solver);
    if (code)
        return code;
    Problem *problem = &solver->loaded.model.problem;
    Index count = of_rows ? problem->m : problem->n;
    const char *lo_name = of_rows ? "row_lo" : "col_lo", *up_name = of_rows ? "row_up" : "col_up";
    Complaint complaint = {0};
    if (!lo && !up && count > 0)
        return solver_refuse(solver, CQP_ERROR_ARGUMENT, "%s and %s are both NULL", lo_name, up_name);
    if (!arrays_hold_no_nan(lo_name, count, lo, &complaint) ||
        !arrays_hold_no_nan(up_name, count, up, &complaint))
        return solver_complain(solver, &complaint);
    copy_sides(count, of_rows ? problem->row_lo : problem->col_lo, lo);
    copy_sides(count, of_rows ? problem->row_up : problem->col_up, up);
    return CQP_OK;
}

cqp_error cqp_update_rows(cqp_solver *solver, const double *row_lo, const double *row_up)
{
    return update_sides(solver, true, row_lo, row_up);
}

cqp_error cqp_update_bounds(cqp_solver *solver, const double *col_lo, const double *col_up)
{
    return update_sides(solver, false, col_lo, col_up);
}

cqp_error cqp_update_a(cqp_solver *solver, const double *value)
{
    cqp_error code = solver_enter_loaded(solver);
    if (code)
        return code;
    Sparse *a = &solver->loaded.model.problem.a;
    code = check_values(solver, "a.value", sparse_count(a), value);
    if (code)
        return code;
    vector_copy(sparse_count(a), a->value, value);
    cache_forget_a(&solver->loaded.cache);
    return CQP_OK;
}

cqp_error cqp_update_q(cqp_solver *solver, const double *value)
{
    cqp_error code = solver_enter_loaded(solver);
    if (code)
        return code;
    Model *model = &solver->loaded.model;
    code = check_values(solver, "q.value", sparse_count(&model->problem.q), value);
    if (!code)
        code = set_quadratic(solver, &model->problem.q, model->sense, value);
    if (!code)
        cache_forget_q(&solver->loaded.cache);
    return code;
}

static cqp_error new_matrix(cqp_solver *solver, const char *name, const Sparse *old, cqp_matrix given, Sparse *fresh)
{
    Complaint complaint = {0};
    if (!arrays_are_matrix(name, old->rows, old->cols, given, &complaint))
        return solver_complain(solver, &complaint);
    cqp_error code = solver_fail(solver, sparse_init(fresh, old->rows, old->cols, count_entries(given, old->cols)));
    if (!code)
        copy_matrix(fresh, given);
    return code;
}

/* Leaves the old matrix in *fresh. True if the two differ. */
static bool exchange_matrix(Loaded *loaded, Sparse *held, Sparse *fresh)
{
    bool same_pattern = sparse_same_pattern(held, fresh);
    if (same_pattern && memcmp(held->value, fresh->value, sparse_count(held) * sizeof *held->value) == 0)
        return false;
    Sparse old = *held;
    *held = *fresh;
    *fresh = old;
    if (!same_pattern) {
        cache_free(&loaded->cache);
        free(loaded->stated);
        loaded->stated = NULL;
    }
    return true;
}

cqp_error cqp_update_matrices(cqp_solver *solver, const cqp_matrix *q, const cqp_matrix *a)
{
    cqp_error code = solver_enter_loaded(solver);
    if (code)
        return code;
    Loaded *loaded = &solver->loaded;
    Problem *problem = &loaded->model.problem;
    Sparse new_q = {0}, new_a = {0};
    if (q && !(code = new_matrix(solver, "q", &problem->q, *q, &new_q)))
        code = set_quadratic(solver, &new_q, loaded->model.sense, new_q.value);
    if (a && !code)
        code = new_matrix(solver, "a", &problem->a, *a, &new_a);
    if (q && !code && exchange_matrix(loaded, &problem->q, &new_q))
        cache_forget_q(&loaded->cache);
    if (a && !code && exchange_matrix(loaded, &problem->a, &new_a))
        cache_forget_a(&loaded->cache);
    sparse_free(&new_q);
    sparse_free(&new_a);
    return code;
}
