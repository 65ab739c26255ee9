/* Bytes objects whose size is known only after they are written. */
#include "native.h"

enum {
    /* A copy of up to this size costs little, and leaves no hole in the heap. */
    SMALL_SIZE = 32 * 1024,
    GROWTH_MIN = 64 * 1024
};

hfl_status output_start(output *out, size_t capacity) {
    *out = (output){.capacity = capacity};
    if (capacity <= PY_SSIZE_T_MAX) {
        out->bytes = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)capacity);
    }
    if (out->bytes == NULL) {
        return HFL_ERROR_MEMORY;
    }
    out->start = (uint8_t *)PyBytes_AsString(out->bytes);
    return HFL_OK;
}

static hfl_status resize_by_copy(output *out, size_t capacity) {
    output resized;
    const hfl_status status = output_start(&resized, capacity);
    if (status == HFL_OK) {
        resized.size = out->size;
        memcpy(resized.start, out->start, out->size);
        Py_DECREF(out->bytes);
        *out = resized;
    }
    return status;
}

/* The stable ABI has no call that resizes bytes, and a copy would cost up to a fifth of level 1's speed. So
 * this does what _PyBytes_Resize does, provided that the object is one block from Python's allocator, with
 * its content at the end. */
static bool is_reallocatable(const output *out) {
    const uintptr_t header_size = (uintptr_t)out->start - (uintptr_t)out->bytes;
    return header_size <= sizeof(PyVarObject) + sizeof(Py_hash_t) &&
           PyType_GetSlot(&PyBytes_Type, Py_tp_free) == __extension__(void *) PyObject_Free;
}

static hfl_status resize(output *out, size_t capacity) {
    if (out->size <= SMALL_SIZE || !is_reallocatable(out)) {
        return resize_by_copy(out, capacity);
    }
    const size_t header_size = (size_t)(out->start - (uint8_t *)out->bytes);
    uint8_t *block = PyObject_Realloc(out->bytes, header_size + capacity + 1);
    if (block == NULL) {
        return HFL_ERROR_MEMORY;
    }
    *out = (output){(PyObject *)block, block + header_size, out->size, capacity};
    Py_SET_SIZE((PyVarObject *)block, (Py_ssize_t)capacity);
    out->start[capacity] = '\0';
    return HFL_OK;
}

hfl_status output_grow(output *out, size_t limit) {
    const size_t capacity = Py_MIN(out->capacity + Py_MAX(out->capacity, GROWTH_MIN), limit);
    return capacity > out->capacity ? resize(out, capacity) : HFL_ERROR_MEMORY;
}

void output_lend(const output *out, hfl_buffers *buffers) {
    buffers->dst = out->start + out->size;
    buffers->dst_capacity = out->capacity - out->size;
}

void output_reclaim(output *out, const hfl_buffers *buffers) {
    out->size = out->capacity - buffers->dst_capacity;
}

PyObject *output_finish(output *out, hfl_status status, uint64_t error_offset) {
    if (status == HFL_OK && out->size != out->capacity) {
        status = resize(out, out->size);
    }
    if (status != HFL_OK) {
        Py_XDECREF(out->bytes);
        return raise_status(status, error_offset);
    }
    return out->bytes;
}

static bool append(void *opaque, const void *src, size_t size) {
    output *out = opaque;
    if (size > out->capacity - out->size) {
        return false;
    }
    memcpy(out->start + out->size, src, size);
    out->size += size;
    return true;
}

hfl_sink output_sink(output *out) {
    return (hfl_sink){append, out};
}
