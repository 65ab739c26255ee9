/* Two tables tell which symbols are still unseen. The top bit of a symbol picks the table, its low nibble the
 * byte, and the three bits between a bit in that. */
#include <simde/x86/avx2.h>

#include "base/compiler.h"
#include "simd/avx2/entropy.h"

enum {
    VECTOR = 32,
    STEP = 4 * VECTOR
};

typedef uint8_t unseen_flags[2][16];

/* Not zero where a byte is unseen. A shuffle gives zero for an index with its top bit set. */
HFL_INLINE simde__m256i find_unseen(unseen_flags flags, const uint8_t *src) {
    const simde__m256i bytes = simde_mm256_loadu_si256(src);
    const simde__m256i lower = simde_mm256_broadcastsi128_si256(simde_mm_loadu_si128(flags[0]));
    const simde__m256i upper = simde_mm256_broadcastsi128_si256(simde_mm_loadu_si128(flags[1]));
    const simde__m256i flipped = simde_mm256_xor_si256(bytes, simde_mm256_set1_epi8(INT8_MIN));
    const simde__m256i high_nibbles =
        simde_mm256_and_si256(simde_mm256_srli_epi16(bytes, 4), simde_mm256_set1_epi8(0x0F));
    const simde__m256i bit_of = simde_mm256_set1_epi64x((int64_t)UINT64_C(0x8040201008040201));
    return simde_mm256_and_si256(simde_mm256_or_si256(simde_mm256_shuffle_epi8(lower, bytes),
                                                      simde_mm256_shuffle_epi8(upper, flipped)),
                                 simde_mm256_shuffle_epi8(bit_of, high_nibbles));
}

HFL_INLINE uint32_t mask_of_nonzero(simde__m256i bytes) {
    return ~(uint32_t)simde_mm256_movemask_epi8(simde_mm256_cmpeq_epi8(bytes, simde_mm256_setzero_si256()));
}

static HFL_NOINLINE void take_unseen(uint32_t counts[HFL_SYMBOLS], unseen_flags flags, const uint8_t *step) {
    for (const uint8_t *half = step; half < step + STEP; half += 64) {
        uint64_t places = mask_of_nonzero(find_unseen(flags, half)) |
                          (uint64_t)mask_of_nonzero(find_unseen(flags, half + VECTOR)) << 32;
        for (; places != 0; places &= places - 1) {
            const unsigned symbol = half[__builtin_ctzll(places)];
            counts[symbol] = 1;
            flags[symbol / 128][symbol % 16] &= (uint8_t) ~(1U << symbol / 16 % 8);
        }
    }
}

void hfl_avx2_count_unseen(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    unseen_flags flags = {{0}};
    for (size_t row = 0; row < 16; row++) {
        for (size_t i = 0; i < 16; i++) {
            flags[row / 8][i] |= (uint8_t)((counts[16 * row + i] == 0) << row % 8);
        }
    }
    for (; size >= STEP; src += STEP, size -= STEP) {
        simde__m256i found = simde_mm256_setzero_si256();
        HFL_UNROLL
        for (size_t i = 0; i < STEP; i += VECTOR) {
            found = simde_mm256_or_si256(found, find_unseen(flags, src + i));
        }
        if (HFL_UNLIKELY(mask_of_nonzero(found) != 0)) {
            take_unseen(counts, flags, src);
        }
    }
    for (size_t i = 0; i < size; i++) {
        counts[src[i]] += counts[src[i]] == 0;
    }
}
