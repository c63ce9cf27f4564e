/* Arrays go to the library as the buffers that they are, and come back as copies. */
#include "python/extension/handle.h"

#include <math.h>
#include <string.h>

/* The arguments of load and update. Each may be None. */
enum {
    ARG_CONSTANT,
    ARG_C,
    ARG_ROW_LO,
    ARG_ROW_UP,
    ARG_COL_LO,
    ARG_COL_UP,
    ARG_Q, /* each matrix is three: starts, rows and values */
    ARG_A = ARG_Q + 3,
    ARG_COUNT = ARG_A + 3,
};

/* Start from {0}. After a failure there is an exception, and nothing more is borrowed. */
typedef struct {
    Py_buffer views[ARG_COUNT];
    int count;
    bool failed;
} Loans;

static const void *borrow(Loans *loans, PyObject *array, Py_ssize_t count, Py_ssize_t size)
{
    Py_buffer *view = &loans->views[loans->count];
    if (loans->failed || array == Py_None)
        return NULL;
    loans->failed = PyObject_GetBuffer(array, view, PyBUF_SIMPLE) < 0;
    if (loans->failed)
        return NULL;
    loans->count++;
    loans->failed = view->len != count * size;
    if (loans->failed)
        PyErr_Format(PyExc_ValueError, "an array has %zd entries, and needs %zd", view->len / size, count);
    return loans->failed ? NULL : view->buf;
}

static cqp_matrix borrow_matrix(Loans *loans, PyObject *const *arrays, cqp_index columns)
{
    const cqp_index *start = borrow(loans, arrays[0], columns + 1L, sizeof *start);
    if (!start)
        return (cqp_matrix){0};
    const cqp_index *row = borrow(loans, arrays[1], start[columns], sizeof *row);
    return (cqp_matrix){start, row, borrow(loans, arrays[2], start[columns], sizeof(double))};
}

static cqp_problem borrow_problem(Loans *loans, PyObject *const *arguments, cqp_index m, cqp_index n)
{
    cqp_problem problem = {.rows = m, .columns = n};
    if (arguments[ARG_CONSTANT] != Py_None) {
        problem.constant = PyFloat_AsDouble(arguments[ARG_CONSTANT]);
        loans->failed = PyErr_Occurred();
    }
    problem.c = borrow(loans, arguments[ARG_C], n, sizeof(double));
    problem.row_lo = borrow(loans, arguments[ARG_ROW_LO], m, sizeof(double));
    problem.row_up = borrow(loans, arguments[ARG_ROW_UP], m, sizeof(double));
    problem.col_lo = borrow(loans, arguments[ARG_COL_LO], n, sizeof(double));
    problem.col_up = borrow(loans, arguments[ARG_COL_UP], n, sizeof(double));
    problem.q = borrow_matrix(loans, arguments + ARG_Q, n);
    problem.a = borrow_matrix(loans, arguments + ARG_A, n);
    return problem;
}

static PyObject *give_back(Loans *loans, const Handle *handle, cqp_error code)
{
    for (int k = 0; k < loans->count; k++)
        PyBuffer_Release(&loans->views[k]);
    return loans->failed ? NULL : handle_conclude(handle, code);
}

static bool may_call(const Handle *handle, Py_ssize_t count, Py_ssize_t wanted)
{
    if (count != wanted)
        PyErr_Format(PyExc_TypeError, "%zd arguments, in place of %zd", count, wanted);
    return count == wanted && handle_is_free(handle);
}

PyObject *handle_load(PyObject *self, PyObject *const *arguments, Py_ssize_t count)
{
    Handle *handle = (Handle *)self;
    cqp_index m, n;
    if (!may_call(handle, count, 1 + ARG_COUNT) || !PyArg_ParseTuple(arguments[0], "ii", &m, &n))
        return NULL;
    Loans loans = {0};
    cqp_problem problem = borrow_problem(&loans, arguments + 1, m, n);
    cqp_error code = loans.failed ? CQP_ERROR_ARGUMENT : cqp_load(handle->solver, &problem);
    if (!code) {
        handle->rows = m;
        handle->columns = n;
    }
    return give_back(&loans, handle, code);
}

static void check(Loans *loans, const char *name, cqp_index count, const double *values, bool may_be_infinite)
{
    for (cqp_index k = 0; values && !loans->failed && k < count; k++) {
        loans->failed = may_be_infinite ? isnan(values[k]) : !isfinite(values[k]);
        if (loans->failed)
            PyErr_Format(PyExc_ValueError, "%s[%d] is %s", name, k, isnan(values[k]) ? "NaN" : "infinite");
    }
}

/* All or nothing: only the first call can fail, once the vectors are known to be valid. */
PyObject *handle_update(PyObject *self, PyObject *const *arguments, Py_ssize_t count)
{
    Handle *handle = (Handle *)self;
    if (!may_call(handle, count, ARG_COUNT))
        return NULL;
    Loans loans = {0};
    cqp_solver *solver = handle->solver;
    cqp_problem given = borrow_problem(&loans, arguments, handle->rows, handle->columns);
    check(&loans, "constant", 1, &given.constant, false);
    check(&loans, "c", given.columns, given.c, false);
    check(&loans, "row_lo", given.rows, given.row_lo, true);
    check(&loans, "row_up", given.rows, given.row_up, true);
    check(&loans, "col_lo", given.columns, given.col_lo, true);
    check(&loans, "col_up", given.columns, given.col_up, true);
    cqp_error code = loans.failed ? CQP_ERROR_ARGUMENT
                                  : cqp_update_matrices(solver, given.q.start ? &given.q : NULL,
                                                        given.a.start ? &given.a : NULL);
    if (!code && arguments[ARG_CONSTANT] != Py_None)
        code = cqp_update_constant(solver, given.constant);
    if (!code && given.c)
        code = cqp_update_c(solver, given.c);
    if (!code && (given.row_lo || given.row_up))
        code = cqp_update_rows(solver, given.row_lo, given.row_up);
    if (!code && (given.col_lo || given.col_up))
        code = cqp_update_bounds(solver, given.col_lo, given.col_up);
    return give_back(&loans, handle, code);
}

PyObject *handle_set_start(PyObject *self, PyObject *const *arguments, Py_ssize_t count)
{
    Handle *handle = (Handle *)self;
    if (!may_call(handle, count, 3))
        return NULL;
    Loans loans = {0};
    const double *x = borrow(&loans, arguments[0], handle->columns, sizeof *x);
    const double *y = borrow(&loans, arguments[1], handle->rows, sizeof *y);
    const double *z = borrow(&loans, arguments[2], handle->columns, sizeof *z);
    return give_back(&loans, handle, loans.failed ? CQP_OK : cqp_set_start(handle->solver, x, y, z));
}

PyObject *handle_set_basis(PyObject *self, PyObject *basis)
{
    Handle *handle = (Handle *)self;
    if (!handle_is_free(handle))
        return NULL;
    Loans loans = {0};
    const signed char *status = borrow(&loans, basis, (Py_ssize_t)handle->columns + handle->rows, 1);
    return give_back(&loans, handle, loans.failed ? CQP_OK : cqp_set_basis(handle->solver, status));
}

PyObject *handle_set_types(PyObject *self, PyObject *types)
{
    Handle *handle = (Handle *)self;
    if (!handle_is_free(handle))
        return NULL;
    Loans loans = {0};
    const unsigned char *type = borrow(&loans, types, handle->columns, 1);
    return give_back(&loans, handle, loans.failed ? CQP_OK : cqp_set_types(handle->solver, type));
}

PyObject *handle_add_sos(PyObject *self, PyObject *arguments)
{
    Handle *handle = (Handle *)self;
    int order, count;
    PyObject *members, *given;
    if (!handle_is_free(handle) || !PyArg_ParseTuple(arguments, "iiOO", &order, &count, &members, &given))
        return NULL;
    Loans loans = {0};
    const cqp_index *columns = borrow(&loans, members, count, sizeof *columns);
    const double *weights = borrow(&loans, given, count, sizeof *weights);
    return give_back(&loans, handle,
                     loans.failed ? CQP_OK : cqp_add_sos(handle->solver, order, count, columns, weights));
}

PyObject *handle_add_indicator(PyObject *self, PyObject *arguments)
{
    Handle *handle = (Handle *)self;
    int row, column, value;
    if (!handle_is_free(handle) || !PyArg_ParseTuple(arguments, "iii", &row, &column, &value))
        return NULL;
    return handle_conclude(handle, cqp_add_indicator(handle->solver, row, column, value));
}

/* The arguments are: whether they are rows, their count, c, both sides, and the matrix. */
PyObject *handle_add(PyObject *self, PyObject *const *arguments, Py_ssize_t count)
{
    Handle *handle = (Handle *)self;
    cqp_index lines;
    if (!may_call(handle, count, 8) || !PyArg_Parse(arguments[1], "i", &lines))
        return NULL;
    bool rows = arguments[0] == Py_True;
    Loans loans = {0};
    const double *c = borrow(&loans, arguments[2], lines, sizeof *c);
    const double *lo = borrow(&loans, arguments[3], lines, sizeof *lo);
    const double *up = borrow(&loans, arguments[4], lines, sizeof *up);
    cqp_matrix a = borrow_matrix(&loans, arguments + 5, lines);
    cqp_error code = loans.failed ? CQP_ERROR_ARGUMENT
                     : rows       ? cqp_add_rows(handle->solver, lines, &a, lo, up)
                                  : cqp_add_columns(handle->solver, lines, c, &a, lo, up);
    *(rows ? &handle->rows : &handle->columns) += code ? 0 : lines;
    return give_back(&loans, handle, code);
}

/* The arguments are: whether they are rows, their count, and their indices, which differ. */
PyObject *handle_delete(PyObject *self, PyObject *const *arguments, Py_ssize_t count)
{
    Handle *handle = (Handle *)self;
    cqp_index lines;
    if (!may_call(handle, count, 3) || !PyArg_Parse(arguments[1], "i", &lines))
        return NULL;
    bool rows = arguments[0] == Py_True;
    Loans loans = {0};
    const cqp_index *indices = borrow(&loans, arguments[2], lines, sizeof *indices);
    cqp_error code = loans.failed
                         ? CQP_ERROR_ARGUMENT
                         : (rows ? cqp_delete_rows : cqp_delete_columns)(handle->solver, lines, indices);
    *(rows ? &handle->rows : &handle->columns) -= code ? 0 : lines;
    return give_back(&loans, handle, code);
}

/* A bytearray, or None for NULL. */
static PyObject *copy_of(const void *array, Py_ssize_t count, Py_ssize_t size)
{
    return array ? PyByteArray_FromStringAndSize(array, count * size) : Py_NewRef(Py_None);
}

static PyObject *doubles(const double *array, Py_ssize_t count)
{
    return copy_of(array, count, sizeof *array);
}

PyObject *handle_types(PyObject *self, PyObject *unused)
{
    (void)unused;
    Handle *handle = (Handle *)self;
    return handle_is_free(handle) ? copy_of(cqp_get_types(handle->solver), handle->columns, 1) : NULL;
}

static PyObject *matrix_of(cqp_matrix matrix, cqp_index columns)
{
    cqp_index count = matrix.start[columns];
    return Py_BuildValue("NNN", copy_of(matrix.start, columns + 1L, sizeof count),
                         copy_of(matrix.row, count, sizeof count), doubles(matrix.value, count));
}

PyObject *handle_problem(PyObject *self, PyObject *unused)
{
    (void)unused;
    Handle *handle = (Handle *)self;
    cqp_problem view;
    if (!handle_is_free(handle))
        return NULL;
    cqp_error code = cqp_get_problem(handle->solver, &view);
    if (code)
        return handle_conclude(handle, code);
    cqp_index m = view.rows, n = view.columns;
    return Py_BuildValue("id(NNNNN)NN", view.maximize, view.constant, doubles(view.c, n),
                         doubles(view.row_lo, m), doubles(view.row_up, m), doubles(view.col_lo, n),
                         doubles(view.col_up, n), matrix_of(view.q, n), matrix_of(view.a, n));
}

/* x, y, z and the activities, one after another. */
static PyObject *point_of(const cqp_result *result, size_t m, size_t n)
{
    if (!result->x)
        return Py_NewRef(Py_None);
    PyObject *bytes = PyByteArray_FromStringAndSize(NULL, (Py_ssize_t)(2 * (m + n) * sizeof(double)));
    char *at = bytes ? PyByteArray_AsString(bytes) : NULL;
    const double *parts[] = {result->x, result->y, result->z, result->activity};
    for (int k = 0; at && k < 4; k++) {
        size_t size = (k % 2 ? m : n) * sizeof(double);
        memcpy(at, parts[k], size);
        at += size;
    }
    return bytes;
}

PyObject *handle_result(const Handle *handle)
{
    const cqp_result *result = cqp_get_result(handle->solver);
    cqp_index m = handle->rows, n = handle->columns;
    PyObject *message = PyUnicode_DecodeUTF8(result->message, (Py_ssize_t)strlen(result->message), "replace");
    return Py_BuildValue("(sdldNsddd)NNNNN(ddl)", cqp_status_name(result->status), result->objective,
                         result->iterations, result->solve_seconds, message, result->method,
                         result->primal_residual, result->dual_residual, result->gap, point_of(result, m, n),
                         doubles(result->ray, n), copy_of(result->basis, (Py_ssize_t)n + m, 1),
                         doubles(result->cost_range, 2L * n), doubles(result->side_range, 2L * m),
                         result->backward_error, result->bound, result->nodes);
}
