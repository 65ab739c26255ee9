/* The walk, one step of every chain at a time, with a chain in each lane of a vector. A step takes two loads
 * that seldom hit the nearest caches: a group, and then a run. Each is prefetched part of a round before it
 * is due, so that misses of both kinds are always under way. */
#ifndef HFL_KERNELS_COMMON_CHAIN_WALK_H
#define HFL_KERNELS_COMMON_CHAIN_WALK_H

#include "kernels/common/vec.h"
#include "kernels/sorting.h"

enum {
    LANES = VEC_U32_COUNT,
    /* A lane collects the bytes of this many steps before it is stored. */
    WORD_STEPS = sizeof(uint32_t),
    /* Where lanes are loaded one by one, a prefetch waits a turn for its address to leave the store queue. */
    PREFETCH_LATE = HFL_VEC_BYTES < 64,
    /* How far ahead a run is found, in quarters of a round. Runs miss more often than groups do. */
    LEAD_QUARTERS = HFL_VEC_BYTES < 64 ? 3 : 2
};

typedef struct {
    vec_u32 rows;
    vec_u32 groups; /* the index of each row's group */
    vec_u32 runs;   /* and of its run, once that has been found */
    vec_u32 bytes;  /* of the last four steps, the latest lowest */
} chain_vector;

/* The set that includes this file defines these two. The first counts the runs that start at or before each
 * row. */
HFL_INLINE vec_u32 count_runs(const chain_vector *chains, const hfl_row_group *groups);
HFL_INLINE vec_u32 load_runs(const chain_vector *chains, const uint32_t *runs);

/* Loading a lane from memory is cheaper than extracting it. */
HFL_INLINE uint32_t lane_of(const vec_u32 *vector, size_t lane) {
    uint32_t value;
    memcpy(&value, (const uint8_t *)vector + lane * sizeof value, sizeof value);
    return value;
}

HFL_INLINE void follow_runs(chain_vector *chains, hfl_run_map map) {
    const vec_u32 runs = load_runs(chains, map.runs);
    chains->rows = ((chains->rows << HFL_RUN_STEP_SHIFT) + runs) >> HFL_RUN_STEP_SHIFT;
    chains->groups = chains->rows / HFL_ROWS_PER_GROUP;
    chains->bytes = chains->bytes << 8 | (runs & UINT8_MAX);
}

/* The two vectors that one turn works on. */
typedef struct {
    const chain_vector *found;
    const chain_vector *followed;
} turn;

/* The empty assembly keeps the compiler from taking the lanes out of registers. */
HFL_INLINE void prefetch_next(const turn *done, hfl_run_map map) {
    __asm__("" ::: "memory");
    HFL_UNROLL
    for (size_t lane = 0; lane < LANES; lane++) {
        __builtin_prefetch(map.runs + lane_of(&done->found->runs, lane));
        __builtin_prefetch(map.groups + lane_of(&done->followed->groups, lane));
    }
}

HFL_INLINE void store_words(uint8_t *dst, size_t stride, const chain_vector *vectors, size_t count) {
    for (; count >= LANES; count -= LANES, vectors++) {
        HFL_UNROLL
        for (size_t lane = 0; lane < LANES; lane++) {
            hfl_store_le32(dst + lane * stride, lane_of(&vectors->bytes, lane));
        }
        dst += count > LANES ? LANES * stride : 0;
    }
    for (size_t lane = 0; lane < count; lane++) {
        hfl_store_le32(dst + lane * stride, lane_of(&vectors->bytes, lane));
    }
}

/* `steps` is a multiple of WORD_STEPS. Spare lanes start from row 0, and their bytes are dropped. */
static void walk_vectors(uint8_t *dst, size_t steps, hfl_chains *chains, hfl_run_map map) {
    const size_t count = chains->count;
    chain_vector vectors[HFL_CHAINS_MAX / LANES];
    chain_vector *const end = vectors + hfl_divide_up(count, LANES);
    memset(vectors, 0, (size_t)(end - vectors) * sizeof *vectors);
    for (size_t chain = 0; chain < count; chain++) {
        vectors[chain / LANES].rows[chain % LANES] = chains->rows[chain];
    }
    for (chain_vector *vector = vectors; vector < end; vector++) {
        vector->groups = vector->rows / HFL_ROWS_PER_GROUP;
        vector->runs = count_runs(vector, map.groups) - 1;
    }
    chain_vector *ahead = vectors + (end - vectors) * LEAD_QUARTERS / 4;
    turn before = {vectors, vectors};
    while (steps-- > 0) {
        for (chain_vector *vector = vectors; vector < end; vector++) {
            ahead->runs = count_runs(ahead, map.groups) - 1;
            follow_runs(vector, map);
            const turn now = {ahead, vector};
            prefetch_next(PREFETCH_LATE ? &before : &now, map);
            before = now;
            ahead = ahead + 1 < end ? ahead + 1 : vectors;
        }
        if (steps % WORD_STEPS == 0) {
            store_words(dst + steps, chains->stride, vectors, count);
        }
    }
    for (size_t chain = 0; chain < count; chain++) {
        chains->rows[chain] = vectors[chain / LANES].rows[chain % LANES];
    }
}

static void walk_singly(uint8_t *dst, size_t steps, hfl_chains *chains, hfl_run_map map) {
    const size_t stride = chains->stride;
    const size_t count = chains->count;
    while (steps-- > 0) {
        for (size_t chain = 0; chain < count; chain++) {
            const uint32_t row = chains->rows[chain];
            const hfl_row_group group = map.groups[row / HFL_ROWS_PER_GROUP];
            const uint32_t starts = hfl_count_ones(group.starts << ~row % HFL_ROWS_PER_GROUP);
            const uint32_t run = map.runs[group.earlier + starts - 1];
            chains->rows[chain] = ((row << HFL_RUN_STEP_SHIFT) + run) >> HFL_RUN_STEP_SHIFT;
            dst[chain * stride + steps] = (uint8_t)run;
        }
    }
}

/* A single vector would wait for each of its loads. */
static void hfl_walk_chains(uint8_t *dst, size_t steps, hfl_chains *chains, hfl_run_map map) {
    const size_t even_steps = chains->count > LANES ? steps - steps % WORD_STEPS : 0;
    walk_singly(dst + even_steps, steps - even_steps, chains, map);
    walk_vectors(dst, even_steps, chains, map);
}

#endif
