/* The HDF5 filter: each chunk of a dataset is one frame. docs/python.md describes its parameters. */
#include "host.h"
#include "hufflane.h"

#include <H5PLextern.h>
#include <stdlib.h>

enum {
    FILTER_ID = 51270
};

/* The parameters that a dataset stores. Later versions may append more. */
enum {
    LEVEL,
    CHUNK_SIZE, /* in bytes; 0 if it is not known, or an earlier filter may change it */
    PARAMETER_COUNT
};

static bool receives_whole_chunks(const hdf5_host *host, hid_t properties) {
    H5Z_filter_t id = H5Z_FILTER_SHUFFLE;
    for (unsigned i = 0; id == H5Z_FILTER_SHUFFLE; i++) {
        id = host->get_filter(properties, i, NULL, NULL, NULL, 0, NULL, NULL);
    }
    return id == FILTER_ID;
}

static unsigned chunk_size_of(const hdf5_host *host, hid_t properties, hid_t type) {
    hsize_t extents[H5S_MAX_RANK];
    const int rank = host->get_chunk(properties, H5S_MAX_RANK, extents);
    size_t size = host->get_type_size(type);
    for (int i = 0; i < rank; i++) {
        if (__builtin_mul_overflow(size, extents[i], &size)) {
            return 0;
        }
    }
    return rank > 0 && size <= UINT32_MAX && receives_whole_chunks(host, properties) ? (unsigned)size : 0;
}

/* HDF5 does not check how much a filter returns, and would make up the values that a short chunk lacks. So
 * each new dataset records the size of its chunks. */
static herr_t set_parameters(hid_t properties, hid_t type, hid_t space) {
    (void)space;
    const void *caller = __builtin_return_address(0);
    hdf5_host host;
    if (!hdf5_host_find(&host, caller)) {
        return 0;
    }
    unsigned flags = 0;
    size_t count = PARAMETER_COUNT;
    unsigned parameters[PARAMETER_COUNT] = {[LEVEL] = HFL_LEVEL_MIN};
    if (host.get_filter_by_id(properties, FILTER_ID, &flags, &count, parameters, 0, NULL, NULL) < 0) {
        return -1;
    }
    if (parameters[LEVEL] > HFL_LEVEL_MAX) {
        hdf5_host_report(caller, "the level is too high");
        return -1;
    }
    parameters[CHUNK_SIZE] = chunk_size_of(&host, properties, type);
    return host.modify_filter(properties, FILTER_ID, flags, PARAMETER_COUNT, parameters);
}

typedef struct {
    void *bytes;
    size_t size;
    size_t capacity;
} chunk;

static const char WRONG_SIZE[] = "a chunk does not have the size that its dataset records";

static const char *failure_of(hfl_status status) {
    return status != HFL_OK ? hfl_status_string(status) : NULL;
}

static hfl_status allocate(chunk *out, uint64_t capacity) {
    out->capacity = (size_t)capacity;
    out->bytes = capacity != 0 && capacity == out->capacity ? malloc(out->capacity) : NULL;
    return out->bytes != NULL ? HFL_OK : HFL_ERROR_MEMORY;
}

/* This and the next return the cause of a failure, or NULL. */
static const char *encode(chunk *out, const chunk *in, unsigned level, size_t chunk_size) {
    if (chunk_size != 0 && in->size != chunk_size) {
        return WRONG_SIZE;
    }
    hfl_options options = HFL_OPTIONS_INIT;
    options.level = (int)level;
    hfl_status status = allocate(out, hfl_compress_bound(in->size));
    if (status == HFL_OK) {
        status = hfl_compress(out->bytes, out->capacity, &out->size, in->bytes, in->size, &options);
    }
    return failure_of(status);
}

static const char *decode(chunk *out, const chunk *in, size_t chunk_size) {
    uint64_t claimed = 0;
    hfl_status status = hfl_content_size(&claimed, in->bytes, in->size);
    if (status != HFL_OK) {
        return failure_of(status);
    }
    /* Where no size is recorded, the bound is HDF5's own for a chunk. */
    if (chunk_size != 0 ? claimed != chunk_size : claimed == 0 || claimed > UINT32_MAX) {
        return WRONG_SIZE;
    }
    status = allocate(out, claimed);
    if (status == HFL_OK) {
        status = hfl_decompress(out->bytes, out->capacity, &out->size, in->bytes, in->size);
    }
    return failure_of(status);
}

static size_t run_filter(unsigned flags, size_t count, const unsigned parameters[], size_t size,
                         size_t *capacity, void **bytes) {
    const unsigned level = count > LEVEL ? parameters[LEVEL] : HFL_LEVEL_MIN;
    const size_t chunk_size = count > CHUNK_SIZE ? parameters[CHUNK_SIZE] : 0;
    const chunk in = {*bytes, size, *capacity};
    chunk out = {NULL, 0, 0};
    const char *failure =
        flags & H5Z_FLAG_REVERSE ? decode(&out, &in, chunk_size) : encode(&out, &in, level, chunk_size);
    if (failure != NULL) {
        free(out.bytes);
        hdf5_host_report(__builtin_return_address(0), failure);
        return 0;
    }
    free(in.bytes);
    *bytes = out.bytes;
    *capacity = out.capacity;
    return out.size;
}

H5PL_type_t H5PLget_plugin_type(void) {
    return H5PL_TYPE_FILTER;
}

const void *H5PLget_plugin_info(void) {
    static const H5Z_class2_t filter = {.version = H5Z_CLASS_T_VERS,
                                        .id = FILTER_ID,
                                        .encoder_present = 1,
                                        .decoder_present = 1,
                                        .name = "hufflane",
                                        .set_local = set_parameters,
                                        .filter = run_filter};
    return &filter;
}
