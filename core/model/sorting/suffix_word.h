/* A sorted suffix is one word: its position in bits 0 to 22, and the byte before it in bits 24 to 31. Bit 23
 * is the sorter's own. The suffix at position 0 is the word 0. */
#ifndef HFL_MODEL_SORTING_SUFFIX_WORD_H
#define HFL_MODEL_SORTING_SUFFIX_WORD_H

#include "base/bytes.h"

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

#endif
