#include "native.h"

static const char DECODER[] = "hufflane.decoder";

/* Headers can claim any size. Content is allocated on their word only up to TRUSTED_SIZE plus TRUSTED_RATIO
 * times the input. Beyond that, the output grows as content passes its checksums. */
enum {
    TRUSTED_SIZE = 16 * 1024 * 1024,
    TRUSTED_RATIO = 32
};

/* A guess at what part of a frame holds: a chunk that it completes, and a usual ratio. */
enum {
    GUESSED_SIZE = 1024 * 1024,
    GUESSED_RATIO = 4
};

/* Input that may change is copied whole up to this size, and beyond it a record at a time. */
enum {
    FROZEN_SIZE_MAX = 16 * 1024 * 1024
};

static bool is_trusted(uint64_t claimed, size_t input_size) {
    return claimed <= TRUSTED_SIZE + TRUSTED_RATIO * (uint64_t)input_size;
}

static uint64_t guess_content_size(const hfl_buffers *buffers) {
    uint64_t claimed = 0;
    const bool has_frame = hfl_frame_size(NULL, &claimed, buffers->src, buffers->src_size) == HFL_OK;
    return has_frame && is_trusted(claimed, buffers->src_size)
               ? claimed
               : GUESSED_SIZE + GUESSED_RATIO * (uint64_t)buffers->src_size;
}

typedef hfl_status stream_call(hfl_decoder *decoder, hfl_buffers *buffers, bool *ended);

static hfl_status decode_all_frames(hfl_decoder *decoder, hfl_buffers *buffers, bool *ended) {
    return hfl_decode_stream(decoder, buffers, HFL_FINISH, ended);
}

/* Calls `decode` until it has ended, needs more input or has given `limit` bytes. */
static PyObject *run_decoder(hfl_decoder *decoder, stream_call *decode, hfl_buffers *buffers, size_t limit,
                             bool *ended) {
    const uint64_t guess = guess_content_size(buffers);
    output out;
    hfl_status status = output_start(&out, (size_t)Py_MIN(guess, limit));
    while (status == HFL_OK) {
        output_lend(&out, buffers);
        PyThreadState *thread = PyEval_SaveThread();
        status = decode(decoder, buffers, ended);
        PyEval_RestoreThread(thread);
        output_reclaim(&out, buffers);
        if (status != HFL_OK || *ended || out.size < out.capacity || out.size == limit) {
            break;
        }
        status = output_grow(&out, limit);
    }
    return output_finish(&out, status, hfl_decoder_error_offset(decoder));
}

static hfl_status decode_by_copies(hfl_decoder *decoder, output *out, Py_buffer *data) {
    const hfl_source source = copying_source(data);
    const hfl_sink sink = output_sink(out);
    const hfl_status status = hfl_decode_transfer(decoder, &source, &sink);
    return status == HFL_ERROR_WRITE ? HFL_ERROR_DST_TOO_SMALL : status;
}

/* Decodes into the fixed room of `out`. hfl_decompress takes the least memory, but has no options and does
 * not tell where damage lies. */
static hfl_status decode_at_once(output *out, Py_buffer *data, const hfl_options *options,
                                 uint64_t *error_offset) {
    if (data->len <= FROZEN_SIZE_MAX && !freeze(data)) {
        return HFL_ERROR_MEMORY;
    }
    const bool needs_copies = may_change(data);
    const size_t size = (size_t)data->len;
    hfl_status status = HFL_OK;
    PyThreadState *thread = PyEval_SaveThread();
    const bool needs_options = options->threads > 1 || options->reference != NULL || options->max_window != 0;
    if (needs_copies || needs_options ||
        hfl_decompress(out->start, out->capacity, &out->size, data->buf, size) != HFL_OK) {
        hfl_decoder *decoder = NULL;
        status = hfl_decoder_create(&decoder, options);
        if (status == HFL_OK) {
            status = needs_copies
                         ? decode_by_copies(decoder, out, data)
                         : hfl_decode(decoder, out->start, out->capacity, &out->size, data->buf, size);
        }
        *error_offset = hfl_decoder_error_offset(decoder);
        hfl_decoder_free(decoder);
    }
    PyEval_RestoreThread(thread);
    return status;
}

static PyObject *decompress_gradually(Py_buffer *data, const hfl_options *options) {
    if (!freeze(data)) {
        return NULL;
    }
    hfl_decoder *decoder = NULL;
    const hfl_status status = hfl_decoder_create(&decoder, options);
    if (status != HFL_OK) {
        return raise_status(status, 0);
    }
    hfl_buffers buffers = {.src = data->buf, .src_size = (size_t)data->len};
    bool ended = false;
    /* The decoder enforces max_output, so the output never needs more room than that and one spare byte. */
    const size_t limit = (size_t)Py_MIN(options->max_output, PY_SSIZE_T_MAX - 1) + 1;
    PyObject *content = run_decoder(decoder, decode_all_frames, &buffers, limit, &ended);
    hfl_decoder_free(decoder);
    return content;
}

static PyObject *decompress_view(Py_buffer *data, const hfl_options *options) {
    uint64_t claimed = 0;
    hfl_status status = hfl_content_size(&claimed, data->buf, (size_t)data->len);
    /* A patch is about as large as its reference. */
    if (status == HFL_OK &&
        is_trusted(claimed - Py_MIN(claimed, options->reference_size), (size_t)data->len) &&
        claimed <= Py_MIN(options->max_output, PY_SSIZE_T_MAX)) {
        uint64_t error_offset = 0;
        output out;
        status = output_start(&out, (size_t)claimed);
        if (status == HFL_OK) {
            status = decode_at_once(&out, data, options, &error_offset);
        }
        return output_finish(&out, status, error_offset);
    }
    if (options->max_output == 0) { /* To the library that would mean no limit. */
        return raise_status(status != HFL_OK ? status : HFL_ERROR_OUTPUT_LIMIT, 0);
    }
    return decompress_gradually(data, options);
}

static PyObject *decompress(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer data;
    hfl_options options;
    if (!PyArg_ParseTuple(arguments, "O&O&:decompress", to_readable, &data, to_options, &options)) {
        return NULL;
    }
    PyObject *content = decompress_view(&data, &options);
    PyBuffer_Release(&data);
    return content;
}

static bool overlap(const Py_buffer *a, const Py_buffer *b) {
    const uintptr_t start = Py_MAX((uintptr_t)a->buf, (uintptr_t)b->buf);
    return start < Py_MIN((uintptr_t)a->buf + (size_t)a->len, (uintptr_t)b->buf + (size_t)b->len);
}

static PyObject *decompress_into(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer data;
    Py_buffer room;
    hfl_options options;
    if (!PyArg_ParseTuple(arguments, "O&O&O&:decompress_into", to_readable, &data, to_writable, &room,
                          to_options, &options)) {
        return NULL;
    }
    PyObject *result = NULL;
    if (overlap(&data, &room)) {
        PyErr_SetString(PyExc_ValueError, "the input and the output overlap");
    } else {
        output out = {.start = room.buf, .capacity = (size_t)room.len};
        uint64_t error_offset = 0;
        const hfl_status status = decode_at_once(&out, &data, &options, &error_offset);
        result = status == HFL_OK ? PyLong_FromSize_t(out.size) : raise_status(status, error_offset);
    }
    PyBuffer_Release(&data);
    PyBuffer_Release(&room);
    return result;
}

static void free_decoder(PyObject *capsule) {
    hfl_decoder_free(*(hfl_decoder **)PyCapsule_GetPointer(capsule, DECODER));
    free_capsule(capsule);
}

static PyObject *new_decoder(PyObject *Py_UNUSED(module), PyObject *tuple) {
    hfl_options options;
    hfl_decoder **decoder = NULL;
    PyObject *capsule = to_options(tuple, &options)
                            ? new_capsule(&decoder, sizeof(void *), DECODER, free_decoder, tuple)
                            : NULL;
    if (capsule == NULL) {
        return NULL;
    }
    const hfl_status status = hfl_decoder_create(decoder, &options);
    if (status != HFL_OK) {
        Py_DECREF(capsule);
        return raise_status(status, 0);
    }
    return capsule;
}

static int to_decoder(PyObject *capsule, void *decoder) {
    hfl_decoder **held = PyCapsule_GetPointer(capsule, DECODER);
    *(hfl_decoder **)decoder = held != NULL ? *held : NULL;
    return held != NULL;
}

static PyObject *decode_frame(PyObject *Py_UNUSED(module), PyObject *arguments) {
    hfl_decoder *decoder = NULL;
    Py_buffer data;
    Py_ssize_t limit = 0;
    if (!PyArg_ParseTuple(arguments, "O&O&n:decode_frame", to_decoder, &decoder, to_readable, &data,
                          &limit)) {
        return NULL;
    }
    hfl_buffers buffers = {.src = data.buf, .src_size = (size_t)data.len};
    bool ended = false;
    PyObject *content =
        run_decoder(decoder, hfl_decode_frame, &buffers, limit < 0 ? PY_SSIZE_T_MAX : (size_t)limit, &ended);
    const Py_ssize_t taken = data.len - (Py_ssize_t)buffers.src_size;
    PyBuffer_Release(&data);
    return content != NULL ? Py_BuildValue("NnO", content, taken, ended ? Py_True : Py_False) : NULL;
}

static PyObject *decode_into(PyObject *Py_UNUSED(module), PyObject *arguments) {
    hfl_decoder *decoder = NULL;
    Py_buffer data;
    Py_buffer room;
    int step = 0;
    if (!PyArg_ParseTuple(arguments, "O&O&O&i:decode_into", to_decoder, &decoder, to_readable, &data,
                          to_writable, &room, &step)) {
        return NULL;
    }
    hfl_buffers buffers = {data.buf, (size_t)data.len, room.buf, (size_t)room.len};
    bool done = false;
    PyThreadState *thread = PyEval_SaveThread();
    const hfl_status status = hfl_decode_stream(decoder, &buffers, (hfl_step)step, &done);
    PyEval_RestoreThread(thread);
    const Py_ssize_t taken = data.len - (Py_ssize_t)buffers.src_size;
    const Py_ssize_t written = room.len - (Py_ssize_t)buffers.dst_capacity;
    PyBuffer_Release(&data);
    PyBuffer_Release(&room);
    if (status != HFL_OK && written == 0) {
        return raise_status(status, hfl_decoder_error_offset(decoder));
    }
    return Py_BuildValue("nnO", taken, written, done ? Py_True : Py_False);
}

PyMethodDef decompression_functions[] = {{"decompress", decompress, METH_VARARGS, NULL},
                                         {"decompress_into", decompress_into, METH_VARARGS, NULL},
                                         {"new_decoder", new_decoder, METH_O, NULL},
                                         {"decode_frame", decode_frame, METH_VARARGS, NULL},
                                         {"decode_into", decode_into, METH_VARARGS, NULL},
                                         {NULL, NULL, 0, NULL}};
