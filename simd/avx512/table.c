#include "simd/avx512/table.h"

#include "kernels/scalar/entropy.h"
#include "simd/avx512/entropy.h"
#include "simd/avx512/lookup.h"

enum {
    DECIDING_BITS = HFL_CODE_LENGTH_MAX - 1,
    PREFIX_BITS = 7,
    ROW_SIZE = 1 << (DECIDING_BITS - PREFIX_BITS),
    ROWS = 16,
    FIRST_MIXED_ROW = HFL_CODE_LENGTH_MAX + 1
};

/* Sorts the symbols into codeword order. ends[length] is the first value of the deciding bits that
 * belongs to a longer codeword. */
static void rank_symbols(lane_table *table, unsigned ends[HFL_CODE_LENGTH_MAX + 1]) {
    const vec512 upper_lengths = simde_mm512_or_si512(table->lengths[2], table->lengths[3]);
    const size_t quarters = simde_mm512_test_epi64_mask(upper_lengths, upper_lengths) != 0 ? 4 : 2;
    uint8_t *symbols = (uint8_t *)table->symbols;
    uint8_t *rank_offsets = (uint8_t *)&table->rank_offsets;
    unsigned rank = 0;
    unsigned codeword = 0;
    for (unsigned length = 1; length <= HFL_CODE_LENGTH_MAX; length++, codeword *= 2) {
        rank_offsets[length] = (uint8_t)(rank - codeword);
        for (size_t quarter = 0; quarter < quarters; quarter++) {
            const uint64_t chosen =
                simde_mm512_cmpeq_epi8_mask(table->lengths[quarter], simde_mm512_set1_epi8((int8_t)length));
            const vec512 values =
                simde_mm512_add_epi8(byte_places(), simde_mm512_set1_epi8((int8_t)(64 * quarter)));
            simde_mm512_storeu_si512(symbols + rank, compress_bytes(chosen, values));
            rank += (unsigned)__builtin_popcountll(chosen);
            codeword += (unsigned)__builtin_popcountll(chosen);
        }
        ends[length] = (codeword << DECIDING_BITS) >> length;
    }
    table->has_upper_ranks = rank > 128;
}

/* Each prefix gets the length at its first value. */
static void set_prefix_lengths(lane_table *table, const unsigned *ends) {
    for (size_t half = 0; half < 2; half++) {
        const vec512 prefixes =
            simde_mm512_add_epi8(byte_places(), simde_mm512_set1_epi8((int8_t)(64 * half)));
        const vec512 one = simde_mm512_set1_epi8(1);
        vec512 lengths = simde_mm512_set1_epi8(HFL_CODE_LENGTH_MAX);
        for (unsigned length = 1; length <= DECIDING_BITS; length++) {
            const vec512 end = simde_mm512_set1_epi8((int8_t)hfl_divide_up(ends[length], ROW_SIZE));
            lengths = simde_mm512_sub_epi8(lengths,
                                           simde_mm512_min_epu8(simde_mm512_subs_epu8(end, prefixes), one));
        }
        table->by_prefix[half] = lengths;
    }
}

/* The lengths under a mixed prefix, one a byte. */
static uint64_t row_of(unsigned prefix, const unsigned *ends) {
    const uint64_t ones = 0x0101010101010101;
    uint64_t row = (PREFIX_BITS + 1) * ones;
    for (unsigned length = PREFIX_BITS + 1; length <= DECIDING_BITS; length++) {
        const unsigned end_prefix = ends[length] / ROW_SIZE;
        row += end_prefix < prefix ? ones : end_prefix == prefix ? ones << 8 * (ends[length] % ROW_SIZE) : 0;
    }
    return row;
}

static bool mixed_prefixes_clash(const unsigned *mixed, size_t count) {
    bool clash = false;
    for (size_t i = 0; i < count; i++) {
        for (size_t j = 0; j < i; j++) {
            clash |= mixed[i] != mixed[j] && mixed[i] % ROWS == mixed[j] % ROWS;
        }
    }
    return clash;
}

static void set_mixed_prefixes(lane_table *table, const unsigned *ends) {
    unsigned mixed[DECIDING_BITS - PREFIX_BITS];
    size_t count = 0;
    for (unsigned length = PREFIX_BITS + 1; length <= DECIDING_BITS; length++) {
        mixed[count] = ends[length] / ROW_SIZE;
        count += ends[length] % ROW_SIZE != 0;
    }
    table->in_series = mixed_prefixes_clash(mixed, count);

    uint8_t *by_prefix = (uint8_t *)table->by_prefix;
    uint8_t *by_suffix = (uint8_t *)table->by_suffix;
    memset(by_suffix, 0xFF, sizeof table->by_suffix);
    if (table->in_series) {
        for (size_t i = 0; i < sizeof table->by_prefix; i++) {
            by_prefix[i] = (uint8_t)(by_prefix[i] * ROW_SIZE);
            by_suffix[i] = (uint8_t)(i / ROW_SIZE);
        }
    }
    for (size_t i = 0; i < count; i++) {
        const size_t row = table->in_series ? FIRST_MIXED_ROW + i : mixed[i] % ROWS;
        by_prefix[mixed[i]] = table->in_series ? (uint8_t)(row * ROW_SIZE) : 0xFF;
        hfl_store_le64(by_suffix + row * ROW_SIZE, row_of(mixed[i], ends) | 0x8080808080808080U);
    }
}

void hfl_avx512_build_table(void *memory, const uint8_t lengths[HFL_SYMBOLS], size_t lane_count,
                            size_t symbols) {
    if (lane_count < VECTOR_LANES_MIN) {
        hfl_scalar_build_table(memory, lengths, lane_count, symbols);
        return;
    }
    lane_table *table = memory;
    unsigned ends[HFL_CODE_LENGTH_MAX + 1];
    memcpy(table->lengths, lengths, HFL_SYMBOLS);
    rank_symbols(table, ends);
    set_prefix_lengths(table, ends);
    set_mixed_prefixes(table, ends);
}
