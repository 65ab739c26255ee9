/* A histogram without a single increment in memory.
 *
 * A tile of 512 bytes is turned into 8 bit planes: one bit a byte. The upper four give a mask for each high
 * nibble. Under that mask, one AND and one population count tell how many bytes have at least a given set
 * of the low bits, and the exact counts follow from those 16 by inclusion and exclusion.
 * A batch of tiles stays in the first-level cache, and a high nibble that it lacks costs nothing: prose
 * has 7. */
#include <simde/x86/gfni.h>

#include "simd/avx512/entropy.h"
#include "simd/avx512/lookup.h"
#include "simd/avx512/transpose.h"

enum {
    TILE_SIZE = 512,
    BATCH_TILES = 24,
    BATCH_SIZE = BATCH_TILES * TILE_SIZE
};

typedef struct {
    vec512 low_planes[4];
    /* The mask of high nibble H is high_top[H / 4] & high_bottom[H % 4]. */
    vec512 high_top[4];
    vec512 high_bottom[4];
} tile;

/* Zeros stand in past `size`. */
HFL_INLINE void load_tile(vec512 bytes[8], const uint8_t *src, size_t size) {
    HFL_UNROLL
    for (size_t i = 0; i < 8; i++) {
        const size_t start = hfl_min(64 * i, size);
        bytes[i] = size == TILE_SIZE ? simde_mm512_loadu_si512(src + start)
                                     : load_first_bytes(src + start, size - start);
    }
}

/* planes[k] gets bit k of all 512 bytes, in an order that is the same for every plane. */
HFL_INLINE void transpose_to_planes(vec512 planes[8], const vec512 bytes[8]) {
    /* Makes byte k of each 64-bit word hold bit k of the word's 8 bytes. */
    const vec512 bit_k = every_word(0x8040201008040201U);
    /* Makes each 32-bit element hold one k, from the four words in one 128-bit lane of two vectors. */
    const vec512 low_four = places_in_lanes(0x4941090148400800, 0x4B430B034A420A02);
    const vec512 high_four = places_in_lanes(0x4D450D054C440C04, 0x4F470F074E460E06);
    vec512 fours[2][4];
    HFL_UNROLL
    for (size_t i = 0; i < 4; i++) {
        const vec512 first = simde_mm512_gf2p8affine_epi64_epi8(bit_k, bytes[2 * i], 0);
        const vec512 second = simde_mm512_gf2p8affine_epi64_epi8(bit_k, bytes[2 * i + 1], 0);
        fours[0][i] = simde_mm512_permutex2var_epi8(first, low_four, second);
        fours[1][i] = simde_mm512_permutex2var_epi8(first, high_four, second);
    }
    transpose_32_in_lanes(planes, fours[0]);
    transpose_32_in_lanes(planes + 4, fours[1]);
}

/* masks[v] is set where the two bits spell v. */
HFL_INLINE void split_by_two_bits(vec512 masks[4], vec512 bit_1, vec512 bit_0) {
    masks[0] = ternary_logic(bit_1, bit_0, bit_0, 0xFF & ~(TERNARY_A | TERNARY_B));
    masks[1] = simde_mm512_andnot_si512(bit_1, bit_0);
    masks[2] = simde_mm512_andnot_si512(bit_0, bit_1);
    masks[3] = simde_mm512_and_si512(bit_1, bit_0);
}

HFL_INLINE void prepare_tile(tile *made, vec512 high_seen[16], const uint8_t *src, size_t size) {
    vec512 bytes[8];
    vec512 planes[8];
    load_tile(bytes, src, size);
    transpose_to_planes(planes, bytes);
    HFL_UNROLL
    for (size_t bit = 0; bit < 4; bit++) {
        made->low_planes[bit] = planes[bit];
    }
    split_by_two_bits(made->high_top, planes[7], planes[6]);
    split_by_two_bits(made->high_bottom, planes[5], planes[4]);
    HFL_UNROLL
    for (size_t high = 0; high < 16; high++) {
        high_seen[high] = ternary_logic(high_seen[high], made->high_top[high / 4],
                                        made->high_bottom[high % 4], TERNARY_A | (TERNARY_B & TERNARY_C));
    }
}

/* Returns a bit for each high nibble that occurs. */
HFL_INLINE unsigned prepare_batch(tile *tiles, const uint8_t *src, size_t size) {
    vec512 high_seen[16];
    HFL_UNROLL
    for (size_t high = 0; high < 16; high++) {
        high_seen[high] = simde_mm512_setzero_si512();
    }
    HFL_NO_UNROLL
    for (; size >= TILE_SIZE; size -= TILE_SIZE, src += TILE_SIZE) {
        prepare_tile(tiles++, high_seen, src, TILE_SIZE);
    }
    if (size > 0) {
        prepare_tile(tiles, high_seen, src, size);
    }
    unsigned seen = 0;
    HFL_UNROLL
    for (unsigned high = 0; high < 16; high++) {
        seen |= (unsigned)(simde_mm512_test_epi64_mask(high_seen[high], high_seen[high]) != 0) << high;
    }
    return seen;
}

/* Element i is the sum of the 64-bit elements of counts[i], each of which fits 15 bits. */
HFL_INLINE vec512 sum_each(const vec512 counts[16]) {
    vec512 within_lanes[4];
    HFL_UNROLL
    for (size_t i = 0; i < 4; i++, counts += 4) {
        const vec512 narrow = simde_mm512_packus_epi32(simde_mm512_packus_epi32(counts[0], counts[1]),
                                                       simde_mm512_packus_epi32(counts[2], counts[3]));
        within_lanes[i] = simde_mm512_madd_epi16(narrow, simde_mm512_set1_epi16(1));
    }
    vec512 lanes[4];
    transpose_lanes(lanes, within_lanes);
    return simde_mm512_add_epi32(simde_mm512_add_epi32(lanes[0], lanes[1]),
                                 simde_mm512_add_epi32(lanes[2], lanes[3]));
}

/* Element L counts the bytes with this high nibble that have at least the bits of L. */
HFL_INLINE vec512 count_supersets(const tile *tiles, size_t count, size_t high) {
    vec512 counts[16];
    HFL_UNROLL
    for (size_t low = 0; low < 16; low++) {
        counts[low] = simde_mm512_setzero_si512();
    }
    HFL_NO_UNROLL
    for (const tile *at = tiles; at < tiles + count; at++) {
        vec512 masks[16];
        masks[0] = simde_mm512_and_si512(at->high_top[high / 4], at->high_bottom[high % 4]);
        HFL_UNROLL
        for (unsigned low = 0; low < 16; low++) {
            if (low > 0) {
                masks[low] =
                    simde_mm512_and_si512(masks[low & (low - 1)], at->low_planes[__builtin_ctz(low)]);
            }
            counts[low] = simde_mm512_add_epi64(counts[low], count_ones_64(masks[low]));
        }
    }
    return sum_each(counts);
}

/* Bit by bit: those without a bit are those that may have it, less those that do. */
HFL_INLINE vec512 exclude_supersets(vec512 counts) {
    const vec512 places = simde_mm512_srli_epi32(byte_places(), 2); /* in the low 4 bits */
    const uint16_t without_bit[4] = {0x5555, 0x3333, 0x0F0F, 0x00FF};
    HFL_UNROLL
    for (unsigned bit = 0; bit < 4; bit++) {
        const vec512 with_bit = simde_mm512_or_si512(places, simde_mm512_set1_epi32(1 << bit));
        counts = simde_mm512_mask_sub_epi32(counts, without_bit[bit], counts,
                                            simde_mm512_permutexvar_epi32(with_bit, counts));
    }
    return counts;
}

/* Counting leaves memory idle, so the next batch is fetched meanwhile, a share with each high nibble. */
HFL_INLINE void count_batch(uint32_t counts[HFL_SYMBOLS], tile *tiles, const uint8_t *src, size_t size) {
    const size_t tile_count = hfl_divide_up(size, TILE_SIZE);
    unsigned seen = prepare_batch(tiles, src, size);
    const size_t share = size == BATCH_SIZE ? BATCH_SIZE / (size_t)__builtin_popcount(seen) : 0;
    for (size_t fetched = 0, due = share; seen != 0; seen &= seen - 1, due += share) {
        for (; fetched < due; fetched += 64) {
            hfl_prefetch_past(src, BATCH_SIZE + fetched);
        }
        const size_t high = (size_t)__builtin_ctz(seen);
        const vec512 found = exclude_supersets(count_supersets(tiles, tile_count, high));
        uint32_t *sixteen = counts + 16 * high;
        simde_mm512_storeu_si512(sixteen, simde_mm512_add_epi32(simde_mm512_loadu_si512(sixteen), found));
    }
    counts[0] -= (uint32_t)(tile_count * TILE_SIZE - size);
}

void hfl_avx512_histogram(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    tile tiles[BATCH_TILES];
    memset(counts, 0, HFL_SYMBOLS * sizeof *counts);
    for (size_t done = 0; done < size; done += BATCH_SIZE) {
        count_batch(counts, tiles, src + done, hfl_min(size - done, BATCH_SIZE));
    }
}
