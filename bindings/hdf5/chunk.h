/* A chunk of a dataset is one frame.
 *
 * HDF5 does not check how much a filter returns, and would make up the values that a short chunk lacks. So a
 * chunk must have the size that its dataset records. Where that record is stale, the writer says so by
 * putting an empty frame first. */
#ifndef HUFFLANE_HDF5_CHUNK_H
#define HUFFLANE_HDF5_CHUNK_H

#include "parameters.h"

typedef struct {
    uint8_t *bytes; /* from malloc */
    size_t size;
    size_t capacity;
} hdf5_chunk;

/* All three return the cause of a failure, or NULL. The caller frees `out->bytes` in either case. */
const char *hdf5_check_parameters(const hdf5_parameters *parameters);
const char *hdf5_chunk_encode(hdf5_chunk *out, const hdf5_chunk *in, const hdf5_parameters *parameters);
const char *hdf5_chunk_decode(hdf5_chunk *out, const hdf5_chunk *in, const hdf5_parameters *parameters);

#endif
