/* Input that another thread may change while the GIL is released. The library reads its input many times, and
 * must find the same bytes each time, so it gets such input only by way of a copy. */
#include "native.h"

enum {
    /* A NumPy array on a memoryview of bytes has two owners. */
    OWNERS_MAX = 4
};

bool may_change(const Py_buffer *view) {
    PyObject *owner = view->readonly ? Py_XNewRef(view->obj) : NULL;
    for (int i = 0; i < OWNERS_MAX && owner != NULL && !PyBytes_Check(owner); i++) {
        PyObject *next = PyObject_GetAttrString(owner, PyMemoryView_Check(owner) ? "obj" : "base");
        PyErr_Clear();
        Py_DECREF(owner);
        owner = next;
    }
    const bool is_bytes = owner != NULL && PyBytes_Check(owner);
    Py_XDECREF(owner);
    return !is_bytes;
}

bool freeze(Py_buffer *view) {
    if (!may_change(view)) {
        return true;
    }
    PyObject *copy = PyBytes_FromStringAndSize(view->buf, view->len);
    if (copy == NULL) {
        return false;
    }
    PyBuffer_Release(view);
    PyObject_GetBuffer(copy, view, PyBUF_SIMPLE); /* Bytes never refuse this. */
    Py_DECREF(copy);
    return true;
}

static bool read_copy(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    const Py_buffer *view = opaque;
    const size_t start = (size_t)Py_MIN(offset, (uint64_t)view->len);
    *size = Py_MIN(capacity, (size_t)view->len - start);
    memcpy(dst, (const uint8_t *)view->buf + start, *size);
    return true;
}

hfl_source copying_source(Py_buffer *view) {
    return (hfl_source){read_copy, view, true};
}

static PyObject *frozen(PyObject *Py_UNUSED(module), PyObject *data) {
    Py_buffer view;
    if (!to_readable(data, &view)) {
        return NULL;
    }
    PyObject *owner = freeze(&view) ? Py_NewRef(view.obj) : NULL;
    PyBuffer_Release(&view);
    return owner;
}

PyMethodDef input_functions[] = {{"frozen", frozen, METH_O, NULL}, {NULL, NULL, 0, NULL}};
