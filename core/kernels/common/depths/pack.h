/* Packs a tile: the decoder backwards. */
#ifndef HFL_KERNELS_COMMON_DEPTHS_PACK_H
#define HFL_KERNELS_COMMON_DEPTHS_PACK_H

#include "kernels/common/depths/planes.h"

typedef struct {
    _Alignas(64) uint8_t planes[HFL_STAGE_LENGTH_MAX][PLANE_BYTES];
    uint8_t wanted[PLANE_BYTES];
    byte_table table;
    uint64_t marks[HFL_DEPTH_TILE / HFL_DEPTH_ROW + 1]; /* the escapes of each row; one more may be read */
    const hfl_stage *stage;
    uint8_t escape; /* its codeword */
} packer;

_Static_assert(sizeof(packer) <= HFL_DEPTH_WORK_BYTES, "it fits the caller's memory");

static void start_packing(void *memory, const hfl_stage *stage, unsigned symbol_limit) {
    packer *work = memory;
    uint8_t by_leaf[HFL_SYMBOLS + sizeof(vec)];
    uint8_t codewords[HFL_SYMBOLS] = {0};
    list_codewords(by_leaf, stage);
    work->stage = stage;
    const size_t before = stage->escape != HFL_NO_ESCAPE ? (size_t)stage->escape : stage->leaves;
    const size_t after = hfl_min(before + 1, stage->leaves);
    work->escape = before < after ? by_leaf[before] : 0;
    memset(codewords, work->escape, symbol_limit);
    scatter(codewords, stage->symbols, by_leaf, before);
    scatter(codewords, stage->symbols + after, by_leaf + after, stage->leaves - after);
    fill_table(&work->table, codewords, symbol_limit);
}

/* Fills the planes, and marks the escapes of each row. */
HFL_INLINE void absorb_groups_of(packer *work, uint8_t *const planes[], const uint8_t *src, size_t size,
                                 bool escapes) {
    const unsigned length = work->stage->longest;
    const vec escape = (vec){0} + work->escape;
    uint64_t *marks = work->marks;
    for (size_t at = 0; at < size; at += GROUP_BYTES) {
        vec codewords[GROUP_VECTORS];
        for (size_t first = 0; first < GROUP_VECTORS;
             first += BATCH, src += BATCH * sizeof(vec), marks += BATCH_ROWS) {
            vec symbols[BATCH];
            vec found[BATCH];
            HFL_UNROLL
            for (size_t i = 0; i < BATCH; i++) {
                symbols[i] = read_vec(src + i * sizeof(vec));
            }
            look_up(found, &work->table, symbols);
            if (escapes) {
                find_row_escapes(marks, found, escape);
            }
            HFL_UNROLL
            for (size_t i = 0; i < BATCH; i++) {
                codewords[first + i] = found[i];
            }
            HFL_UNROLL
            for (size_t row = 0; row < BATCH_ROWS; row++) {
                hfl_prefetch_past(src, HFL_DEPTH_TILE + row * HFL_DEPTH_ROW);
            }
        }
        HFL_NO_UNROLL
        for (size_t part = 0; part < ROW_VECTORS; part++) {
            vec rows[8];
            HFL_UNROLL
            for (size_t row = 0; row < 8; row++) {
                rows[row] = codewords[row * ROW_VECTORS + part];
            }
            WITH_CONSTANT_LENGTH(length, rows_to_planes_of, planes, at + part * sizeof(vec), rows);
        }
    }
}

/* Collecting is a pass of its own, so that no load waits for a store whose address depends on a lookup. */
static HFL_NOINLINE uint8_t *absorb_groups(packer *work, uint8_t *const planes[], const uint8_t *src,
                                           size_t size, uint8_t *escaped) {
    if (work->stage->escape == HFL_NO_ESCAPE) {
        absorb_groups_of(work, planes, src, size, false);
        return escaped;
    }
    absorb_groups_of(work, planes, src, size, true);
    return collect_escaped(escaped, src, work->marks, 8 * size / HFL_DEPTH_ROW);
}

static size_t pack(uint8_t *bits, uint8_t **escaped, const uint8_t *src, size_t count, void *memory) {
    packer *work = memory;
    const hfl_stage *stage = work->stage;
    const size_t size = hfl_max(count / 8, GROUP_BYTES);
    const bool few = count < HFL_DEPTH_GROUP;
    uint8_t group[HFL_DEPTH_GROUP];
    if (few) {
        /* The codeword of leaf 0 is all zeros. */
        src = memcpy(memset(group, stage->symbols[0], sizeof group), src, count);
    }
    /* In whole groups, the planes that every codeword reaches are the stored bits. */
    const unsigned stored = few ? 0 : stage->shortest;
    uint8_t *planes[HFL_STAGE_LENGTH_MAX];
    for (unsigned depth = 0; depth < HFL_STAGE_LENGTH_MAX; depth++) {
        planes[depth] = depth < stored ? bits + depth * size : work->planes[depth];
    }
    *escaped = absorb_groups(work, planes, src, size, *escaped);

    bit_writer out = {bits, stored * count, 0};
    for (unsigned depth = stored; depth < stage->longest; depth++) {
        if (few) {
            find_inner_of_few(work->wanted, (const uint8_t *const *)planes, count, stage, depth);
        } else {
            find_inner(work->wanted, (const uint8_t *const *)planes, size, stage, depth);
        }
        extract_bits(&out, planes[depth], work->wanted, size, share_at(stage, depth));
    }
    append_bits(&out, 0, 0);
    return out.length;
}

#endif
