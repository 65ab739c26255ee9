#include "simd/avx2/table.h"

#include "base/bytes.h"
#include "kernels/scalar/entropy.h"
#include "simd/avx2/entropy.h"
#include "simd/common/chosen_bytes.h"

enum {
    /* With fewer lanes, too much of each vector is idle. */
    LANES_MIN = 24,
    DEPTHS = 16
};

HFL_INLINE uint64_t find_length(const uint8_t lengths[64], unsigned length) {
    const vec256 wanted = simde_mm256_set1_epi8((int8_t)length);
    return mask_of_64(simde_mm256_cmpeq_epi8(simde_mm256_loadu_si256(lengths), wanted),
                      simde_mm256_cmpeq_epi8(simde_mm256_loadu_si256(lengths + 32), wanted));
}

/* Ranks follow the order of the codewords. Also counts the inner nodes at each depth. */
static void rank_symbols(lane_table *table, unsigned inner_nodes[DEPTHS]) {
    uint8_t symbols[HFL_SYMBOLS];
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        symbols[symbol] = (uint8_t)symbol;
    }
    const hfl_bit_places *const places = hfl_bit_places_table();
    uint8_t by_rank[HFL_SYMBOLS + CHOSEN_MARGIN] = {0};
    uint8_t offsets[DEPTHS] = {0};
    uint8_t *next = by_rank;
    inner_nodes[0] = 1;
    for (unsigned length = 1; length <= HFL_CODE_LENGTH_MAX; length++) {
        const uint8_t *const first = next;
        for (size_t at = 0; at < HFL_SYMBOLS; at += 64) {
            next = append_chosen(next, symbols + at, find_length(table->lengths + at, length), places);
        }
        const unsigned nodes = 2 * inner_nodes[length - 1];
        inner_nodes[length] = nodes - (unsigned)(next - first);
        offsets[length] = (uint8_t)((unsigned)(first - by_rank) + nodes - 1);
    }
    table->rank_offsets = load_in_both_halves(offsets);
    table->row_count = hfl_divide_up((size_t)(next - by_rank), ROW_SIZE);
    fill_rows(table->rows, by_rank, table->row_count);
}

/* Works out the length at the start of each nibble, to see what the comparisons leave to add. */
static void set_limits(lane_table *table, const unsigned inner_nodes[DEPTHS]) {
    const vec256 nibbles = simde_mm256_set_epi64x(0x0F0E0D0C0B0A0908, 0x0706050403020100, 0x0F0E0D0C0B0A0908,
                                                  0x0706050403020100);
    const vec256 short_keys = simde_mm256_slli_epi16(nibbles, SHORT_KEY_BITS - NIBBLE_BITS);
    const vec256 doubled = simde_mm256_adds_epu8(short_keys, short_keys);
    const vec256 long_keys = simde_mm256_adds_epu8(doubled, doubled);
    vec256 lengths = simde_mm256_set1_epi8(1);
    for (unsigned depth = 1; depth <= LONG_KEY_BITS; depth++) {
        const size_t longer_nibbles = hfl_divide_up(inner_nodes[depth] << NIBBLE_BITS, 1U << depth);
        lengths = simde_mm256_sub_epi8(
            lengths, simde_mm256_cmpgt_epi8(simde_mm256_set1_epi8((int8_t)longer_nibbles), nibbles));
        if (depth > NIBBLE_BITS) {
            const bool is_short = depth <= SHORT_KEY_BITS;
            const unsigned spare_bits = (is_short ? SHORT_KEY_BITS : LONG_KEY_BITS) - depth;
            const vec256 limit = simde_mm256_set1_epi8((int8_t)(inner_nodes[depth] << spare_bits));
            table->limits[depth - NIBBLE_BITS - 1] = limit;
            lengths = simde_mm256_add_epi8(lengths,
                                           simde_mm256_cmpgt_epi8(limit, is_short ? short_keys : long_keys));
        }
    }
    table->by_nibble = lengths;
}

void hfl_avx2_build_table(void *memory, const uint8_t lengths[HFL_SYMBOLS], size_t lane_count,
                          size_t symbols) {
    decoding_table *table = memory;
    table->by_lanes = lane_count >= LANES_MIN;
    if (!table->by_lanes) {
        hfl_scalar_build_table(&table->streams, lengths, lane_count, symbols);
        return;
    }
    memcpy(table->lanes.lengths, lengths, HFL_SYMBOLS);
    unsigned inner_nodes[DEPTHS];
    rank_symbols(&table->lanes, inner_nodes);
    set_limits(&table->lanes, inner_nodes);
}
