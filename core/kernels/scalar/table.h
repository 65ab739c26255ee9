/* The multi-symbol decoding table. The next `width` bits of a stream index an entry, which holds the one
 * to four symbols whose codewords lie wholly within them, and a summary of one byte:
 *
 *     (number of symbols - 1) << 6 | bits used
 *
 * 64-bit shifts ignore all but the low six bits of their count, so a summary can serve as one unmasked.
 * The next lookup waits only for the summary. Summaries lie apart, as a load with no scaled index is quicker
 * and they then stay in any first-level cache. */
#ifndef HFL_KERNELS_SCALAR_TABLE_H
#define HFL_KERNELS_SCALAR_TABLE_H

#include "kernels/entropy.h"

enum {
    HFL_TABLE_NARROW = HFL_CODE_LENGTH_MAX,
    HFL_TABLE_WIDE = 13,
    HFL_ENTRY_SYMBOLS = 4,
    HFL_ENTRY_COUNT_SHIFT = 6
};

typedef struct {
    uint8_t summaries[1 << HFL_TABLE_WIDE];
    uint8_t symbols[1 << HFL_TABLE_WIDE][HFL_ENTRY_SYMBOLS];
    uint8_t lengths[HFL_SYMBOLS];
    unsigned width;
} hfl_multi_table;

_Static_assert(sizeof(hfl_multi_table) <= HFL_DECODE_TABLE_BYTES, "the table fits the caller's memory");

/* `window` has the next bits at its top. */
static inline size_t hfl_entry_index(uint64_t window, unsigned width) {
    return (size_t)(window >> (64 - width));
}

static inline unsigned hfl_entry_bits(size_t summary) {
    return (unsigned)summary % (1U << HFL_ENTRY_COUNT_SHIFT);
}

/* How many symbols follow the first. */
static inline size_t hfl_entry_extras(size_t summary) {
    return summary >> HFL_ENTRY_COUNT_SHIFT;
}

#endif
