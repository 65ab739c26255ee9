/* Python objects to the library's arguments. */
#include "native.h"

/* In a format, 'O' is a pointer to an object, unless it is part of a field's name, which colons enclose. */
static bool format_has_objects(const char *format) {
    bool in_name = false;
    for (; *format != '\0'; format++) {
        in_name ^= *format == ':';
        if (*format == 'O' && !in_name) {
            return true;
        }
    }
    return false;
}

static bool dtype_has_objects(PyObject *array) {
    PyObject *dtype = PyObject_GetAttrString(array, "dtype");
    PyObject *answer = dtype != NULL ? PyObject_GetAttrString(dtype, "hasobject") : NULL;
    const bool has_objects = answer == Py_True;
    PyErr_Clear();
    Py_XDECREF(answer);
    Py_XDECREF(dtype);
    return has_objects;
}

static int to_view(PyObject *object, Py_buffer *view, int flags) {
    if (object == NULL) { /* A later argument has failed. */
        PyBuffer_Release(view);
        return 0;
    }
    if (PyObject_GetBuffer(object, view, flags | PyBUF_FORMAT) < 0) {
        /* NumPy has no format for dates and times, and exports them only if none is asked for. */
        PyErr_Clear();
        if (PyObject_GetBuffer(object, view, flags) < 0) {
            return 0;
        }
    }
    if (view->format != NULL ? format_has_objects(view->format) : dtype_has_objects(object)) {
        PyBuffer_Release(view);
        PyErr_SetString(PyExc_TypeError, "an array of Python objects holds pointers, not data");
        return 0;
    }
    if (!PyBuffer_IsContiguous(view, 'C')) {
        PyBuffer_Release(view);
        PyErr_SetString(PyExc_ValueError, "the array is in column order, which an archive does not record: "
                                          "pass its transpose, or a copy in C order");
        return 0;
    }
    return Py_CLEANUP_SUPPORTED;
}

int to_readable(PyObject *object, void *view) {
    return to_view(object, view, PyBUF_ANY_CONTIGUOUS);
}

int to_writable(PyObject *object, void *view) {
    return to_view(object, view, PyBUF_ANY_CONTIGUOUS | PyBUF_WRITABLE);
}

static int to_level(PyObject *object, void *level) {
    const Py_ssize_t value = PyNumber_AsSsize_t(object, NULL);
    if (value >= HFL_LEVEL_MIN && value <= HFL_LEVEL_MAX) {
        *(int *)level = (int)value;
    } else if (PyErr_Occurred() == NULL) {
        PyErr_Format(PyExc_ValueError, "level must be from %d to %d", HFL_LEVEL_MIN, HFL_LEVEL_MAX);
    }
    return PyErr_Occurred() == NULL;
}

static int to_threads(PyObject *object, void *threads) {
    const Py_ssize_t value = PyNumber_AsSsize_t(object, NULL);
    if (value >= 1) {
        *(unsigned *)threads = (unsigned)Py_MIN(value, HFL_THREADS_MAX);
    } else if (PyErr_Occurred() == NULL) {
        PyErr_SetString(PyExc_ValueError, "threads must be at least 1");
    }
    return PyErr_Occurred() == NULL;
}

int to_uint64(PyObject *object, void *number) {
    *(uint64_t *)number = PyLong_AsUnsignedLongLong(object);
    return PyErr_Occurred() == NULL;
}

int to_options(PyObject *tuple, void *options) {
    hfl_options *own = options;
    /* Decoders accept the padding that the program accepts. */
    *own = (hfl_options){.struct_size = sizeof *own, .accept_padding = 1};
    PyObject *reference = NULL;
    if (!PyArg_ParseTuple(tuple, "O&O&zzO&O&O&O;filter must be a string or None", to_level, &own->level,
                          to_threads, &own->threads, &own->filter, &own->layout, to_uint64, &own->window,
                          to_uint64, &own->max_window, to_uint64, &own->max_output, &reference)) {
        return 0;
    }
    Py_buffer view;
    if (reference != Py_None && to_readable(reference, &view)) {
        own->reference = view.buf;
        own->reference_size = (uint64_t)view.len;
        PyBuffer_Release(&view);
    }
    return PyErr_Occurred() == NULL;
}
