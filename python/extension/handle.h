/* cqp._library.Handle: one cqp_solver. python/cqp/_solver.py gives it arrays of the right type and shape. */
#ifndef CQP_PYTHON_EXTENSION_HANDLE_H
#define CQP_PYTHON_EXTENSION_HANDLE_H

#define Py_LIMITED_API 0x030b0000
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <cqp.h>
#include <stdbool.h>

typedef struct {
    PyObject base;
    cqp_solver *solver;
    cqp_index rows, columns;
    PyObject *log;         /* takes a level and a line; may be NULL */
    PyThreadState *thread; /* of the caller, while a call runs without the GIL; else NULL */
    bool busy;             /* a call is under way */
    bool raised;           /* Python code has raised during it */
    double next_check;     /* for signals */
} Handle;

/* False, with an exception, while another call is under way. */
bool handle_is_free(const Handle *handle);

/* None, or NULL with the exception for the code. */
PyObject *handle_conclude(const Handle *handle, cqp_error code);

/* running.c: long calls, which release the GIL. */
PyObject *handle_read(PyObject *self, PyObject *path);
PyObject *handle_write(PyObject *self, PyObject *path);
PyObject *handle_solve(PyObject *self, PyObject *unused);
PyObject *handle_set_log(PyObject *self, PyObject *arguments);

/* arrays.c */
PyObject *handle_load(PyObject *self, PyObject *const *arguments, Py_ssize_t count);
PyObject *handle_update(PyObject *self, PyObject *const *arguments, Py_ssize_t count);
PyObject *handle_set_start(PyObject *self, PyObject *const *arguments, Py_ssize_t count);
PyObject *handle_set_basis(PyObject *self, PyObject *basis);
PyObject *handle_set_types(PyObject *self, PyObject *types);
PyObject *handle_types(PyObject *self, PyObject *unused);
PyObject *handle_add_sos(PyObject *self, PyObject *arguments);
PyObject *handle_add_indicator(PyObject *self, PyObject *arguments);
PyObject *handle_add(PyObject *self, PyObject *const *arguments, Py_ssize_t count);
PyObject *handle_delete(PyObject *self, PyObject *const *arguments, Py_ssize_t count);
PyObject *handle_problem(PyObject *self, PyObject *unused);
PyObject *handle_result(const Handle *handle);

#endif
