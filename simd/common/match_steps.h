/* What splitting and joining share. Both take 32 sequences a step, with byte shuffles, which AVX2 and NEON
 * both have for 16 bytes: half a step. Every field is held as one byte a sequence, and an offset as three
 * such planes. */
#ifndef HFL_SIMD_COMMON_MATCH_STEPS_H
#define HFL_SIMD_COMMON_MATCH_STEPS_H

#include <simde/x86/avx2.h>

#include "kernels/common/match_fields.h"

typedef simde__m256i vec256;

enum {
    HALF = 16,
    STEP = 2 * HALF,
    OFFSET_PLANES = 3
};

HFL_INLINE vec256 bytes_of(unsigned value) {
    return simde_mm256_set1_epi8((int8_t)value);
}

HFL_INLINE simde__m128i first_half(vec256 bytes) {
    return simde_mm256_castsi256_si128(bytes);
}

HFL_INLINE simde__m128i second_half(vec256 bytes) {
    return simde_mm256_extracti128_si256(bytes, 1);
}

HFL_INLINE vec256 lane_numbers(void) {
    return simde_mm256_setr_epi64x(0x0706050403020100, 0x0F0E0D0C0B0A0908, 0x1716151413121110,
                                   0x1F1E1D1C1B1A1918);
}

HFL_INLINE vec256 at_least(vec256 bytes, unsigned least) {
    return simde_mm256_cmpeq_epi8(simde_mm256_max_epu8(bytes, bytes_of(least)), bytes);
}

/* All ones in the lanes of the step from `first` that hold a sequence. */
HFL_INLINE vec256 active_lanes(const hfl_sequence_batch *batch, size_t first) {
    return simde_mm256_cmpgt_epi8(bytes_of((unsigned)hfl_min(batch->count - first, STEP)), lane_numbers());
}

#endif
