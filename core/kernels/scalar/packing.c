/* Pairs and bitmaps, a 64-bit word at a time. */
#include "base/bytes.h"
#include "kernels/common/escapes.h"
#include "kernels/scalar/filter.h"

#define EVERY_BYTE UINT64_C(0x0101010101010101)
#define EVERY_NIBBLE UINT64_C(0x1111111111111111)

/* One bit for each of 64 nibbles that is an escape. In each word the bit starts at the bottom of its nibble;
 * two shifts bring four together, and the product gathers those groups at the top. */
HFL_INLINE uint64_t find_escapes(const uint8_t pairs[32]) {
    uint64_t words[4];
    HFL_UNROLL
    for (size_t i = 0; i < 4; i++) {
        const uint64_t nibbles = hfl_load_le64(pairs + 8 * i);
        const uint64_t halved = nibbles & nibbles >> 2;
        words[i] = halved & halved >> 1 & EVERY_NIBBLE;
    }
    if ((words[0] | words[1] | words[2] | words[3]) == 0) {
        return 0;
    }
    uint64_t escaped = 0;
    HFL_UNROLL
    for (size_t i = 0; i < 4; i++) {
        const uint64_t twos = (words[i] | words[i] >> 3) & 0x03 * EVERY_BYTE;
        const uint64_t fours = (twos | twos >> 6) & UINT64_C(0x000F000F000F000F);
        escaped |= fours * UINT64_C(0x0001001001001000) >> 48 << 16 * i;
    }
    return escaped;
}

/* Puts the next escapes where `escaped` has a bit, and returns the new number used. */
HFL_INLINE size_t place_escapes(uint8_t dst[64], uint64_t escaped, const uint8_t *escapes, size_t used) {
    for (; escaped != 0; escaped &= escaped - 1) {
        dst[__builtin_ctzll(escaped)] = escapes[used++];
    }
    return used;
}

static size_t split_pairs(uint8_t *pairs, uint8_t *escapes, const uint8_t *src, size_t size,
                          const uint8_t map[HFL_NIBBLES]) {
    uint8_t low[256];
    uint8_t high[256];
    memset(low, HFL_ESCAPE_NIBBLE, sizeof low);
    memset(high, HFL_ESCAPE_NIBBLE << 4, sizeof high);
    for (unsigned nibble = 0; nibble < HFL_ESCAPE_NIBBLE; nibble++) {
        low[map[nibble]] = (uint8_t)nibble;
        high[map[nibble]] = (uint8_t)(nibble << 4);
    }
    for (size_t at = 0; at < size; at += 16) {
        HFL_UNROLL
        for (size_t i = 0; i < 8; i++) {
            pairs[at / 2 + i] = low[src[at + 2 * i]] | high[src[at + 2 * i + 1]];
        }
    }
    uint8_t *next = escapes;
    for (size_t at = 0; at < size; at += 64) {
        next = hfl_append_chosen(next, src + at, find_escapes(pairs + at / 2));
    }
    return (size_t)(next - escapes);
}

static bool join_pairs(uint8_t *dst, size_t size, const uint8_t *pairs, const uint8_t *escapes,
                       size_t escape_count, const uint8_t map[HFL_NIBBLES]) {
    uint8_t bytes_of[256][2];
    for (unsigned pair = 0; pair < 256; pair++) {
        bytes_of[pair][0] = map[pair % 16];
        bytes_of[pair][1] = map[pair / 16];
    }
    size_t used = 0;
    for (size_t at = 0; at < size && used <= escape_count; at += 64) {
        HFL_UNROLL
        for (size_t i = 0; i < 32; i++) {
            memcpy(dst + at + 2 * i, bytes_of[pairs[at / 2 + i]], 2);
        }
        if (escape_count != 0) {
            used = place_escapes(dst + at, find_escapes(pairs + at / 2), escapes, used);
        }
    }
    return used == escape_count;
}

/* One bit for each of the eight bytes that is not 0. The product gathers the top bits of all bytes. */
HFL_INLINE uint64_t nonzero_bytes(uint64_t bytes) {
    const uint64_t low_bits = 0x7F * EVERY_BYTE;
    const uint64_t top_bits = (((bytes & low_bits) + low_bits) | bytes) & ~low_bits;
    return top_bits * UINT64_C(0x0002040810204081) >> 56;
}

static size_t split_sparse(uint8_t *bitmap, uint8_t *escapes, const uint8_t *src, size_t size,
                           uint8_t common) {
    uint8_t *next = escapes;
    for (size_t at = 0; at < size; at += 64) {
        uint64_t escaped = 0;
        HFL_UNROLL
        for (size_t i = 0; i < 64; i += 8) {
            escaped |= nonzero_bytes(hfl_load_le64(src + at + i) ^ common * EVERY_BYTE) << i;
        }
        hfl_store_le64(bitmap + at / 8, escaped);
        next = hfl_append_chosen(next, src + at, escaped);
    }
    return (size_t)(next - escapes);
}

static bool join_sparse(uint8_t *dst, size_t size, const uint8_t *bitmap, const uint8_t *escapes,
                        size_t escape_count, uint8_t common) {
    size_t used = 0;
    for (size_t at = 0; at < size && used <= escape_count; at += 64) {
        memset(dst + at, common, 64);
        used = place_escapes(dst + at, hfl_load_le64(bitmap + at / 8), escapes, used);
    }
    return used == escape_count;
}

void hfl_install_scalar_packing(hfl_filter_kernels *kernels) {
    kernels->split_pairs = split_pairs;
    kernels->join_pairs = join_pairs;
    kernels->split_sparse = split_sparse;
    kernels->join_sparse = join_sparse;
}
