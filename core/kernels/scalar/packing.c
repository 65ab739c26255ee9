/* Pairs and bitmaps, a 64-bit word at a time. */
#include "base/bytes.h"
#include "kernels/scalar/filter.h"

#define EVERY_BYTE UINT64_C(0x0101010101010101)
#define EVERY_NIBBLE UINT64_C(0x1111111111111111)

/* The lowest bit of each nibble that is an escape. */
HFL_INLINE uint64_t escape_nibbles(uint64_t nibbles) {
    const uint64_t halved = nibbles & nibbles >> 2;
    return halved & halved >> 1 & EVERY_NIBBLE;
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
    uint8_t *next = escapes;
    for (const uint8_t *end = src + size; src < end; src += 16, pairs += 8) {
        uint64_t nibbles = 0;
        HFL_UNROLL
        for (size_t i = 0; i < 8; i++) {
            nibbles |= (uint64_t)(low[src[2 * i]] | high[src[2 * i + 1]]) << 8 * i;
        }
        hfl_store_le64(pairs, nibbles);
        const uint64_t escaped = escape_nibbles(nibbles);
        if (escaped != 0) {
            HFL_UNROLL
            for (size_t i = 0; i < 16; i++) {
                *next = src[i];
                next += escaped >> 4 * i & 1;
            }
        }
    }
    return (size_t)(next - escapes);
}

/* What each pair stands for. With `next` the two escapes ahead, as a little-endian number, its two bytes
 * are mapped | (next * scale & open). */
typedef struct {
    uint16_t mapped[256];
    uint16_t scale[256];
    uint16_t open[256];
    uint8_t escapes[256];
} pair_table;

static void fill_pair_table(pair_table *table, const uint8_t map[HFL_NIBBLES], bool has_escapes) {
    for (unsigned pair = 0; pair < 256; pair++) {
        const bool first = has_escapes && pair % 16 == HFL_ESCAPE_NIBBLE;
        const bool second = has_escapes && pair / 16 == HFL_ESCAPE_NIBBLE;
        const unsigned open = (first ? 0x00FFU : 0) | (second ? 0xFF00U : 0);
        table->mapped[pair] = (uint16_t)((map[pair % 16] | (unsigned)map[pair / 16] << 8) & ~open);
        table->scale[pair] = first ? 1 : 256;
        table->open[pair] = (uint16_t)open;
        table->escapes[pair] = (uint8_t)(first + second);
    }
}

static bool join_pairs(uint8_t *dst, size_t size, const uint8_t *pairs, const uint8_t *escapes,
                       size_t escape_count, const uint8_t map[HFL_NIBBLES]) {
    pair_table table;
    fill_pair_table(&table, map, escape_count != 0);
    size_t used = 0;
    for (const uint8_t *end = dst + size; dst < end && used <= escape_count; dst += 16, pairs += 8) {
        if (escape_count == 0 || escape_nibbles(hfl_load_le64(pairs)) == 0) {
            HFL_UNROLL
            for (size_t i = 0; i < 8; i++) {
                hfl_store_le16(dst + 2 * i, table.mapped[pairs[i]]);
            }
            continue;
        }
        HFL_UNROLL
        for (size_t i = 0; i < 8; i++) {
            const unsigned pair = pairs[i];
            const unsigned placed = (unsigned)hfl_load_le16(escapes + used) * table.scale[pair];
            hfl_store_le16(dst + 2 * i, (uint16_t)(table.mapped[pair] | (placed & table.open[pair])));
            used += table.escapes[pair];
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
        for (uint64_t escaped = hfl_load_le64(bitmap + at / 8); escaped != 0; escaped &= escaped - 1) {
            dst[at + (size_t)__builtin_ctzll(escaped)] = escapes[used++];
        }
    }
    return used == escape_count;
}

void hfl_install_scalar_packing(hfl_filter_kernels *kernels) {
    kernels->split_pairs = split_pairs;
    kernels->join_pairs = join_pairs;
    kernels->split_sparse = split_sparse;
    kernels->join_sparse = join_sparse;
}
