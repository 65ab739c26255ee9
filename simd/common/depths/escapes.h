/* Moves escaped symbols with byte shuffles. */
#ifndef HFL_SIMD_COMMON_DEPTHS_ESCAPES_H
#define HFL_SIMD_COMMON_DEPTHS_ESCAPES_H

#include "kernels/scalar/bit_places.h"
#include "simd/common/depths/lanes.h"

HFL_INLINE uint64_t find_escapes(vec codewords, vec escape) {
    return top_bits((vec)(codewords == escape));
}

HFL_INLINE vec choose(vec flags, vec set, vec clear) {
    return HFL_VEC_SELECTS_BITS ? clear ^ ((clear ^ set) & flags)
                                : (vec)BY_SIZE(simde_mm_blendv_epi8, simde_mm256_blendv_epi8)(
                                      (native)clear, (native)set, (native)flags);
}

/* Each lane loads its own escaped symbols, and a running count of its escapes picks from them. An escape's
 * flag is 255, whose inverse modulo 2^32 is -EVERY_BYTE. */
HFL_INLINE const uint8_t *write_with_escaped(uint8_t *dst, const vec symbols[BATCH], const vec numbers[BATCH],
                                             vec escape, const uint8_t *escaped) {
    HFL_UNROLL
    for (size_t i = 0; i < BATCH; i++) {
        const vec flags = (vec)(numbers[i] == escape);
        const vec counts = carry_sums(times(flags, -EVERY_BYTE * EVERY_BYTE));
        const uint32_t marks = top_bits(flags);
        const vec next = read_lanes(escaped, escaped + __builtin_popcount(marks & 0xFFFF));
        escaped += LANES == 1 ? counts[LANE - 1] : (size_t)__builtin_popcount(marks);
        write_vec(dst + i * sizeof(vec), choose(flags, pick_in_lanes(next, counts + flags), symbols[i]));
    }
    return escaped;
}

static uint8_t *collect_escaped(uint8_t *escaped, const uint8_t *src, const uint64_t *marks, size_t rows) {
    const hfl_bit_places *table = hfl_bit_places_table();
    uint64_t next = marks[0];
    for (size_t row = 0; row < rows; row++, src += HFL_DEPTH_ROW) {
        uint64_t left = next;
        next = marks[row + 1];
        HFL_UNROLL
        for (size_t i = 0; i < HFL_DEPTH_ROW; i += 8, left >>= 8) {
            const simde__m128i bytes = simde_mm_loadl_epi64((const simde__m128i *)(const void *)(src + i));
            const simde__m128i places = simde_mm_loadu_si128(&table->places[left % 256]);
            simde_mm_storel_epi64((simde__m128i *)(void *)escaped, simde_mm_shuffle_epi8(bytes, places));
#ifdef __POPCNT__
            escaped += __builtin_popcountll(left % 256);
#else
            escaped += table->counts[left % 256];
#endif
        }
    }
    return escaped;
}

#endif
