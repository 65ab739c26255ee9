#include "parameters.h"

#include <string.h>

enum {
    LEVEL,
    CHUNK_SIZE_LOW,
    CHUNK_SIZE_HIGH,
    ELEMENT,
    NAME /* four bytes to a word, the lowest first */
};

/* The bits of the word ELEMENT, above its size. */
enum {
    IS_FLOAT = 1 << 8,
    IS_BIG_ENDIAN = 1 << 9,
    ROW_LENGTH_SHIFT = 16
};

hdf5_parameters hdf5_parameters_read(const unsigned *words, size_t count) {
    unsigned all[HDF5_WORDS_MAX] = {0};
    for (size_t i = 0; i < count && i < HDF5_WORDS_MAX; i++) {
        all[i] = words[i];
    }
    hdf5_parameters parameters = {.level = all[LEVEL],
                                  .chunk_size = (uint64_t)all[CHUNK_SIZE_HIGH] << 32 | all[CHUNK_SIZE_LOW],
                                  .element_size = (uint8_t)all[ELEMENT],
                                  .is_float = all[ELEMENT] & IS_FLOAT,
                                  .is_big_endian = all[ELEMENT] & IS_BIG_ENDIAN,
                                  .row_length = (uint16_t)(all[ELEMENT] >> ROW_LENGTH_SHIFT)};
    for (size_t i = 0; i < HDF5_NAME_SIZE_MAX; i++) {
        parameters.filter[i] = (char)(all[NAME + i / 4] >> i % 4 * 8);
    }
    return parameters;
}

size_t hdf5_parameters_write(const hdf5_parameters *parameters, unsigned words[HDF5_WORDS_MAX]) {
    memset(words, 0, HDF5_WORDS_MAX * sizeof *words);
    words[LEVEL] = parameters->level;
    words[CHUNK_SIZE_LOW] = (unsigned)parameters->chunk_size;
    words[CHUNK_SIZE_HIGH] = (unsigned)(parameters->chunk_size >> 32);
    words[ELEMENT] = parameters->element_size | (parameters->is_float ? IS_FLOAT : 0U) |
                     (parameters->is_big_endian ? IS_BIG_ENDIAN : 0U) |
                     (unsigned)parameters->row_length << ROW_LENGTH_SHIFT;
    const size_t length = strlen(parameters->filter);
    for (size_t i = 0; i < length; i++) {
        words[NAME + i / 4] |= (unsigned)(uint8_t)parameters->filter[i] << i % 4 * 8;
    }
    return NAME + (length + 3) / 4;
}
