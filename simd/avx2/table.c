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

static void fill_rows(lane_table *table, const uint8_t by_rank[HFL_SYMBOLS], size_t count) {
    const vec256 by_parity = simde_mm256_set_epi64x(0x0F0D0B0907050301, 0x0E0C0A0806040200,
                                                    0x0F0D0B0907050301, 0x0E0C0A0806040200);
    vec256 previous = simde_mm256_setzero_si256();
    table->row_count = hfl_divide_up(count, ROW_SYMBOLS);
    for (size_t row = 0; row < table->row_count; row++) {
        const vec256 symbols = simde_mm256_loadu_si256(by_rank + row * ROW_SYMBOLS);
        const vec256 sorted = simde_mm256_shuffle_epi8(simde_mm256_xor_si256(symbols, previous), by_parity);
        table->rows[row][0] = simde_mm256_permute4x64_epi64(sorted, 0x88);
        table->rows[row][1] = simde_mm256_permute4x64_epi64(sorted, 0xDD);
        previous = symbols;
    }
}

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
    fill_rows(table, by_rank, (size_t)(next - by_rank));
}

/* Works out one codeword for each nibble, to see what the comparisons leave to add. */
static void set_limits(lane_table *table, const unsigned inner_nodes[DEPTHS]) {
    uint8_t by_nibble[1 << NIBBLE_BITS];
    memset(by_nibble, 1, sizeof by_nibble);
    for (unsigned depth = 1; depth <= LONG_KEY_BITS; depth++) {
        const unsigned key_bits = depth <= SHORT_KEY_BITS ? SHORT_KEY_BITS : LONG_KEY_BITS;
        const unsigned limit = inner_nodes[depth] << (key_bits - depth);
        const bool compared = depth > NIBBLE_BITS;
        for (unsigned nibble = 0; nibble < sizeof by_nibble; nibble++) {
            const unsigned key = nibble << (key_bits - NIBBLE_BITS);
            const bool counted = compared && (int8_t)hfl_min(key, UINT8_MAX) < (int8_t)limit;
            by_nibble[nibble] = (uint8_t)(by_nibble[nibble] + (key < limit) - counted);
        }
        if (compared) {
            table->limits[depth - NIBBLE_BITS - 1] = simde_mm256_set1_epi8((int8_t)limit);
        }
    }
    table->by_nibble = load_in_both_halves(by_nibble);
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
