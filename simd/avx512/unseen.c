/* A table of 64 bytes tells which symbols are still unseen: the low six bits of a symbol pick the byte, and
 * the top two a bit in it. */
#include "simd/avx512/entropy.h"
#include "simd/avx512/lookup.h"

enum {
    STEP = 4 * 64
};

/* Not zero where a byte is unseen. */
HFL_INLINE vec512 find_unseen(vec512 table, vec512 bytes) {
    const uint64_t ones = 0x0101010101010101;
    const vec512 bit_of =
        constant_words(ones, ones, 2 * ones, 2 * ones, 4 * ones, 4 * ones, 8 * ones, 8 * ones);
    return simde_mm512_and_si512(simde_mm512_permutexvar_epi8(bytes, table),
                                 simde_mm512_permutexvar_epi8(simde_mm512_srli_epi16(bytes, 2), bit_of));
}

/* Counts the unseen among up to 64 bytes, and returns the table without them. */
HFL_INLINE vec512 take_unseen(uint32_t counts[HFL_SYMBOLS], vec512 table, const uint8_t *src, size_t size) {
    const vec512 found = find_unseen(table, load_first_bytes(src, size));
    uint64_t places = ~(uint64_t)simde_mm512_cmpeq_epi8_mask(found, simde_mm512_setzero_si512());
    for (places &= low_mask(size); places != 0; places &= places - 1) {
        const unsigned symbol = src[__builtin_ctzll(places)];
        counts[symbol] = 1;
        table = simde_mm512_andnot_si512(
            simde_mm512_maskz_mov_epi8((uint64_t)1 << symbol % 64,
                                       simde_mm512_set1_epi8((int8_t)(1 << symbol / 64))),
            table);
    }
    return table;
}

void hfl_avx512_count_unseen(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    uint8_t flags[64];
    for (size_t i = 0; i < 64; i++) {
        flags[i] = (uint8_t)((counts[i] == 0) | (counts[64 + i] == 0) << 1 | (counts[128 + i] == 0) << 2 |
                             (counts[192 + i] == 0) << 3);
    }
    vec512 table = simde_mm512_loadu_si512(flags);
    /* Whole cache lines are the cheapest to load. */
    size_t at = hfl_min(-(uintptr_t)src % 64, size);
    table = take_unseen(counts, table, src, at);
    for (; size - at >= STEP; at += STEP) {
        vec512 found = simde_mm512_setzero_si512();
        HFL_UNROLL
        for (size_t i = 0; i < STEP; i += 64) {
            found = simde_mm512_or_si512(found, find_unseen(table, simde_mm512_loadu_si512(src + at + i)));
        }
        if (HFL_UNLIKELY(simde_mm512_test_epi64_mask(found, found) != 0)) {
            for (size_t i = 0; i < STEP; i += 64) {
                table = take_unseen(counts, table, src + at + i, 64);
            }
        }
    }
    for (; at < size; at += 64) {
        table = take_unseen(counts, table, src + at, size - at);
    }
}
