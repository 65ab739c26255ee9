/* Codewords by depth: the 16-byte source, with NEON's larger tables, byte counts and shifts. */
#define HFL_VEC_BYTES 16
#define HFL_VEC_SELECTS_BITS 1
#define HFL_TABLES_ARE_NARROW 1
#include <simde/arm/neon/cnt.h>
#include <simde/arm/neon/shl.h>

#include "simd/common/depths/escapes.h"
#include "simd/common/depths/fetch.h"
#include "simd/neon/intrinsics.h"
#include "simd/sets.h"

enum {
    TABLE_ROW = 4 * LANE
};

struct byte_table {
    simde_uint8x16x4_t rows[HFL_SYMBOLS / TABLE_ROW];
    size_t count;
};

#include "kernels/common/depths/kernels.h"

HFL_INLINE vec pick_in_lanes(vec bytes, vec places) {
    return look_up_16(bytes, places);
}

static void fill_table(byte_table *table, const uint8_t bytes[HFL_SYMBOLS], size_t entries) {
    memcpy(table->rows, bytes, sizeof table->rows);
    table->count = hfl_divide_up(entries, TABLE_ROW);
}

HFL_INLINE void look_up(vec found[BATCH], const byte_table *table, const vec indexes[BATCH]) {
    HFL_UNROLL
    for (size_t i = 0; i < BATCH; i++) {
        found[i] = from_neon(simde_vqtbl4q_u8(table->rows[0], to_neon(indexes[i])));
    }
    for (size_t row = 1; row < table->count; row++) {
        HFL_UNROLL
        for (size_t i = 0; i < BATCH; i++) {
            found[i] |= from_neon(
                simde_vqtbl4q_u8(table->rows[row], to_neon(indexes[i] - (uint8_t)(row * TABLE_ROW))));
        }
    }
}

HFL_INLINE vec count_ones(vec bytes) {
    return from_neon(simde_vcntq_u8(to_neon(bytes)));
}

/* A negative count shifts right, and one of 8 gives 0. */
HFL_INLINE vec shift_bytes(vec bytes, vec counts) {
    simde_int8x16_t signed_counts;
    memcpy(&signed_counts, &counts, sizeof counts);
    return from_neon(simde_vshlq_u8(to_neon(bytes), signed_counts));
}

HFL_INLINE vec funnel_bytes(vec low, vec high, vec shifts) {
    return shift_bytes(low, -shifts) | shift_bytes(high, 8 - shifts);
}

/* Joins neighbours to 16 bits, to 32 and to 64. */
HFL_INLINE void join_bytes(uint64_t words[VEC_WORDS], uint64_t lengths[VEC_WORDS], const uint8_t *bytes,
                           vec counts) {
    const vec_u16 singles = (vec_u16)read_vec(bytes);
    const vec_u16 counts_8 = (vec_u16)counts & 0xFF;
    const vec_u32 pairs = (vec_u32)((singles & 0xFF) | singles >> 8 << counts_8);
    const vec_u32 counts_16 = (vec_u32)(counts_8 + ((vec_u16)counts >> 8));
    const vec_u64 quads = (vec_u64)((pairs & 0xFFFF) | pairs >> 16 << (counts_16 & 0xFFFF));
    const vec_u64 counts_32 = (vec_u64)((counts_16 & 0xFFFF) + (counts_16 >> 16));
    const vec_u64 joined = (quads & UINT32_MAX) | quads >> 32 << (counts_32 & UINT32_MAX);
    const vec_u64 sums = (counts_32 & UINT32_MAX) + (counts_32 >> 32);
    memcpy(words, &joined, sizeof joined);
    memcpy(lengths, &sums, sizeof sums);
}

void hfl_install_neon_depths(hfl_depth_kernels *kernels) {
    *kernels = depth_kernels;
}
