/* The filter as HDF5 sees it. */
#include "chunk.h"
#include "host.h"

#include <H5PLextern.h>
#include <stdlib.h>

enum {
    FILTER_ID = 51270
};

/* Returns how many shuffles come before this filter, or -1 if another filter does. */
static int shuffles_before(const hdf5_host *host, hid_t properties) {
    for (unsigned i = 0;; i++) {
        const H5Z_filter_t id = host->get_filter(properties, i, NULL, NULL, NULL, 0, NULL, NULL);
        if (id != H5Z_FILTER_SHUFFLE) {
            return id == FILTER_ID ? (int)i : -1;
        }
    }
}

static void describe_chunks(hdf5_parameters *parameters, const hdf5_host *host, hid_t properties,
                            hid_t type) {
    hsize_t extents[H5S_MAX_RANK];
    const int rank = host->get_chunk(properties, H5S_MAX_RANK, extents);
    const int shuffles = shuffles_before(host, properties);
    const size_t width = host->get_type_size(type);
    parameters->chunk_size = rank > 0 && shuffles >= 0 ? width : 0;
    for (int i = 0; i < rank; i++) {
        parameters->chunk_size *= extents[i];
    }
    const H5T_class_t kind = host->get_type_class(type);
    parameters->element_size = shuffles == 0 && width <= UINT8_MAX ? (uint8_t)width : 0;
    parameters->is_float = kind == H5T_FLOAT;
    parameters->is_big_endian =
        (kind == H5T_FLOAT || kind == H5T_INTEGER) && host->get_type_order(type) == H5T_ORDER_BE;
    parameters->row_length = rank > 1 && extents[rank - 1] <= UINT16_MAX ? (uint16_t)extents[rank - 1] : 0;
}

static herr_t set_parameters(hid_t properties, hid_t type, hid_t space) {
    (void)space;
    const void *caller = __builtin_return_address(0);
    hdf5_host host;
    if (!hdf5_host_find(&host, caller)) {
        return 0;
    }
    unsigned flags = 0;
    size_t count = HDF5_WORDS_MAX;
    unsigned words[HDF5_WORDS_MAX];
    if (host.get_filter_by_id(properties, FILTER_ID, &flags, &count, words, 0, NULL, NULL) < 0) {
        return -1;
    }
    hdf5_parameters parameters = hdf5_parameters_read(words, count);
    const char *failure = hdf5_check_parameters(&parameters);
    if (failure != NULL) {
        hdf5_host_report(caller, failure);
        return -1;
    }
    describe_chunks(&parameters, &host, properties, type);
    count = hdf5_parameters_write(&parameters, words);
    return host.modify_filter(properties, FILTER_ID, flags, count, words);
}

/* When HDF5 1 copies variable-length data, it applies the capacity that an encoder reports to another of its
 * buffers, so that must not grow. HDF5 2 refuses one that is less than the size. */
static bool needs_fixed_capacity(const void *caller) {
    hdf5_host host;
    unsigned version[3];
    return hdf5_host_find(&host, caller) && host.get_version(&version[0], &version[1], &version[2]) >= 0 &&
           version[0] < 2;
}

static size_t run_filter(unsigned flags, size_t count, const unsigned words[], size_t size, size_t *capacity,
                         void **bytes) {
    const void *caller = __builtin_return_address(0);
    const bool decodes = flags & H5Z_FLAG_REVERSE;
    const hdf5_parameters parameters = hdf5_parameters_read(words, count);
    const hdf5_chunk in = {*bytes, size, *capacity};
    hdf5_chunk out = {NULL, 0, 0};
    const char *failure =
        decodes ? hdf5_chunk_decode(&out, &in, &parameters) : hdf5_chunk_encode(&out, &in, &parameters);
    if (failure != NULL) {
        free(out.bytes);
        hdf5_host_report(caller, failure);
        return 0;
    }
    free(in.bytes);
    *bytes = out.bytes;
    if (out.size > in.capacity && (decodes || !needs_fixed_capacity(caller))) {
        *capacity = out.size;
    }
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
