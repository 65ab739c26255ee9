/* Builds the multi-symbol table. In a canonical code, symbols of one length own neighbouring ranges of the
 * table that differ only in that symbol. So one range a length is worked out, and the others are copies. */
#include "kernels/scalar/table.h"

#include "base/bytes.h"
#include "base/compiler.h"
#include "kernels/scalar/entropy.h"

enum {
    /* From how many symbols on a richer table repays the time to build it. */
    SEVERAL_SYMBOLS_FROM = 768,
    WIDE_TABLE_FROM = 24 * 1024,
    /* Loops over this many bytes compile to single vector operations. */
    VECTOR_BYTES = 16
};

typedef struct {
    unsigned length;
    unsigned count;
    const uint8_t *symbols;
} length_group;

typedef struct {
    /* The lengths that occur, shortest first, and then one too long for any table. */
    length_group groups[HFL_CODE_LENGTH_MAX + 1];
    uint8_t symbols_of_length[HFL_CODE_LENGTH_MAX + 1][HFL_SYMBOLS];
    unsigned symbols_per_entry;
} sorted_code;

static void sort_by_length(sorted_code *code, const uint8_t lengths[HFL_SYMBOLS]) {
    /* Absent symbols are dropped first: counting them would make a long chain through one counter. */
    uint8_t present[HFL_SYMBOLS];
    size_t present_count = 0;
    for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        present[present_count] = (uint8_t)symbol;
        present_count += lengths[symbol] != 0;
    }
    unsigned counts[HFL_CODE_LENGTH_MAX + 1] = {0};
    for (size_t i = 0; i < present_count; i++) {
        const unsigned length = lengths[present[i]];
        code->symbols_of_length[length][counts[length]++] = present[i];
    }
    length_group *next = code->groups;
    for (unsigned length = 1; length <= HFL_CODE_LENGTH_MAX; length++) {
        *next = (length_group){length, counts[length], code->symbols_of_length[length]};
        next += counts[length] != 0;
    }
    next->length = HFL_TABLE_WIDE + 1;
}

/* Entries are worked on as little-endian numbers. */
HFL_INLINE void repeat_entry(uint8_t *entries, size_t size, uint32_t entry) {
    for (size_t i = 0; i < size / HFL_ENTRY_BYTES; i++) {
        hfl_store_le32(entries + i * HFL_ENTRY_BYTES, entry);
    }
}

HFL_INLINE void copy_flipping(uint8_t *to, const uint8_t *from, size_t size, uint32_t flips) {
    uint32_t entries[VECTOR_BYTES / HFL_ENTRY_BYTES];
    memcpy(entries, from, size);
    for (size_t i = 0; i < size / HFL_ENTRY_BYTES; i++) {
        entries[i] ^= HFL_LITTLE_ENDIAN ? flips : __builtin_bswap32(flips);
    }
    memcpy(to, entries, size);
}

/* Copies the `span` bytes of the first symbol of a group to the others, `step` bytes at a time. */
HFL_INLINE void copy_to_group(uint8_t *entries, size_t span, size_t step, length_group group,
                              unsigned shift) {
    for (size_t k = 1; k < group.count; k++) {
        const uint32_t flips = (uint32_t)(group.symbols[k] ^ group.symbols[0]) << shift;
        for (size_t i = 0; i < span; i += step) {
            copy_flipping(entries + k * span + i, entries + i, step, flips);
        }
    }
}

/* Fills the 2^width entries that start with the symbols of `prefix` and have `width` bits to spare. */
static void fill_range(uint8_t *entries, unsigned width, uint32_t prefix, const sorted_code *code) {
    uint8_t *const end = entries + ((size_t)HFL_ENTRY_BYTES << width);
    const unsigned count = (unsigned)hfl_entry_count((uint8_t)prefix) + 1;
    const unsigned shift = 8 * count;
    for (const length_group *group = code->groups; group->length <= width; group++) {
        const unsigned spare = width - group->length;
        const size_t span = (size_t)HFL_ENTRY_BYTES << spare;
        const uint32_t first =
            prefix + group->length + (1U << HFL_ENTRY_COUNT_SHIFT) + ((uint32_t)group->symbols[0] << shift);
        if (count < code->symbols_per_entry && spare >= code->groups[0].length) {
            fill_range(entries, spare, first, code);
        } else {
            repeat_entry(entries, span, first);
        }
        if (span >= VECTOR_BYTES) {
            copy_to_group(entries, span, VECTOR_BYTES, *group, shift);
        } else if (span == VECTOR_BYTES / 2) {
            copy_to_group(entries, span, VECTOR_BYTES / 2, *group, shift);
        } else {
            copy_to_group(entries, span, HFL_ENTRY_BYTES, *group, shift);
        }
        entries += group->count * span;
    }
    /* What remains starts a codeword that does not fit. */
    repeat_entry(entries, (size_t)(end - entries), prefix);
}

void hfl_scalar_build_table(void *memory, const uint8_t lengths[HFL_SYMBOLS], size_t lane_count,
                            size_t symbols) {
    (void)lane_count;
    sorted_code code;
    sort_by_length(&code, lengths);
    code.symbols_per_entry = symbols >= SEVERAL_SYMBOLS_FROM ? HFL_ENTRY_SYMBOLS_MAX : 1;

    hfl_multi_table *table = memory;
    table->width = symbols >= WIDE_TABLE_FROM ? HFL_TABLE_WIDE : HFL_TABLE_NARROW;
    memcpy(table->lengths, lengths, HFL_SYMBOLS);
    fill_range(table->entries, table->width, 0, &code);
}
