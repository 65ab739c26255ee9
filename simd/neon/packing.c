/* Pairs and bitmaps, four vectors a step. A table lookup leaves alone the bytes whose index is out of range,
 * which saves the blends that x86 needs. */
#include "simd/neon/packing.h"

#include "simd/common/chosen_bytes.h"
#include "simd/neon/intrinsics.h"

enum {
    STEP_VECTORS = HFL_PACKING_UNIT / VECTOR_BYTES,
    ROW_BYTES = 2 * VECTOR_BYTES,
    ROWS = 256 / ROW_BYTES
};

HFL_INLINE vec128 bit_of_each_byte(void) {
    return (vec128){1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
}

/* One bit for each of 64 bytes of 0 or -1. */
HFL_INLINE uint64_t mask_of_64(const vec128 flags[STEP_VECTORS]) {
    const vec128 bits = bit_of_each_byte();
    const vec128 halves = add_neighbours(add_neighbours(flags[0] & bits, flags[1] & bits),
                                         add_neighbours(flags[2] & bits, flags[3] & bits));
    return ((vec128_u64)add_neighbours(halves, halves))[0];
}

/* The map turned round, in the rows that have an entry. An entry is the nibble inverted, so that the 0 of a
 * byte that no row has becomes the escape. */
typedef struct {
    uint8_t entries[256];
    uint8_t starts[ROWS];
    size_t count;
} map_rows;

static void fill_map_rows(map_rows *rows, const uint8_t map[HFL_NIBBLES]) {
    *rows = (map_rows){.count = 0};
    unsigned occurring = 0;
    for (unsigned nibble = 0; nibble < HFL_ESCAPE_NIBBLE; nibble++) {
        rows->entries[map[nibble]] = (uint8_t)(nibble ^ HFL_ESCAPE_NIBBLE);
        occurring |= 1U << map[nibble] / ROW_BYTES;
    }
    for (; occurring != 0; occurring &= occurring - 1) {
        rows->starts[rows->count++] = (uint8_t)(ROW_BYTES * __builtin_ctz(occurring));
    }
}

static size_t split_pairs(uint8_t *pairs, uint8_t *escapes, const uint8_t *src, size_t size,
                          const uint8_t map[HFL_NIBBLES]) {
    map_rows rows;
    fill_map_rows(&rows, map);
    const hfl_bit_places *const table = hfl_bit_places_table();
    uint8_t *next = escapes;
    for (size_t at = 0; at < size; at += HFL_PACKING_UNIT) {
        vec128 inverted[STEP_VECTORS] = {{0}};
        HFL_NO_UNROLL
        for (size_t row = 0; row < rows.count; row++) {
            const uint8_t start = rows.starts[row];
            HFL_UNROLL
            for (size_t i = 0; i < STEP_VECTORS; i++) {
                inverted[i] |=
                    look_up_32(rows.entries + start, load_128(src + at + i * VECTOR_BYTES) - start);
            }
        }
        vec128 escaped[STEP_VECTORS];
        HFL_UNROLL
        for (size_t i = 0; i < STEP_VECTORS; i += 2) {
            store_128(pairs + (at + i * VECTOR_BYTES) / 2, ~(even_bytes(inverted[i], inverted[i + 1]) |
                                                             odd_bytes(inverted[i], inverted[i + 1]) << 4));
            escaped[i] = (vec128)(inverted[i] == 0);
            escaped[i + 1] = (vec128)(inverted[i + 1] == 0);
        }
        next = append_chosen(next, src + at, mask_of_64(escaped), table);
    }
    return (size_t)(next - escapes);
}

/* Stores `bytes` with the next escapes where `escaped` is -1, and returns how many those were.
 * A running sum tells every such place which escape is its own. The product sums within 32 bits. */
HFL_INLINE size_t store_with_escapes(uint8_t *dst, vec128 bytes, vec128 escaped, const uint8_t *escapes) {
    vec128 sums = (vec128)((vec128_u32)(escaped & 1) * 0x01010101);
    sums += look_up_16(sums, (vec128){16, 16, 16, 16, 3, 3, 3, 3, 16, 16, 16, 16, 11, 11, 11, 11});
    sums += look_up_16(sums, (vec128){16, 16, 16, 16, 16, 16, 16, 16, 7, 7, 7, 7, 7, 7, 7, 7});
    store_128(dst, look_up_or_keep(bytes, load_128(escapes), (sums & escaped) - 1));
    return sums[VECTOR_BYTES - 1];
}

/* The 32 nibbles of 16 pairs, one a byte. */
HFL_INLINE void load_nibbles(vec128 nibbles[2], const uint8_t *pairs) {
    const vec128 both = load_128(pairs);
    nibbles[0] = zip_low(both & 0x0F, both >> 4);
    nibbles[1] = zip_high(both & 0x0F, both >> 4);
}

static bool join_pairs(uint8_t *dst, size_t size, const uint8_t *pairs, const uint8_t *escapes,
                       size_t escape_count, const uint8_t map[HFL_NIBBLES]) {
    const vec128 table = load_128(map);
    size_t used = 0;
    for (size_t at = 0; at < size && used <= escape_count; at += HFL_PACKING_UNIT) {
        vec128 nibbles[STEP_VECTORS];
        load_nibbles(nibbles, pairs + at / 2);
        load_nibbles(nibbles + 2, pairs + at / 2 + VECTOR_BYTES);
        HFL_UNROLL
        for (size_t i = 0; i < STEP_VECTORS; i++) {
            uint8_t *const out = dst + at + i * VECTOR_BYTES;
            const vec128 bytes = look_up_16(table, nibbles[i]);
            if (escape_count == 0) {
                store_128(out, bytes);
            } else {
                used +=
                    store_with_escapes(out, bytes, (vec128)(nibbles[i] == HFL_ESCAPE_NIBBLE), escapes + used);
            }
        }
    }
    return used == escape_count;
}

static size_t split_sparse(uint8_t *bitmap, uint8_t *escapes, const uint8_t *src, size_t size,
                           uint8_t common) {
    const hfl_bit_places *const table = hfl_bit_places_table();
    uint8_t *next = escapes;
    for (size_t at = 0; at < size; at += HFL_PACKING_UNIT) {
        vec128 is_common[STEP_VECTORS];
        HFL_UNROLL
        for (size_t i = 0; i < STEP_VECTORS; i++) {
            is_common[i] = (vec128)(load_128(src + at + i * VECTOR_BYTES) == common);
        }
        const uint64_t escaped = ~mask_of_64(is_common);
        hfl_store_le64(bitmap + at / 8, escaped);
        next = append_chosen(next, src + at, escaped, table);
    }
    return (size_t)(next - escapes);
}

static bool join_sparse(uint8_t *dst, size_t size, const uint8_t *bitmap, const uint8_t *escapes,
                        size_t escape_count, uint8_t common) {
    const vec128 commons = (vec128){0} + common;
    const vec128 byte_of = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1};
    size_t used = 0;
    for (size_t at = 0; at < size && used <= escape_count; at += HFL_PACKING_UNIT) {
        const vec128 bits = (vec128)(vec128_u64){hfl_load_le64(bitmap + at / 8), 0};
        HFL_UNROLL
        for (size_t i = 0; i < STEP_VECTORS; i++) {
            const vec128 spread = look_up_16(bits, byte_of + (uint8_t)(2 * i));
            used += store_with_escapes(dst + at + i * VECTOR_BYTES, commons,
                                       (vec128)((spread & bit_of_each_byte()) != 0), escapes + used);
        }
    }
    return used == escape_count;
}

void hfl_install_neon_packing(hfl_filter_kernels *kernels) {
    kernels->split_pairs = split_pairs;
    kernels->join_pairs = join_pairs;
    kernels->split_sparse = split_sparse;
    kernels->join_sparse = join_sparse;
}
