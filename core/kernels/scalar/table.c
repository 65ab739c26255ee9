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
    LONG_MEAN_LENGTH = 7,
    /* Loops over this many entries compile to a few vector operations. */
    VECTOR_ENTRIES = 8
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

/* The symbols of an entry are worked on as one little-endian number. */
HFL_INLINE void repeat_symbols(uint8_t *entries, size_t count, uint32_t symbols) {
    for (size_t i = 0; i < count; i++) {
        hfl_store_le32(entries + i * HFL_ENTRY_SYMBOLS, symbols);
    }
}

HFL_INLINE void copy_flipping(uint8_t *to, const uint8_t *from, size_t count, uint32_t flips) {
    uint32_t entries[VECTOR_ENTRIES];
    memcpy(entries, from, count * HFL_ENTRY_SYMBOLS);
    for (size_t i = 0; i < count; i++) {
        entries[i] ^= HFL_LITTLE_ENDIAN ? flips : __builtin_bswap32(flips);
    }
    memcpy(to, entries, count * HFL_ENTRY_SYMBOLS);
}

/* Copies the `span` entries of the first symbol of a group to the others, `step` at a time. */
HFL_INLINE void copy_in_steps(uint8_t *entries, size_t span, size_t step, length_group group,
                              unsigned shift) {
    for (size_t k = 1; k < group.count; k++) {
        const uint32_t flips = (uint32_t)(group.symbols[k] ^ group.symbols[0]) << shift;
        for (size_t i = 0; i < span; i += step) {
            copy_flipping(entries + (k * span + i) * HFL_ENTRY_SYMBOLS, entries + i * HFL_ENTRY_SYMBOLS, step,
                          flips);
        }
    }
}

HFL_INLINE void copy_to_group(uint8_t *entries, size_t span, length_group group, unsigned shift) {
    if (span >= VECTOR_ENTRIES) {
        copy_in_steps(entries, span, VECTOR_ENTRIES, group, shift);
    } else if (span == 4) {
        copy_in_steps(entries, 4, 4, group, shift);
    } else if (span == 2) {
        copy_in_steps(entries, 2, 2, group, shift);
    } else {
        copy_in_steps(entries, 1, 1, group, shift);
    }
}

static void repeat_summaries(uint8_t *summaries, size_t span, size_t size) {
    for (; span < size; span *= 2) {
        memcpy(summaries + span, summaries, hfl_min(span, size - span));
    }
}

/* What all entries of a range start with. */
typedef struct {
    uint32_t symbols;
    unsigned count;
    unsigned bits;
} prefix;

static uint8_t summary_of(prefix known) {
    return (uint8_t)((known.count - 1) << HFL_ENTRY_COUNT_SHIFT | known.bits);
}

/* Fills the entries from `at` that start with `known`. */
static void fill_range(hfl_multi_table *table, size_t at, prefix known, const sorted_code *code) {
    uint8_t *const entries = (uint8_t *)table->symbols;
    uint8_t *const summaries = table->summaries;
    const unsigned width = table->width - known.bits;
    const size_t end = at + ((size_t)1 << width);
    const unsigned shift = 8 * known.count;
    for (const length_group *group = code->groups; group->length <= width; group++) {
        const unsigned spare = width - group->length;
        const size_t span = (size_t)1 << spare;
        const prefix longer = {known.symbols | (uint32_t)group->symbols[0] << shift, known.count + 1,
                               known.bits + group->length};
        if (longer.count < code->symbols_per_entry && spare >= code->groups[0].length) {
            fill_range(table, at, longer, code);
            repeat_summaries(summaries + at, span, group->count * span);
        } else {
            repeat_symbols(entries + at * HFL_ENTRY_SYMBOLS, span, longer.symbols);
            memset(summaries + at, summary_of(longer), group->count * span);
        }
        copy_to_group(entries + at * HFL_ENTRY_SYMBOLS, span, *group, shift);
        at += group->count * span;
    }
    /* What remains starts a codeword that does not fit. */
    repeat_symbols(entries + at * HFL_ENTRY_SYMBOLS, end - at, known.symbols);
    memset(summaries + at, summary_of(known), end - at);
}

/* Whether the wide table would seldom give more than one symbol. A codeword's share of the code space
 * stands for its frequency. */
static bool has_long_codewords(const sorted_code *code) {
    size_t mean_length = 0; /* in units of 2^-HFL_CODE_LENGTH_MAX bits */
    for (const length_group *group = code->groups; group->length <= HFL_CODE_LENGTH_MAX; group++) {
        mean_length += (size_t)group->count * group->length << (HFL_CODE_LENGTH_MAX - group->length);
    }
    return mean_length > (size_t)LONG_MEAN_LENGTH << HFL_CODE_LENGTH_MAX;
}

void hfl_scalar_build_table(void *memory, const uint8_t lengths[HFL_SYMBOLS], size_t lane_count,
                            size_t symbols) {
    (void)lane_count;
    sorted_code code;
    sort_by_length(&code, lengths);
    code.symbols_per_entry = symbols >= SEVERAL_SYMBOLS_FROM ? HFL_ENTRY_SYMBOLS : 1;

    hfl_multi_table *table = memory;
    table->width =
        symbols >= WIDE_TABLE_FROM && !has_long_codewords(&code) ? HFL_TABLE_WIDE : HFL_TABLE_NARROW;
    memcpy(table->lengths, lengths, HFL_SYMBOLS);
    fill_range(table, 0, (prefix){0}, &code);
}
