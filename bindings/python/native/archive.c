/* Ranges of an archive that a Python function reads. */
#include "native.h"

static const char ARCHIVE[] = "hufflane.archive";

typedef struct {
    hfl_decoder *decoder; /* of one thread, so that the source is read on the caller's */
    hfl_archive *archive;
    /* These two last for one call. Keeping the function would hide a cycle from the garbage collector. */
    PyObject *read_at;
    PyThreadState *thread;
} python_archive;

static bool read_source(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    python_archive *self = opaque;
    PyEval_RestoreThread(self->thread);
    PyObject *piece = NULL;
    if (PyErr_Occurred() == NULL) {
        piece = PyObject_CallFunction(self->read_at, "Kn", (unsigned long long)offset, (Py_ssize_t)capacity);
    }
    Py_buffer view;
    const bool succeeded = piece != NULL && to_readable(piece, &view);
    if (succeeded) {
        *size = Py_MIN((size_t)view.len, capacity);
        memcpy(dst, view.buf, *size);
        PyBuffer_Release(&view);
    }
    Py_XDECREF(piece);
    self->thread = PyEval_SaveThread();
    return succeeded;
}

static void free_archive(PyObject *capsule) {
    python_archive *self = PyCapsule_GetPointer(capsule, ARCHIVE);
    hfl_archive_free(self->archive);
    hfl_decoder_free(self->decoder);
    PyMem_Free(self);
}

static PyObject *open_archive(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *read_at = NULL;
    uint64_t size = 0;
    if (!PyArg_ParseTuple(arguments, "OO&:open_archive", &read_at, to_uint64, &size)) {
        return NULL;
    }
    python_archive *self = PyMem_Calloc(1, sizeof *self);
    PyObject *capsule = self != NULL ? PyCapsule_New(self, ARCHIVE, free_archive) : NULL;
    if (capsule == NULL) {
        PyMem_Free(self);
        return PyErr_NoMemory();
    }
    self->read_at = read_at;
    self->thread = PyEval_SaveThread();
    hfl_status status = hfl_decoder_create(&self->decoder, NULL);
    if (status == HFL_OK) {
        const hfl_source source = {read_source, self, true};
        status = hfl_archive_open(&self->archive, self->decoder, &source, size);
    }
    PyEval_RestoreThread(self->thread);
    if (status != HFL_OK) {
        raise_status(status, hfl_decoder_error_offset(self->decoder));
        Py_DECREF(capsule);
        return NULL;
    }
    const unsigned long long content_size = hfl_archive_describe(self->archive)->content_size;
    return Py_BuildValue("NK", capsule, content_size);
}

static int to_archive(PyObject *capsule, void *archive) {
    *(python_archive **)archive = PyCapsule_GetPointer(capsule, ARCHIVE);
    return PyErr_Occurred() == NULL;
}

static bool append(void *opaque, const void *src, size_t size) {
    output *out = opaque;
    memcpy(out->start + out->size, src, size);
    out->size += size;
    return true;
}

/* A buffered file reads ahead, so damage must not hide the content that comes before it. A sink tells how
 * much that is. */
static PyObject *read_range(PyObject *Py_UNUSED(module), PyObject *arguments) {
    python_archive *self = NULL;
    PyObject *read_at = NULL;
    uint64_t offset = 0;
    Py_buffer room;
    if (!PyArg_ParseTuple(arguments, "O&OO&O&:read_range", to_archive, &self, &read_at, to_uint64, &offset,
                          to_writable, &room)) {
        return NULL;
    }
    output out = {.start = room.buf, .capacity = (size_t)room.len};
    self->read_at = read_at;
    self->thread = PyEval_SaveThread();
    const hfl_status status =
        hfl_archive_read(self->archive, offset, out.capacity, &(hfl_sink){append, &out});
    PyEval_RestoreThread(self->thread);
    PyBuffer_Release(&room);
    if (status != HFL_OK && (out.size == 0 || PyErr_Occurred() != NULL)) {
        return raise_status(status, hfl_decoder_error_offset(self->decoder));
    }
    return PyLong_FromSize_t(out.size);
}

PyMethodDef archive_functions[] = {{"open_archive", open_archive, METH_VARARGS, NULL},
                                   {"read_range", read_range, METH_VARARGS, NULL},
                                   {NULL, NULL, 0, NULL}};
