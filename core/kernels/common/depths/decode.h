/* Decodes a tile. Its first planes are the stored bits as they lie. Each further one takes a comparison and a
 * deposit. Then the planes become rows of codewords, which are looked up. */
#ifndef HFL_KERNELS_COMMON_DEPTHS_DECODE_H
#define HFL_KERNELS_COMMON_DEPTHS_DECODE_H

#include "kernels/common/depths/planes.h"

enum {
    NIBBLE = 4,
    /* While a tile is looked up, the next is fetched, at a guess of this many bits a symbol. */
    PREFETCHED_PLANES = 6
};

typedef struct {
    _Alignas(64) uint8_t planes[HFL_STAGE_LENGTH_MAX][PLANE_BYTES];
    uint8_t wanted[PLANE_BYTES];
    byte_table table;
    vec escape; /* its number */
    vec firsts; /* see number_of */
    const hfl_stage *stage;
} decoder;

_Static_assert(sizeof(decoder) <= HFL_DEPTH_WORK_BYTES, "it fits the caller's memory");

/* A table by codeword is mostly gaps, so where its size counts, the leaves get numbers that lie closer. Those
 * that share their first four bits start at a number of their own, and their other bits are added to that. */
HFL_INLINE bool is_numbered(unsigned length) {
    return HFL_TABLES_ARE_NARROW && length > NIBBLE;
}

HFL_INLINE vec number_of(vec first_bits, vec last_bits, vec firsts) {
#if HFL_TABLES_ARE_NARROW
    return pick_in_lanes(firsts, first_bits) + last_bits;
#else
    (void)firsts;
    return first_bits | last_bits << NIBBLE;
#endif
}

/* Turns codewords into numbers, and returns a bound for them. The first leaf under a node is its deepest. */
static inline unsigned number_leaves(uint8_t *leaves, decoder *work) {
    static const uint8_t reversed[16] = {0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15};
    const hfl_stage *stage = work->stage;
    uint8_t firsts[sizeof(vec)] = {0};
    unsigned count = 0;
    for (unsigned node = 0, depth = stage->longest; node < 16;
         node += depth < NIBBLE ? 1U << (NIBBLE - depth) : 1) {
        while (node << (depth - 1) >> NIBBLE >= stage->inner[depth - 1]) {
            depth--;
        }
        for (size_t lane = 0; lane < sizeof firsts; lane += 16) {
            firsts[lane + reversed[node]] = (uint8_t)count;
        }
        count += depth > NIBBLE ? 1U << (depth - NIBBLE) : 1;
    }
    work->firsts = read_vec(firsts);
    for (size_t i = 0; i < stage->leaves; i += sizeof(vec)) {
        const vec codewords = read_vec(leaves + i);
        write_vec(leaves + i, number_of(codewords & 15, codewords >> NIBBLE, work->firsts));
    }
    return count;
}

static void start_decoding(void *memory, const hfl_stage *stage) {
    decoder *work = memory;
    uint8_t numbers[HFL_SYMBOLS + sizeof(vec)];
    uint8_t symbols[HFL_SYMBOLS] = {0};
    work->stage = stage;
    list_codewords(numbers, stage);
    const unsigned entries =
        is_numbered(stage->longest) ? number_leaves(numbers, work) : 1U << stage->longest;
    scatter(symbols, numbers, stage->symbols, stage->leaves);
    fill_table(&work->table, symbols, entries);
    work->escape = (vec){0} + (uint8_t)(stage->escape != HFL_NO_ESCAPE ? numbers[stage->escape] : 0);
}

/* Sets one vector of each row of a group. */
HFL_INLINE void planes_to_numbers(vec *numbers, const uint8_t *const planes[], size_t at, const decoder *work,
                                  unsigned length) {
    vec halves[8];
    planes_to_nibbles(halves, planes, at, length);
    HFL_UNROLL
    for (size_t row = 0; row < 4; row++) {
        vec upper = halves[row];
        vec lower = halves[row + 4];
        if (is_numbered(length)) {
            upper = number_of(halves[row] & 15, halves[row + 4] & 15, work->firsts);
            lower = number_of(halves[row] >> NIBBLE, halves[row + 4] >> NIBBLE, work->firsts);
        } else {
            exchange_bits(&upper, &lower, NIBBLE, length <= NIBBLE);
        }
        numbers[row * ROW_VECTORS] = upper;
        numbers[(row + 4) * ROW_VECTORS] = lower;
    }
}

HFL_INLINE void emit_batch(uint8_t *dst, const vec listed[BATCH], const decoder *work, bool escapes,
                           const uint8_t **escaped) {
    vec numbers[BATCH];
    vec symbols[BATCH];
    HFL_UNROLL
    for (size_t i = 0; i < BATCH; i++) {
        numbers[i] = listed[i];
    }
    look_up(symbols, &work->table, numbers);
    if (escapes) {
        *escaped = write_with_escaped(dst, symbols, numbers, work->escape, *escaped);
        return;
    }
    HFL_UNROLL
    for (size_t i = 0; i < BATCH; i++) {
        write_vec(dst + i * sizeof(vec), symbols[i]);
    }
}

HFL_INLINE const uint8_t *emit_groups_of(uint8_t *dst, const uint8_t *const planes[], size_t size,
                                         const decoder *restrict work, bool escapes, const uint8_t *escaped,
                                         const uint8_t *next_tile) {
    const unsigned length = work->stage->longest;
    for (size_t at = 0; at < size; at += GROUP_BYTES, dst += HFL_DEPTH_GROUP) {
        vec numbers[GROUP_VECTORS];
        HFL_UNROLL
        for (size_t line = 0; line < PREFETCHED_PLANES; line++) {
            hfl_prefetch_past(next_tile, PREFETCHED_PLANES * at + GROUP_BYTES * line);
        }
        HFL_NO_UNROLL
        for (size_t part = 0; part < ROW_VECTORS; part++) {
            WITH_CONSTANT_LENGTH(length, planes_to_numbers, numbers + part, planes, at + part * sizeof(vec),
                                 work);
        }
        for (size_t i = 0; i < GROUP_VECTORS; i += BATCH) {
            emit_batch(dst + i * sizeof(vec), numbers + i, work, escapes, &escaped);
        }
    }
    return escaped;
}

static HFL_NOINLINE const uint8_t *emit_groups(uint8_t *dst, const uint8_t *const planes[], size_t size,
                                               const decoder *work, const uint8_t *escaped,
                                               const uint8_t *next_tile) {
    return work->stage->escape != HFL_NO_ESCAPE
               ? emit_groups_of(dst, planes, size, work, true, escaped, next_tile)
               : emit_groups_of(dst, planes, size, work, false, escaped, next_tile);
}

/* The places past the end get zeros, and so leaf 0, which takes no escaped symbol. */
static size_t decode_few(uint8_t *dst, size_t count, const uint8_t *bits, const uint8_t **escaped,
                         decoder *work) {
    const uint8_t *planes[HFL_STAGE_LENGTH_MAX];
    uint8_t group[HFL_DEPTH_GROUP];
    size_t used = 0;
    for (unsigned depth = 0; depth < work->stage->longest; depth++) {
        find_inner_of_few(work->wanted, planes, count, work->stage, depth);
        used = deposit_bits(work->planes[depth], work->wanted, GROUP_BYTES, bits, used,
                            share_at(work->stage, depth));
        planes[depth] = work->planes[depth];
    }
    *escaped = emit_groups(group, planes, GROUP_BYTES, work, *escaped, bits + used / 8);
    memcpy(dst, group, count);
    return used;
}

static size_t decode(uint8_t *dst, size_t count, const uint8_t *bits, const uint8_t **escaped, void *memory) {
    decoder *work = memory;
    const hfl_stage *stage = work->stage;
    if (count < HFL_DEPTH_GROUP) {
        return decode_few(dst, count, bits, escaped, work);
    }
    const size_t size = count / 8;
    const uint8_t *planes[HFL_STAGE_LENGTH_MAX];
    for (unsigned depth = 0; depth < stage->shortest; depth++) {
        planes[depth] = bits + depth * size;
    }
    size_t used = stage->shortest * count;
    for (unsigned depth = stage->shortest; depth < stage->longest; depth++) {
        find_inner(work->wanted, planes, size, stage, depth);
        used = deposit_bits(work->planes[depth], work->wanted, size, bits, used, share_at(stage, depth));
        planes[depth] = work->planes[depth];
    }
    *escaped = emit_groups(dst, planes, size, work, *escaped, bits + used / 8);
    return used;
}

#endif
