#include "native.h"

static const char ENCODER[] = "hufflane.encoder";

static PyObject *compress(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer data;
    hfl_options options = HFL_OPTIONS_INIT;
    if (!PyArg_ParseTuple(arguments, "O&O&zO&:compress", to_readable, &data, to_level, &options.level,
                          &options.filter, to_threads, &options.threads)) {
        return NULL;
    }
    output out;
    hfl_status status = output_start(&out, hfl_compress_bound((size_t)data.len));
    if (status == HFL_OK) {
        PyThreadState *thread = PyEval_SaveThread();
        status = hfl_compress(out.start, out.capacity, &out.size, data.buf, (size_t)data.len, &options);
        PyEval_RestoreThread(thread);
    }
    PyBuffer_Release(&data);
    return output_finish(&out, status, 0);
}

static void free_encoder(PyObject *capsule) {
    hfl_encoder_free(PyCapsule_GetPointer(capsule, ENCODER));
}

static PyObject *new_encoder(PyObject *Py_UNUSED(module), PyObject *arguments) {
    hfl_options options = HFL_OPTIONS_INIT;
    if (!PyArg_ParseTuple(arguments, "O&zO&:new_encoder", to_level, &options.level, &options.filter,
                          to_threads, &options.threads)) {
        return NULL;
    }
    hfl_encoder *encoder = NULL;
    const hfl_status status = hfl_encoder_create(&encoder, &options);
    if (status != HFL_OK) {
        return raise_status(status, 0);
    }
    PyObject *capsule = PyCapsule_New(encoder, ENCODER, free_encoder);
    if (capsule == NULL) {
        hfl_encoder_free(encoder);
    }
    return capsule;
}

static PyObject *run_encoder(hfl_encoder *encoder, const Py_buffer *data, hfl_step step) {
    hfl_buffers buffers = {.src = data->buf, .src_size = (size_t)data->len};
    output out;
    hfl_status status = output_start(&out, hfl_compress_bound(buffers.src_size));
    for (bool done = false; status == HFL_OK && !done;) {
        output_lend(&out, &buffers);
        PyThreadState *thread = PyEval_SaveThread();
        status = hfl_encode_stream(encoder, &buffers, step, &done);
        PyEval_RestoreThread(thread);
        output_reclaim(&out, &buffers);
        if (status == HFL_OK && !done) {
            status = output_grow(&out, PY_SSIZE_T_MAX);
        }
    }
    return output_finish(&out, status, 0);
}

static PyObject *encode(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *capsule = NULL;
    Py_buffer data;
    int step = 0;
    if (!PyArg_ParseTuple(arguments, "OO&i:encode", &capsule, to_readable, &data, &step)) {
        return NULL;
    }
    hfl_encoder *encoder = PyCapsule_GetPointer(capsule, ENCODER);
    PyObject *coded = encoder != NULL ? run_encoder(encoder, &data, (hfl_step)step) : NULL;
    PyObject *result = coded != NULL ? Py_BuildValue("Nn", coded, data.len) : NULL;
    PyBuffer_Release(&data);
    return result;
}

PyMethodDef compression_functions[] = {{"compress", compress, METH_VARARGS, NULL},
                                       {"new_encoder", new_encoder, METH_VARARGS, NULL},
                                       {"encode", encode, METH_VARARGS, NULL},
                                       {NULL, NULL, 0, NULL}};
