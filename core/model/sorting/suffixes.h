/* Sorts the suffixes of a text in linear time. */
#ifndef HFL_MODEL_SORTING_SUFFIXES_H
#define HFL_MODEL_SORTING_SUFFIXES_H

#include "base/bytes.h"

/* A sorted suffix is one word: its position in bits 0 to 22, and the byte before it in bits 24 to 31. Bit 23
 * is the sorter's own. The suffix at position 0 is the word 0. */
enum {
    HFL_SUFFIX_POSITIONS = 1 << 23,
    HFL_SUFFIX_BYTE_SHIFT = 24
};

static inline uint32_t hfl_suffix_position(uint32_t suffix) {
    return suffix % HFL_SUFFIX_POSITIONS;
}

static inline uint8_t hfl_byte_before(uint32_t suffix) {
    return (uint8_t)(suffix >> HFL_SUFFIX_BYTE_SHIFT);
}

/* A little over 2 bytes for each byte of text, of which most texts touch a fraction. */
size_t hfl_suffix_scratch_size(size_t size);

/* Fills `size` words, 1 to HFL_SUFFIX_POSITIONS. A suffix comes before the longer ones that start with it.
 * `scratch` is aligned to 8 bytes. */
void hfl_sort_suffixes(uint32_t *suffixes, const uint8_t *text, size_t size, void *scratch);

#endif
