/* Pairs and bitmaps without byte shuffles. The escapes of a stretch are first found as a bitmap, then listed
 * by place, and then moved by a loop that has only one unpredictable branch, its last. */
#define HFL_VEC_BYTES 16

#include "kernels/scalar/bit_places.h"
#include "kernels/scalar/filter.h"
#include "kernels/scalar/flags.h"
#include "kernels/scalar/map_runs.h"

enum {
    /* A place in a stretch fits a byte. */
    STRETCH = 256,
    /* Up to this many escapes in a stretch are quicker to list one by one than from the table. */
    FEW_ESCAPES = 6,
    /* With more runs in the map, looking each byte up is quicker. */
    SPLIT_RUNS_MAX = 8,
    JOIN_RUNS_MAX = 4,
    VECTOR = sizeof(vec)
};

#define EVERY_BYTE UINT64_C(0x0101010101010101)

/* One bit for each of 16 bytes that equals `value`. */
HFL_INLINE unsigned find_equal(const uint8_t *src, uint8_t value) {
    vec bytes;
    memcpy(&bytes, src, VECTOR);
    return bits_of_flags((vec)(bytes == value));
}

HFL_INLINE uint64_t find_equal_in_unit(const uint8_t src[HFL_PACKING_UNIT], uint8_t value) {
    uint64_t equal = 0;
    HFL_UNROLL
    for (size_t i = 0; i < HFL_PACKING_UNIT; i += VECTOR) {
        equal |= (uint64_t)find_equal(src + i, value) << i;
    }
    return equal;
}

/* The escapes of one stretch. */
typedef struct {
    const hfl_bit_places *table;
    size_t count;
    uint8_t places[STRETCH + 8];
} escape_list;

/* The count of the stretch before tells how many to expect. */
HFL_INLINE void list_escapes(escape_list *list, const uint8_t *bitmap, size_t size) {
    const hfl_bit_places *const table = list->table;
    const bool few = list->count <= FEW_ESCAPES;
    uint8_t *next = list->places;
    for (size_t start = 0; start < size; start += HFL_PACKING_UNIT, bitmap += 8) {
        uint64_t bits = hfl_load_le64(bitmap);
        if (few) {
            for (; bits != 0; bits &= bits - 1) {
                *next++ = (uint8_t)(start + (size_t)__builtin_ctzll(bits));
            }
            continue;
        }
        uint64_t starts = start * EVERY_BYTE;
        HFL_UNROLL
        for (size_t i = 0; i < 8; i++, bits >>= 8, starts += 8 * EVERY_BYTE) {
            hfl_store_le64(next, table->places[bits % 256] + starts);
            next += table->counts[bits % 256];
        }
    }
    list->count = (size_t)(next - list->places);
}

/* Returns the new number of escapes. */
HFL_INLINE size_t gather_escapes(uint8_t *escapes, size_t used, const uint8_t *stretch, escape_list *list) {
    const size_t count = list->count;
    /* Whole steps may run on into HFL_ESCAPES_MARGIN. */
    hfl_store_le64(list->places + count, 0);
    for (size_t step = 0; step < count; step += 8) {
        HFL_UNROLL
        for (size_t i = 0; i < 8; i++) {
            escapes[used + step + i] = stretch[list->places[step + i]];
        }
    }
    return used + count;
}

/* Returns the new number of escapes used, which passes `escape_count` if they ran out. */
HFL_INLINE size_t scatter_escapes(uint8_t *stretch, const escape_list *list, const uint8_t *escapes,
                                  size_t used, size_t escape_count) {
    const size_t count = list->count;
    if (used + count <= escape_count) {
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++) {
            stretch[list->places[i]] = escapes[used + i];
        }
    }
    return used + count;
}

HFL_INLINE void spread_nibbles(uint8_t *restrict nibbles, const uint8_t *restrict pairs) {
    HFL_NO_UNROLL
    for (size_t i = 0; i < HFL_PACKING_UNIT / 2; i++) {
        nibbles[2 * i] = pairs[i] % 16;
        nibbles[2 * i + 1] = pairs[i] / 16;
    }
}

HFL_INLINE void join_nibbles(uint8_t *restrict pairs, const uint8_t *restrict nibbles) {
    HFL_NO_UNROLL
    for (size_t i = 0; i < HFL_PACKING_UNIT / 2; i++) {
        const uint16_t two = hfl_load_le16(nibbles + 2 * i);
        pairs[i] = (uint8_t)(two | two >> 4);
    }
}

static void look_up_pairs(uint8_t *pairs, const uint8_t *src, size_t size, const uint8_t map[HFL_NIBBLES]) {
    uint8_t low[256];
    uint8_t high[256];
    memset(low, HFL_ESCAPE_NIBBLE, sizeof low);
    memset(high, HFL_ESCAPE_NIBBLE << 4, sizeof high);
    for (unsigned nibble = 0; nibble < HFL_ESCAPE_NIBBLE; nibble++) {
        low[map[nibble]] = (uint8_t)nibble;
        high[map[nibble]] = (uint8_t)(nibble << 4);
    }
    for (size_t at = 0; at < size; at += 32) {
        HFL_UNROLL
        for (size_t i = 0; i < 16; i++) {
            const size_t two = hfl_load_le16(src + at + 2 * i);
            pairs[at / 2 + i] = low[two % 256] | high[two / 256];
        }
    }
}

static size_t split_pairs(uint8_t *pairs, uint8_t *escapes, const uint8_t *src, size_t size,
                          const uint8_t map[HFL_NIBBLES]) {
    map_runs runs;
    find_runs(&runs, map, HFL_ESCAPE_NIBBLE);
    const bool by_runs = runs.count <= SPLIT_RUNS_MAX;
    if (!by_runs) {
        look_up_pairs(pairs, src, size, map);
    }
    escape_list list = {.table = hfl_bit_places_table()};
    size_t used = 0;
    for (size_t at = 0; at < size; at += STRETCH) {
        const size_t stretch_size = hfl_min(STRETCH, size - at);
        uint8_t bitmap[STRETCH / 8];
        for (size_t i = 0; i < stretch_size; i += HFL_PACKING_UNIT) {
            vec nibbles[UNIT_VECTORS];
            if (by_runs) {
                bytes_to_nibbles(nibbles, src + at + i, &runs);
                join_nibbles(pairs + (at + i) / 2, (const uint8_t *)nibbles);
            } else {
                spread_nibbles((uint8_t *)nibbles, pairs + (at + i) / 2);
            }
            hfl_store_le64(bitmap + i / 8, find_equal_in_unit((const uint8_t *)nibbles, HFL_ESCAPE_NIBBLE));
        }
        list_escapes(&list, bitmap, stretch_size);
        used = gather_escapes(escapes, used, src + at, &list);
    }
    return used;
}

/* With many runs, the two bytes of each pair, in the first and in the second half of a little-endian word. */
typedef struct {
    map_runs runs;
    uint32_t first[256];
    uint32_t second[256];
} pair_bytes;

static void fill_pair_bytes(pair_bytes *bytes, const uint8_t map[HFL_NIBBLES], unsigned nibbles) {
    find_runs(&bytes->runs, map, nibbles);
    for (size_t high = 0; high < HFL_NIBBLES && bytes->runs.count > JOIN_RUNS_MAX; high++) {
        for (size_t low = 0; low < HFL_NIBBLES; low++) {
            const uint32_t two = map[low] | (uint32_t)map[high] << 8;
            bytes->first[high * HFL_NIBBLES + low] = two;
            bytes->second[high * HFL_NIBBLES + low] = two << 16;
        }
    }
}

/* Returns a bit for each nibble that is the escape. */
HFL_INLINE uint64_t expand_unit(uint8_t *dst, const uint8_t *pairs, const pair_bytes *bytes) {
    vec nibbles[UNIT_VECTORS];
    spread_nibbles((uint8_t *)nibbles, pairs);
    if (bytes->runs.count <= JOIN_RUNS_MAX) {
        nibbles_to_bytes(dst, nibbles, &bytes->runs);
    } else {
        HFL_UNROLL
        for (size_t i = 0; i < HFL_PACKING_UNIT; i += 4) {
            const size_t two = hfl_load_le16(pairs + i / 2);
            hfl_store_le32(dst + i, bytes->first[two % 256] | bytes->second[two / 256]);
        }
    }
    return find_equal_in_unit((const uint8_t *)nibbles, HFL_ESCAPE_NIBBLE);
}

static bool join_pairs(uint8_t *dst, size_t size, const uint8_t *pairs, const uint8_t *escapes,
                       size_t escape_count, const uint8_t map[HFL_NIBBLES]) {
    pair_bytes bytes;
    fill_pair_bytes(&bytes, map, escape_count == 0 ? HFL_NIBBLES : HFL_ESCAPE_NIBBLE);
    if (escape_count == 0) {
        for (size_t at = 0; at < size; at += HFL_PACKING_UNIT) {
            expand_unit(dst + at, pairs + at / 2, &bytes);
        }
        return true;
    }
    escape_list list = {.table = hfl_bit_places_table()};
    size_t used = 0;
    for (size_t at = 0; at < size; at += STRETCH) {
        const size_t stretch_size = hfl_min(STRETCH, size - at);
        uint8_t bitmap[STRETCH / 8];
        for (size_t i = 0; i < stretch_size; i += HFL_PACKING_UNIT) {
            hfl_store_le64(bitmap + i / 8, expand_unit(dst + at + i, pairs + (at + i) / 2, &bytes));
        }
        list_escapes(&list, bitmap, stretch_size);
        used = scatter_escapes(dst + at, &list, escapes, used, escape_count);
    }
    return used == escape_count;
}

static size_t split_sparse(uint8_t *bitmap, uint8_t *escapes, const uint8_t *src, size_t size,
                           uint8_t common) {
    escape_list list = {.table = hfl_bit_places_table()};
    size_t used = 0;
    for (size_t at = 0; at < size; at += STRETCH) {
        const size_t stretch_size = hfl_min(STRETCH, size - at);
        for (size_t i = at; i < at + stretch_size; i += HFL_PACKING_UNIT) {
            hfl_store_le64(bitmap + i / 8, ~find_equal_in_unit(src + i, common));
        }
        list_escapes(&list, bitmap + at / 8, stretch_size);
        used = gather_escapes(escapes, used, src + at, &list);
    }
    return used;
}

static bool join_sparse(uint8_t *dst, size_t size, const uint8_t *bitmap, const uint8_t *escapes,
                        size_t escape_count, uint8_t common) {
    escape_list list = {.table = hfl_bit_places_table()};
    size_t used = 0;
    for (size_t at = 0; at < size; at += STRETCH) {
        const size_t stretch_size = hfl_min(STRETCH, size - at);
        for (size_t i = at; i < at + stretch_size; i += HFL_PACKING_UNIT) {
            memset(dst + i, common, HFL_PACKING_UNIT);
        }
        list_escapes(&list, bitmap + at / 8, stretch_size);
        used = scatter_escapes(dst + at, &list, escapes, used, escape_count);
    }
    return used == escape_count;
}

void hfl_install_scalar_packing(hfl_filter_kernels *kernels) {
    kernels->split_pairs = split_pairs;
    kernels->join_pairs = join_pairs;
    kernels->split_sparse = split_sparse;
    kernels->join_sparse = join_sparse;
}
