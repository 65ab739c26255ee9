/* A tile's codewords as bit planes: plane d holds bit d of each, or 0 where the codeword has ended.
 *
 *     byte c of a group's plane:   bit 7 ... bit 0
 *     belongs to the symbol at:    448 + c ...   c
 *
 * So exchanging bits among 8 vectors turns planes into rows of bytes, and back. Such a byte is a codeword
 * with its first bit lowest, and zeros above its last. No byte changes its place in its vector. */
#ifndef HFL_KERNELS_COMMON_DEPTHS_PLANES_H
#define HFL_KERNELS_COMMON_DEPTHS_PLANES_H

#include "kernels/common/depths/steps.h"

enum {
    ROW_VECTORS = HFL_DEPTH_ROW / sizeof(vec),
    GROUP_VECTORS = HFL_DEPTH_GROUP / sizeof(vec),
    BATCH_ROWS = BATCH / ROW_VECTORS,
    COMPARED_VECTORS = sizeof(vec) < 64 ? 8 : 4,
    COMPARED_BYTES = COMPARED_VECTORS * sizeof(vec)
};

_Static_assert((size_t)COMPARED_BYTES <= HFL_DEPTH_MARGIN && PLANE_BYTES % COMPARED_BYTES == 0,
               "a comparison may run past the end of a short plane");

HFL_INLINE vec reverse_bits(vec bytes) {
    bytes = bytes << 4 | bytes >> 4;
    bytes = (bytes & 0x33) << 2 | (bytes >> 2 & 0x33);
    return (bytes & 0x55) << 1 | (bytes >> 1 & 0x55);
}

/* The codeword of each leaf, as the rows have it. Up to a vector after the last holds anything. */
static inline void list_codewords(uint8_t codewords[HFL_SYMBOLS + sizeof(vec)], const hfl_stage *stage) {
    for (unsigned length = stage->longest; length >= stage->shortest; length--) {
        const unsigned leaves = hfl_leaves_at(stage, length);
        for (unsigned leaf = 0; leaf < leaves; leaf += sizeof(vec)) {
            const vec nodes = vec_places() + (uint8_t)(stage->inner[length] + leaf);
            write_vec(codewords + leaf, reverse_bits(nodes) >> (uint8_t)(8 - length));
        }
        codewords += leaves;
    }
}

/* to[places[i]] = values[i]. Reading ahead of the stores matters
 * where a load may not pass a store of unknown address. */
static inline void scatter(uint8_t to[HFL_SYMBOLS], const uint8_t *places, const uint8_t *values,
                           size_t count) {
    size_t i = 0;
    for (; i + 4 <= count; i += 4) {
        const uint32_t four_places = hfl_load_le32(places + i);
        const uint32_t four_values = hfl_load_le32(values + i);
        HFL_UNROLL
        for (unsigned shift = 0; shift < 32; shift += 8) {
            to[four_places >> shift & UINT8_MAX] = (uint8_t)(four_values >> shift);
        }
    }
    for (; i < count; i++) {
        to[places[i]] = values[i];
    }
}

/* About so many in 256 symbols have a bit at `depth`. */
static inline unsigned share_at(const hfl_stage *stage, unsigned depth) {
    return stage->inner[depth] << (HFL_STAGE_LENGTH_MAX - depth);
}

/* Updates `wanted` from the depth before: it marks the symbols whose first `depth` bits are an inner node.
 * The comparison goes from the last bit to the first, and its branches are the same for all the tile. */
static HFL_NOINLINE void find_inner(uint8_t *wanted, const uint8_t *const planes[], size_t size,
                                    const hfl_stage *stage, unsigned depth) {
    if (hfl_leaves_at(stage, depth) == 0) {
        return;
    }
    const unsigned inner = stage->inner[depth];
    const unsigned lowest = (unsigned)__builtin_ctz(inner);
    for (size_t at = 0; at < size; at += COMPARED_BYTES) {
        vec ended[COMPARED_VECTORS];
        HFL_UNROLL
        for (size_t i = 0; i < COMPARED_VECTORS; i++) {
            ended[i] = read_vec(planes[depth - 1 - lowest] + at + i * sizeof(vec));
        }
        for (unsigned bit = lowest + 1; bit < depth; bit++) {
            const uint8_t *plane = planes[depth - 1 - bit] + at;
            if (inner >> bit & 1) {
                HFL_UNROLL
                for (size_t i = 0; i < COMPARED_VECTORS; i++) {
                    ended[i] &= read_vec(plane + i * sizeof(vec));
                }
            } else {
                HFL_UNROLL
                for (size_t i = 0; i < COMPARED_VECTORS; i++) {
                    ended[i] |= read_vec(plane + i * sizeof(vec));
                }
            }
        }
        HFL_UNROLL
        for (size_t i = 0; i < COMPARED_VECTORS; i++) {
            write_vec(wanted + at + i * sizeof(vec), ~ended[i]);
        }
    }
}

/* Marks the symbols that have a bit at `depth`, in a tile of less than a group. */
static inline void find_inner_of_few(uint8_t wanted[PLANE_BYTES], const uint8_t *const planes[], size_t count,
                                     const hfl_stage *stage, unsigned depth) {
    if (depth < stage->shortest) {
        memset(wanted, UINT8_MAX, GROUP_BYTES);
    } else {
        find_inner(wanted, planes, GROUP_BYTES, stage, depth);
    }
    const uint8_t next_row = (uint8_t)(1U << count / HFL_DEPTH_ROW);
    for (size_t at = 0; at < GROUP_BYTES; at += sizeof(vec)) {
        const vec in_next_row = (vec)(vec_places() + (uint8_t)at < (uint8_t)(count % HFL_DEPTH_ROW));
        write_vec(wanted + at, read_vec(wanted + at) & ((in_next_row & next_row) | (uint8_t)(next_row - 1)));
    }
}

HFL_INLINE void find_row_escapes(uint64_t marks[BATCH_ROWS], const vec codewords[BATCH], vec escape) {
    HFL_UNROLL
    for (size_t row = 0; row < BATCH_ROWS; row++) {
        uint64_t found = 0;
        HFL_UNROLL
        for (size_t part = 0; part < ROW_VECTORS; part++) {
            found |= find_escapes(codewords[row * ROW_VECTORS + part], escape) << part * sizeof(vec);
        }
        marks[row] = found;
    }
}

/* Exchanges the upper `distance` bits of every 2 * distance in `low` with the lower ones in `high`. */
HFL_INLINE void exchange_bits(vec *low, vec *high, unsigned distance, bool high_is_zero) {
    const uint8_t lower = distance == 1 ? 0x55 : distance == 2 ? 0x33 : 0x0F;
    const vec down = (vec)((vec_u64)*low >> distance);
    if (high_is_zero) {
        *high = down & lower;
        *low &= lower;
    } else if (HFL_VEC_SELECTS_BITS) {
        const vec up = (vec)((vec_u64)*high << distance);
        *high ^= (*high ^ down) & lower;
        *low = up ^ ((up ^ *low) & lower);
    } else {
        const vec differences = (down ^ *high) & lower;
        *high = opaque(*high ^ differences);
        *low = opaque(*low ^
                      (distance == 1 ? differences + differences : (vec)((vec_u64)differences << distance)));
    }
}

/* `length` is a constant, here and below. Only that many of the vectors are planes, and the rest start as
 * zeros. This does two of the three rounds: byte c of halves[i] then has the first four bits of rows i and i
 * + 4, and that of halves[i + 4] has their last four. */
HFL_INLINE void planes_to_nibbles(vec halves[8], const uint8_t *const planes[], size_t at, unsigned length) {
    HFL_UNROLL
    for (unsigned bit = 0; bit < 8; bit++) {
        halves[bit] = bit < length ? read_vec(planes[bit] + at) : (vec){0};
    }
    HFL_UNROLL
    for (unsigned distance = 1; distance <= 2; distance++) {
        HFL_UNROLL
        for (unsigned i = 0; i < 8; i++) {
            if ((i & distance) == 0) {
                exchange_bits(&halves[i], &halves[i + distance], distance,
                              (i & -distance) + distance >= length);
            }
        }
    }
}

HFL_INLINE void rows_to_planes_of(uint8_t *const planes[], size_t at, vec rows[8], unsigned length) {
    HFL_UNROLL
    for (unsigned round = 0; round < 3; round++) {
        const unsigned distance = 4U >> round;
        HFL_UNROLL
        for (unsigned i = 0; i < 8; i++) {
            if ((i & distance) == 0 && (i & -distance) + distance >= length) {
                rows[i] |= (vec)((vec_u64)rows[i + distance] << distance);
            } else if ((i & distance) == 0) {
                exchange_bits(&rows[i], &rows[i + distance], distance, false);
            }
        }
    }
    HFL_UNROLL
    for (unsigned bit = 0; bit < 8; bit++) {
        if (bit < length) {
            write_vec(planes[bit] + at, rows[bit]);
        }
    }
}

/* Calls `function` with `length` as its last argument, and a constant. */
#define WITH_CONSTANT_LENGTH(length, function, ...)                                                          \
    ((length) <= 4                                                                                           \
         ? ((length) <= 2 ? ((length) == 1 ? function(__VA_ARGS__, 1) : function(__VA_ARGS__, 2))            \
                          : ((length) == 3 ? function(__VA_ARGS__, 3) : function(__VA_ARGS__, 4)))           \
         : ((length) <= 6 ? ((length) == 5 ? function(__VA_ARGS__, 5) : function(__VA_ARGS__, 6))            \
                          : ((length) == 7 ? function(__VA_ARGS__, 7) : function(__VA_ARGS__, 8))))

#endif
