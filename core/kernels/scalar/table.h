/* The multi-symbol decoding table. The next `width` bits of a stream index an entry, which holds the one
 * to three symbols whose codewords lie wholly within them:
 *
 *     31      24 23      16 15       8 7     6 5         0
 *     |  third  |  second  |  first   | count | bits used |
 *
 * 64-bit shifts ignore all but the low six bits of their count, so an entry serves as one unmasked. */
#ifndef HFL_KERNELS_SCALAR_TABLE_H
#define HFL_KERNELS_SCALAR_TABLE_H

#include "kernels/entropy.h"

enum {
    HFL_TABLE_NARROW = HFL_CODE_LENGTH_MAX,
    /* The widest that fits a first-level cache. */
    HFL_TABLE_WIDE = 13,
    HFL_ENTRY_SYMBOLS_MAX = 3,
    HFL_ENTRY_COUNT_SHIFT = 6,
    HFL_ENTRY_SYMBOLS_SHIFT = 8
};

typedef struct {
    uint32_t entries[1 << HFL_TABLE_WIDE];
    uint8_t lengths[HFL_SYMBOLS];
    unsigned width;
} hfl_multi_table;

_Static_assert(sizeof(hfl_multi_table) <= HFL_DECODE_TABLE_BYTES, "the table fits the caller's memory");

static inline unsigned hfl_entry_bits(uint32_t entry) {
    return entry % (1U << HFL_ENTRY_COUNT_SHIFT);
}

static inline unsigned hfl_entry_count(uint32_t entry) {
    return (unsigned)(uint8_t)entry >> HFL_ENTRY_COUNT_SHIFT;
}

/* The first symbol is the lowest byte. */
static inline uint32_t hfl_entry_symbols(uint32_t entry) {
    return entry >> HFL_ENTRY_SYMBOLS_SHIFT;
}

#endif
