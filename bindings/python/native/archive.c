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
    free_capsule(capsule);
}

static PyObject *open_archive(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *read_at = NULL;
    uint64_t size = 0;
    PyObject *tuple = NULL;
    hfl_options options;
    if (!PyArg_ParseTuple(arguments, "OO&O:open_archive", &read_at, to_uint64, &size, &tuple) ||
        !to_options(tuple, &options)) {
        return NULL;
    }
    python_archive *self = NULL;
    PyObject *capsule = new_capsule(&self, sizeof *self, ARCHIVE, free_archive, tuple);
    if (capsule == NULL) {
        return NULL;
    }
    self->read_at = read_at;
    self->thread = PyEval_SaveThread();
    hfl_status status = hfl_decoder_create(&self->decoder, &options);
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

static bool append_and_stop(void *opaque, const void *src, size_t size) {
    output_sink(opaque).write(opaque, src, size);
    return false;
}

/* A buffered file asks for more than it needs. Going on into the next chunk would displace the one that the
 * archive keeps, or meet damage that does not matter. So one byte makes the archive keep its chunk, and the
 * real read stops after the first piece, which is the rest of that chunk. */
static hfl_status read_within_chunk(hfl_archive *archive, uint64_t offset, output *out) {
    const hfl_status status = hfl_archive_read_buffer(archive, offset, Py_MIN(out->capacity, 1), out->start);
    if (status == HFL_OK) {
        hfl_archive_read(archive, offset, out->capacity, &(hfl_sink){append_and_stop, out});
    }
    return status;
}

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
    const hfl_status status = read_within_chunk(self->archive, offset, &out);
    PyEval_RestoreThread(self->thread);
    PyBuffer_Release(&room);
    if (status != HFL_OK || PyErr_Occurred() != NULL) {
        return raise_status(status, hfl_decoder_error_offset(self->decoder));
    }
    return PyLong_FromSize_t(out.size);
}

PyMethodDef archive_functions[] = {{"open_archive", open_archive, METH_VARARGS, NULL},
                                   {"read_range", read_range, METH_VARARGS, NULL},
                                   {NULL, NULL, 0, NULL}};
