/* The kernels of block sorting: the bytes of runs to ranks and back, and the walk that undoes the sort.
 *
 * Each run of equal bytes takes one token,
 *
 *     bits 5-2: rank - 1    bits 1-0: length - 1
 *
 * where a field of all ones goes on elsewhere. The rank is the place of the run's byte in a list of all 256,
 * and the byte then moves to the front. A rank from HFL_NEAR_RANKS up is far, and takes a byte that holds the
 * rank less HFL_NEAR_RANKS. The near ranks fit one 16-byte vector, which one shuffle brings up to date. */
#ifndef HFL_KERNELS_SORTING_H
#define HFL_KERNELS_SORTING_H

#include "base/bytes.h"

enum {
    HFL_RANKS = 256,
    HFL_NEAR_RANKS = 16,
    HFL_RUN_TOKENS = 64,
    HFL_RUN_RANK_SHIFT = 2,
    HFL_RUN_LENGTH_FULL = 3,
    /* Tokens from here on have a far rank. */
    HFL_RUN_FAR = (HFL_NEAR_RANKS - 1) << HFL_RUN_RANK_SHIFT,

    HFL_ROWS_PER_GROUP = 32,
    HFL_RUN_STEP_SHIFT = 8,
    HFL_CHAINS_MAX = 256
};

/* HFL_NEAR_RANKS for a far one. */
static inline unsigned hfl_run_rank(unsigned token) {
    return (token >> HFL_RUN_RANK_SHIFT) + 1;
}

/* The place that a run's byte takes when the next run pushes it from the front. A short run of a byte that
 * came from far back is often a stray, so it sinks part of the way back again. Always a near rank. */
static inline unsigned hfl_run_settles_at(unsigned token) {
    const unsigned rank = token >= HFL_RUN_FAR ? 24 : hfl_run_rank(token);
    const unsigned length = token & HFL_RUN_LENGTH_FULL;
    return length == HFL_RUN_LENGTH_FULL ? 1 : 1 + rank / (2 * length + 2);
}

static inline void hfl_start_ranks(uint8_t list[HFL_RANKS], uint8_t front) {
    for (unsigned rank = 0; rank < HFL_RANKS; rank++) {
        list[rank] = (uint8_t)(front + rank);
    }
}

/* The last column of the sorted rows, held as its runs. On text that takes a half to a tenth of the memory of
 * a word for each row, and so the walk misses the caches less often. */
typedef struct {
    uint32_t starts;  /* bit k is set if a run starts at row k of this group */
    uint32_t earlier; /* the runs that start in earlier groups */
} hfl_row_group;

/* Without the instruction, gcc's builtin is a call. Compilers that may use it know this form too. */
static inline uint32_t hfl_count_ones(uint32_t bits) {
    bits -= bits >> 1 & 0x55555555;
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
    return ((bits + (bits >> 4)) & 0x0F0F0F0F) * 0x01010101 >> 24;
}

typedef struct {
    const hfl_row_group *groups;
    /* Bits 0 to 7 are a run's byte. The other 24, added to one of its rows modulo 2^24, give the row of the
     * suffix that starts with that byte. No step leads outside the rows. */
    const uint32_t *runs;
} hfl_run_map;

/* Places in the content that lie `stride` bytes apart, and the row of the suffix at each. */
typedef struct {
    size_t stride;
    size_t count;
    uint32_t rows[HFL_CHAINS_MAX];
} hfl_chains;

typedef struct {
    /* Adds the ranks of `count` bytes to tokens that hold only lengths, and returns the number of far ranks.
     * Each byte differs from the one before it, and the first from `front`, with which the list starts. */
    size_t (*take_ranks)(uint8_t *tokens, uint8_t *far_ranks, const uint8_t *bytes, size_t count,
                         uint8_t front);

    /* The way back. The caller has checked that the tokens and the far ranks are in range, and enough. */
    void (*undo_ranks)(uint8_t *bytes, const uint8_t *tokens, const uint8_t *far_ranks, size_t count,
                       uint8_t front);

    /* Moves each chain `steps` bytes back through the content, at most the stride. The bytes that chain k
     * passes go to dst + k * stride. */
    void (*walk)(uint8_t *dst, size_t steps, hfl_chains *chains, hfl_run_map map);
} hfl_sorting_kernels;

/* Each overrides the kernels that its set does faster than the set below. */
void hfl_install_reference_sorting(hfl_sorting_kernels *kernels);
void hfl_install_scalar_sorting(hfl_sorting_kernels *kernels);

#endif
