#include "native.h"

static const char ENCODER[] = "hufflane.encoder";

enum {
    /* A stream cannot code less than a chunk where it lies, so it copies pieces of this size as they come. */
    GATHERED_PIECE_SIZE = HFL_CHUNK_SIZE_MIN / 2,
    /* A stream writes a chunk straight to the output only if the frame's index would fit after it. */
    INDEX_ROOM = 32 * 1024,
    LEVEL_1_CHUNK_SIZE = 1024 * 1024
};

/* Returns what the stream writes for `data`, which it gets in pieces of `piece_size`. */
static PyObject *run_encoder(hfl_encoder *encoder, const Py_buffer *data, size_t piece_size, hfl_step step) {
    size_t unoffered = (size_t)data->len;
    hfl_buffers buffers = {.src = data->buf};
    output out;
    hfl_status status = output_start(&out, hfl_compress_bound(unoffered) +
                                               (unoffered >= HFL_CHUNK_SIZE_MIN ? INDEX_ROOM : 0));
    for (bool done = false; status == HFL_OK && !done;) {
        output_lend(&out, &buffers);
        PyThreadState *thread = PyEval_SaveThread();
        do {
            if (buffers.src_size == 0) {
                buffers.src_size = Py_MIN(unoffered, piece_size);
                unoffered -= buffers.src_size;
            }
            status = hfl_encode_stream(encoder, &buffers, unoffered == 0 ? step : HFL_CONTINUE, &done);
        } while (status == HFL_OK && done && unoffered != 0);
        PyEval_RestoreThread(thread);
        output_reclaim(&out, &buffers);
        if (status == HFL_OK && !done) {
            status = output_grow(&out, PY_SSIZE_T_MAX);
        }
    }
    return output_finish(&out, status, 0);
}

/* With an encoder, each of its threads copies the chunks that it codes. */
static PyObject *compress_at_once(hfl_encoder *copying, Py_buffer *data, const hfl_options *options) {
    output out;
    /* For bad options the bound is 0, and the library then says what is wrong with them. */
    hfl_status status = output_start(&out, hfl_compress_bound_with((size_t)data->len, options));
    if (status == HFL_OK) {
        const hfl_source source = copying_source(data);
        const hfl_sink sink = output_sink(&out);
        PyThreadState *thread = PyEval_SaveThread();
        status = copying != NULL ? hfl_encode_transfer(copying, &source, &sink)
                                 : hfl_compress(out.start, out.capacity, &out.size, data->buf,
                                                (size_t)data->len, options);
        PyEval_RestoreThread(thread);
    }
    return output_finish(&out, status, 0);
}

static PyObject *compress_view(Py_buffer *data, const hfl_options *options) {
    if (!may_change(data)) {
        return compress_at_once(NULL, data, options);
    }
    if (data->len <= GATHERED_PIECE_SIZE) {
        return freeze(data) ? compress_at_once(NULL, data, options) : NULL;
    }
    hfl_encoder *encoder = NULL;
    const hfl_status status = hfl_encoder_create(&encoder, options);
    if (status != HFL_OK) {
        return raise_status(status, 0);
    }
    PyObject *coded = options->threads > 1 ? compress_at_once(encoder, data, options)
                                           : run_encoder(encoder, data, GATHERED_PIECE_SIZE, HFL_FINISH);
    hfl_encoder_free(encoder);
    return coded;
}

static PyObject *compress(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer data;
    hfl_options options;
    if (!PyArg_ParseTuple(arguments, "O&O&:compress", to_readable, &data, to_options, &options)) {
        return NULL;
    }
    /* No more threads can be of use, and each would cost an encoder memory. */
    options.threads = (unsigned)Py_MIN(options.threads, (size_t)data.len / LEVEL_1_CHUNK_SIZE + 1);
    PyObject *coded = compress_view(&data, &options);
    PyBuffer_Release(&data);
    return coded;
}

typedef struct {
    hfl_encoder *encoder; /* NULL after the frame's end, and after a failure */
    bool has_threads;
    bool has_ended;
    uint64_t taken;
} python_encoder;

static void free_encoder(PyObject *capsule) {
    python_encoder *self = PyCapsule_GetPointer(capsule, ENCODER);
    hfl_encoder_free(self->encoder);
    free_capsule(capsule);
}

static PyObject *new_encoder(PyObject *Py_UNUSED(module), PyObject *tuple) {
    hfl_options options;
    if (!to_options(tuple, &options)) {
        return NULL;
    }
    python_encoder *self = NULL;
    PyObject *capsule = new_capsule(&self, sizeof *self, ENCODER, free_encoder, tuple);
    if (capsule == NULL) {
        return NULL;
    }
    self->has_threads = options.threads > 1;
    const hfl_status status = hfl_encoder_create(&self->encoder, &options);
    if (status != HFL_OK) {
        Py_DECREF(capsule);
        return raise_status(status, 0);
    }
    return capsule;
}

static int to_encoder(PyObject *capsule, void *encoder) {
    *(python_encoder **)encoder = PyCapsule_GetPointer(capsule, ENCODER);
    return PyErr_Occurred() == NULL;
}

static bool encode_to_list(python_encoder *self, Py_buffer *data, hfl_step step, PyObject *list) {
    if (self->encoder == NULL) {
        PyErr_SetString(PyExc_ValueError, self->has_ended ? "the compressor has finished its frame"
                                                          : "an earlier call has failed");
        return false;
    }
    /* Threads need many chunks at once. */
    if (self->has_threads && !freeze(data)) {
        return false;
    }
    PyObject *coded =
        run_encoder(self->encoder, data, may_change(data) ? GATHERED_PIECE_SIZE : SIZE_MAX, step);
    const bool succeeded = coded != NULL && (PyBytes_Size(coded) == 0 || PyList_Append(list, coded) == 0);
    Py_XDECREF(coded);
    self->taken += succeeded ? (uint64_t)data->len : 0;
    self->has_ended = succeeded && step == HFL_FINISH;
    if (!succeeded || self->has_ended) {
        hfl_encoder_free(self->encoder);
        self->encoder = NULL;
    }
    return succeeded;
}

static PyObject *encode(PyObject *Py_UNUSED(module), PyObject *arguments) {
    python_encoder *self = NULL;
    Py_buffer data;
    int step = 0;
    PyObject *list = NULL;
    if (!PyArg_ParseTuple(arguments, "O&O&iO!:encode", to_encoder, &self, to_readable, &data, &step,
                          &PyList_Type, &list)) {
        return NULL;
    }
    PyObject *size = encode_to_list(self, &data, (hfl_step)step, list) ? PyLong_FromSsize_t(data.len) : NULL;
    PyBuffer_Release(&data);
    return size;
}

static PyObject *encoder_state(PyObject *Py_UNUSED(module), PyObject *capsule) {
    python_encoder *self = NULL;
    if (!to_encoder(capsule, &self)) {
        return NULL;
    }
    return Py_BuildValue("KO", (unsigned long long)self->taken, self->has_ended ? Py_True : Py_False);
}

static PyObject *keep_then_write(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *list = NULL;
    PyObject *write = NULL;
    PyObject *data = NULL;
    if (!PyArg_ParseTuple(arguments, "O!OO:keep_then_write", &PyList_Type, &list, &write, &data)) {
        return NULL;
    }
    if (!PyBytes_Check(data)) {
        return PyObject_CallFunctionObjArgs(write, data, NULL);
    }
    PyObject *result = PyList_Append(list, data) == 0 ? PyObject_CallFunction(write, "y", "") : NULL;
    if (result == NULL) {
        return NULL;
    }
    Py_DECREF(result);
    return PyLong_FromSsize_t(PyBytes_Size(data));
}

PyMethodDef compression_functions[] = {{"compress", compress, METH_VARARGS, NULL},
                                       {"new_encoder", new_encoder, METH_O, NULL},
                                       {"encode", encode, METH_VARARGS, NULL},
                                       {"encoder_state", encoder_state, METH_O, NULL},
                                       {"keep_then_write", keep_then_write, METH_VARARGS, NULL},
                                       {NULL, NULL, 0, NULL}};
