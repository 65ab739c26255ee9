#include "native.h"

static PyObject *code_lengths(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer weights;
    unsigned char max_length = 0;
    if (!PyArg_ParseTuple(arguments, "y*b:code_lengths", &weights, &max_length)) {
        return NULL;
    }
    output out;
    hfl_status status = output_start(&out, (size_t)weights.len / sizeof(uint64_t));
    if (status == HFL_OK) {
        out.size = out.capacity;
        PyThreadState *thread = PyEval_SaveThread();
        status = hfl_code_lengths(out.start, weights.buf, out.size, max_length, NULL);
        PyEval_RestoreThread(thread);
    }
    PyBuffer_Release(&weights);
    if (status == HFL_ERROR_OVERFLOW) {
        PyErr_SetString(PyExc_OverflowError, "the weights must add up to less than 2**64");
    }
    return output_finish(&out, status, 0);
}

PyMethodDef code_functions[] = {{"code_lengths", code_lengths, METH_VARARGS, NULL}, {NULL, NULL, 0, NULL}};
