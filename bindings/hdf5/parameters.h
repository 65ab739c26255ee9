/* What a dataset stores for the filter. docs/python.md has the layout. */
#ifndef HUFFLANE_HDF5_PARAMETERS_H
#define HUFFLANE_HDF5_PARAMETERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    /* h5py reads no more. */
    HDF5_WORDS_MAX = 16,
    HDF5_NAME_SIZE_MAX = 48
};

typedef struct {
    unsigned level;
    char filter[HDF5_NAME_SIZE_MAX + 1]; /* empty if none is named */

    /* These are 0 if they are not known, or if an earlier filter may change them. They may also be left over
     * from another dataset, since HDF5 does not always let the filter set them. */
    uint64_t chunk_size;
    uint8_t element_size;
    bool is_float;
    bool is_big_endian;
    uint16_t row_length; /* the elements along a chunk's last axis */
} hdf5_parameters;

/* Words that are missing count as 0, and later versions may append more. */
hdf5_parameters hdf5_parameters_read(const unsigned *words, size_t count);

/* Returns the number of words. */
size_t hdf5_parameters_write(const hdf5_parameters *parameters, unsigned words[HDF5_WORDS_MAX]);

#endif
