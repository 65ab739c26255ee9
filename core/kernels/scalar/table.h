/* The multi-symbol decoding table. The next `width` bits of a stream index an entry, which holds the one
 * to three symbols whose codewords lie wholly within them. Its first byte sums them up:
 *
 *     | count << 6 | bits used |  first  |  second  |  third  |
 *
 * 64-bit shifts ignore all but the low six bits of their count, so an entry can serve as one unmasked. */
#ifndef HFL_KERNELS_SCALAR_TABLE_H
#define HFL_KERNELS_SCALAR_TABLE_H

#include "kernels/entropy.h"

enum {
    HFL_TABLE_NARROW = HFL_CODE_LENGTH_MAX,
    /* The widest that fits a first-level cache. */
    HFL_TABLE_WIDE = 13,
    HFL_ENTRY_BYTES = 4,
    HFL_ENTRY_SYMBOLS_MAX = HFL_ENTRY_BYTES - 1,
    HFL_ENTRY_COUNT_SHIFT = 6
};

typedef struct {
    /* Symbols are copied four bytes at a time, so one more byte must be there to read. */
    uint8_t entries[(HFL_ENTRY_BYTES << HFL_TABLE_WIDE) + 1];
    uint8_t lengths[HFL_SYMBOLS];
    unsigned width;
} hfl_multi_table;

_Static_assert(sizeof(hfl_multi_table) <= HFL_DECODE_TABLE_BYTES, "the table fits the caller's memory");

/* `window` has the next bits at its top. */
static inline size_t hfl_entry_index(uint64_t window, unsigned width) {
    return (size_t)(window >> (64 - width));
}

static inline const uint8_t *hfl_entry_at(const hfl_multi_table *table, size_t index) {
    return table->entries + HFL_ENTRY_BYTES * index;
}

static inline unsigned hfl_entry_bits(size_t summary) {
    return (unsigned)summary % (1U << HFL_ENTRY_COUNT_SHIFT);
}

static inline size_t hfl_entry_count(size_t summary) {
    return summary >> HFL_ENTRY_COUNT_SHIFT;
}

#endif
