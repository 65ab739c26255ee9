/* Decodes a tile. Its first planes are the stored bits as they lie. Each further one takes a comparison and a
 * deposit. Then the planes become rows of codewords, which are looked up. */
#ifndef HFL_KERNELS_COMMON_DEPTHS_DECODE_H
#define HFL_KERNELS_COMMON_DEPTHS_DECODE_H

#include "kernels/common/depths/planes.h"

enum {
    HALVING_COST = 2,
    /* While a tile is looked up, the next is fetched, at a guess of this many bits a symbol. */
    PREFETCHED_PLANES = 6
};

typedef struct {
    _Alignas(64) uint8_t planes[HFL_STAGE_LENGTH_MAX][PLANE_BYTES];
    uint8_t wanted[PLANE_BYTES];
    byte_table table;
    vec escape; /* its number */
    vec pivots[HFL_STAGE_LENGTH_MAX];
    const vec *pivots_end;
    const hfl_stage *stage;
} decoder;

_Static_assert(sizeof(decoder) <= HFL_DEPTH_WORK_BYTES, "it fits the caller's memory");

/* A table by padded codeword is mostly gaps. Each halving closes those of one length, from the longest: the
 * leaves that are that deep keep their numbers, and the numbers above them are halved. */
static inline unsigned plan_halvings(vec pivots[], const hfl_stage *stage) {
    unsigned best = 0;
    unsigned least_cost = UINT32_MAX;
    unsigned closed = 0;
    for (unsigned depth = stage->longest; depth >= stage->shortest; depth--) {
        const unsigned halvings = stage->longest - depth;
        const unsigned numbers = closed + (1U << depth) - stage->inner[depth];
        const unsigned cost =
            halvings * HALVING_COST + (numbers + TABLE_ROW - 1) / TABLE_ROW * TABLE_ROW_COST;
        if (cost < least_cost) {
            least_cost = cost;
            best = halvings;
        }
        closed += hfl_leaves_at(stage, depth);
        pivots[halvings] = (vec){0} + (uint8_t)closed;
    }
    return best;
}

static void start_decoding(void *memory, const hfl_stage *stage) {
    decoder *work = memory;
    uint8_t numbers[HFL_SYMBOLS + sizeof(vec)];
    uint8_t symbols[HFL_SYMBOLS] = {0};
    work->stage = stage;
    const unsigned halvings = plan_halvings(work->pivots, stage);
    work->pivots_end = work->pivots + halvings;
    number_leaves(numbers, stage, stage->longest - halvings);
    scatter(symbols, numbers, stage->symbols, stage->leaves);
    fill_table(&work->table, symbols, numbers[stage->leaves - 1] + 1U);
    work->escape = (vec){0} + (uint8_t)(stage->escape != HFL_NO_ESCAPE ? numbers[stage->escape] : 0);
}

HFL_INLINE void emit_batch(uint8_t *dst, const vec codewords[BATCH], const decoder *work, bool escapes,
                           const uint8_t **escaped) {
    vec numbers[BATCH];
    vec symbols[BATCH];
    HFL_UNROLL
    for (size_t i = 0; i < BATCH; i++) {
        numbers[i] = codewords[i];
    }
    for (const vec *pivot = work->pivots; pivot != work->pivots_end; pivot++) {
        HFL_UNROLL
        for (size_t i = 0; i < BATCH; i++) {
            numbers[i] = halve_above(numbers[i], *pivot);
        }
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
        vec codewords[GROUP_VECTORS];
        HFL_UNROLL
        for (size_t line = 0; line < PREFETCHED_PLANES; line++) {
            hfl_prefetch_past(next_tile, PREFETCHED_PLANES * at + GROUP_BYTES * line);
        }
        HFL_NO_UNROLL
        for (size_t part = 0; part < ROW_VECTORS; part++) {
            vec rows[8];
            WITH_CONSTANT_LENGTH(length, planes_to_rows_of, rows, planes, at + part * sizeof(vec));
            HFL_UNROLL
            for (size_t row = 0; row < 8; row++) {
                codewords[row * ROW_VECTORS + part] = rows[row];
            }
        }
        for (size_t i = 0; i < GROUP_VECTORS; i += BATCH) {
            emit_batch(dst + i * sizeof(vec), codewords + i, work, escapes, &escaped);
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
        used = deposit_bits(work->planes[depth], work->wanted, GROUP_BYTES, bits, used, 256);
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
        used = deposit_bits(work->planes[depth], work->wanted, size, bits, used,
                            stage->inner[depth] << (8 - depth));
        planes[depth] = work->planes[depth];
    }
    *escaped = emit_groups(dst, planes, size, work, *escaped, bits + used / 8);
    return used;
}

#endif
