/* The module, and the life of a Handle. */
#include "python/extension/handle.h"

#include <string.h>

bool handle_is_free(const Handle *handle)
{
    if (handle->busy)
        PyErr_SetString(PyExc_RuntimeError, "the solver is at work; give each thread a solver of its own");
    return !handle->busy;
}

static PyObject *text_of(const char *bytes)
{
    return PyUnicode_DecodeUTF8(bytes, (Py_ssize_t)strlen(bytes), "surrogateescape");
}

PyObject *handle_conclude(const Handle *handle, cqp_error code)
{
    if (code == CQP_OK)
        return Py_NewRef(Py_None);
    PyObject *message = text_of(cqp_message(handle->solver));
    if (message)
        PyErr_SetObject(code == CQP_ERROR_MEMORY    ? PyExc_MemoryError
                        : code == CQP_ERROR_STOPPED ? PyExc_TimeoutError
                        : code == CQP_ERROR_FILE    ? PyExc_OSError
                                                    : PyExc_ValueError,
                        message);
    Py_XDECREF(message);
    return NULL;
}

static PyObject *handle_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords)
{
    PyObject *self = PyType_GenericNew(type, arguments, keywords);
    if (!self)
        return NULL;
    ((Handle *)self)->solver = cqp_new();
    if (((Handle *)self)->solver)
        return self;
    Py_DECREF(self);
    return PyErr_NoMemory();
}

static int handle_traverse(PyObject *self, visitproc visit, void *arg)
{
    Py_VISIT(Py_TYPE(self));
    Py_VISIT(((Handle *)self)->log);
    return 0;
}

static void handle_free(PyObject *self)
{
    PyTypeObject *type = Py_TYPE(self);
    PyObject_GC_UnTrack(self);
    cqp_free(((Handle *)self)->solver);
    Py_XDECREF(((Handle *)self)->log);
    PyObject_GC_Del(self);
    Py_DECREF((PyObject *)type);
}

static PyObject *handle_set_option(PyObject *self, PyObject *arguments)
{
    Handle *handle = (Handle *)self;
    const char *name, *value;
    if (!handle_is_free(handle) || !PyArg_ParseTuple(arguments, "sz", &name, &value))
        return NULL;
    return handle_conclude(handle, cqp_set_option(handle->solver, name, value));
}

static PyObject *handle_names(PyObject *self, PyObject *of_rows)
{
    Handle *handle = (Handle *)self;
    const char *(*name_at)(const cqp_solver *, cqp_index) =
        of_rows == Py_True ? cqp_row_name : cqp_column_name;
    PyObject *names = handle_is_free(handle) ? PyList_New(0) : NULL;
    for (cqp_index k = 0; names && name_at(handle->solver, k); k++) {
        PyObject *name = text_of(name_at(handle->solver, k));
        if (!name || PyList_Append(names, name) < 0)
            Py_CLEAR(names);
        Py_XDECREF(name);
    }
    return names;
}

static PyObject *handle_shape(PyObject *self, PyObject *unused)
{
    (void)unused;
    return Py_BuildValue("ii", ((Handle *)self)->rows, ((Handle *)self)->columns);
}

#define FAST(function) (PyCFunction)(void (*)(void))(function), METH_FASTCALL

static PyMethodDef METHODS[] = {
    {"set_option", handle_set_option, METH_VARARGS, NULL},
    {"set_log", handle_set_log, METH_VARARGS, NULL},
    {"read", handle_read, METH_O, NULL},
    {"load", FAST(handle_load), NULL},
    {"update", FAST(handle_update), NULL},
    {"set_start", FAST(handle_set_start), NULL},
    {"set_basis", handle_set_basis, METH_O, NULL},
    {"set_types", handle_set_types, METH_O, NULL},
    {"types", handle_types, METH_NOARGS, NULL},
    {"add_sos", handle_add_sos, METH_VARARGS, NULL},
    {"add_indicator", handle_add_indicator, METH_VARARGS, NULL},
    {"add", FAST(handle_add), NULL},
    {"delete", FAST(handle_delete), NULL},
    {"write", handle_write, METH_O, NULL},
    {"solve", handle_solve, METH_NOARGS, NULL},
    {"shape", handle_shape, METH_NOARGS, NULL},
    {"problem", handle_problem, METH_NOARGS, NULL},
    {"names", handle_names, METH_O, NULL},
    {0},
};

/* Python's tables hold functions as pointers to data, which POSIX allows. */
#define SLOT(function) __extension__(void *)(function)

static PyType_Slot SLOTS[] = {{Py_tp_new, SLOT(handle_new)},
                              {Py_tp_dealloc, SLOT(handle_free)},
                              {Py_tp_traverse, SLOT(handle_traverse)},
                              {Py_tp_methods, METHODS},
                              {0}};
static PyType_Spec HANDLE = {"cqp._library.Handle", sizeof(Handle), 0,
                             Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC, SLOTS};
static PyModuleDef MODULE = {PyModuleDef_HEAD_INIT, .m_name = "cqp._library", .m_size = -1};

PyMODINIT_FUNC PyInit__library(void); /* NOLINT(readability-identifier-naming): Python's name */

PyMODINIT_FUNC PyInit__library(void) /* NOLINT(readability-identifier-naming) */
{
    PyObject *module = PyModule_Create(&MODULE), *type = module ? PyType_FromSpec(&HANDLE) : NULL;
    if (!type || PyModule_AddObjectRef(module, "Handle", type) < 0 ||
        PyModule_AddStringConstant(module, "version", cqp_version()) < 0)
        Py_CLEAR(module);
    Py_XDECREF(type);
    return module;
}
