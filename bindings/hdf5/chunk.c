#include "chunk.h"

#include "hufflane.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* Below this size the library may have too little to sample, so the filters that suit the type are tried.
     */
    TRIED_SIZE_LIMIT = 4096,
    DECIMAL_PLACES_MAX = 4
};

static const char *failure_of(hfl_status status) {
    return status != HFL_OK ? hfl_status_string(status) : NULL;
}

/* HDF5 goes on to use a buffer as if it were as large as the one that it passed in. */
static hfl_status allocate(hdf5_chunk *out, const hdf5_chunk *in, uint64_t size) {
    out->capacity = size > in->capacity ? (size_t)size : in->capacity;
    out->bytes = size != 0 && size <= out->capacity ? malloc(out->capacity) : NULL;
    return out->bytes != NULL ? HFL_OK : HFL_ERROR_MEMORY;
}

static hfl_options options_of(const hdf5_parameters *parameters) {
    hfl_options options = HFL_OPTIONS_INIT;
    options.level = (int)parameters->level;
    options.filter = parameters->filter[0] != '\0' ? parameters->filter : NULL;
    return options;
}

const char *hdf5_check_parameters(const hdf5_parameters *parameters) {
    const hfl_options options = options_of(parameters);
    if (parameters->level > HFL_LEVEL_MAX) {
        return "the level is too high";
    }
    return hfl_compress_bound_with(0, &options) == 0 ? "the filter or the kernel set is unknown" : NULL;
}

typedef struct {
    const hdf5_chunk *in;
    hfl_options options;
    uint8_t *frame; /* the smallest so far */
    size_t size;
} contest;

/* Tells whether the filter that is named as for printf has given a smaller frame. The library refuses a name
 * that does not suit the type, and gives up when its output does not fit. */
__attribute__((format(printf, 2, 3))) static bool try_filter(contest *best, const char *format, ...) {
    char name[HDF5_NAME_SIZE_MAX];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(name, sizeof name, format, arguments);
    va_end(arguments);

    hfl_options options = best->options;
    options.filter = name;
    uint8_t rival[2 * TRIED_SIZE_LIMIT];
    size_t size = 0;
    if (hfl_compress(rival, best->size - 1, &size, best->in->bytes, best->in->size, &options) != HFL_OK) {
        return false;
    }
    memcpy(best->frame, rival, size);
    best->size = size;
    return true;
}

static void try_filters(contest *best, const hdf5_parameters *type) {
    const unsigned width = type->element_size;
    const char *order = type->is_big_endian && width > 1 ? "+be" : "";
    try_filter(best, "%s%u%s", type->is_float ? "float" : "planes", width, order);
    try_filter(best, "delta%u%s", 8 * width, order);
    try_filter(best, "delta%u:%u%s", 8 * width, type->row_length, order);
    try_filter(best, "planes1:%u+columns", width);
    /* Too many places still gain on rounded values, so one trial tells whether to go on. */
    for (unsigned places = type->is_float ? DECIMAL_PLACES_MAX : 0;
         places != 0 && try_filter(best, "delta%u%s+decimal%u", 8 * width, order, places); places--) {
    }
}

const char *hdf5_chunk_encode(hdf5_chunk *out, const hdf5_chunk *in, const hdf5_parameters *parameters) {
    size_t start = 0;
    contest best = {.in = in, .options = options_of(parameters)};
    hfl_status status = allocate(out, in, (uint64_t)hfl_compress_bound(0) + hfl_compress_bound(in->size));
    if (status == HFL_OK && parameters->chunk_size != 0 && parameters->chunk_size != in->size) {
        status = hfl_compress(out->bytes, out->capacity, &start, NULL, 0, NULL);
    }
    if (status == HFL_OK) {
        best.frame = out->bytes + start;
        status =
            hfl_compress(best.frame, out->capacity - start, &best.size, in->bytes, in->size, &best.options);
    }
    if (status == HFL_OK && best.options.filter == NULL && parameters->element_size != 0 &&
        in->size < TRIED_SIZE_LIMIT) {
        try_filters(&best, parameters);
    }
    out->size = start + best.size;
    return failure_of(status);
}

static bool starts_with_empty_frame(const hdf5_chunk *in) {
    uint64_t content_size = 0;
    return hfl_frame_size(NULL, &content_size, in->bytes, in->size) == HFL_OK && content_size == 0;
}

const char *hdf5_chunk_decode(hdf5_chunk *out, const hdf5_chunk *in, const hdf5_parameters *parameters) {
    uint64_t claimed = 0;
    hfl_status status = hfl_content_size(&claimed, in->bytes, in->size);
    if (status != HFL_OK) {
        return failure_of(status);
    }
    const uint64_t recorded = parameters->chunk_size;
    if (claimed == 0 || (recorded != 0 && claimed != recorded && !starts_with_empty_frame(in))) {
        return "a chunk does not have the size that its dataset records";
    }
    status = allocate(out, in, claimed);
    if (status == HFL_OK) {
        status = hfl_decompress(out->bytes, out->capacity, &out->size, in->bytes, in->size);
    }
    return failure_of(status);
}
