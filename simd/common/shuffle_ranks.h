/* The near ranks are one 16-byte vector, which each run puts through one shuffle. That shuffle is composed
 * from two tables and does not depend on the list, so runs follow each other at the latency of one shuffle.
 * The far ranks stay in memory, in vectors of HFL_VEC_BYTES that are always loaded as they were stored. */
#ifndef HFL_SIMD_COMMON_SHUFFLE_RANKS_H
#define HFL_SIMD_COMMON_SHUFFLE_RANKS_H

#include <simde/x86/avx2.h>

#include "base/compiler.h"
#include "kernels/sorting.h"

typedef simde__m128i near_ranks;

typedef struct {
    /* The vectors of the far ranks reach past the last rank, into bytes that are never used. */
    _Alignas(64) uint8_t far[HFL_RANKS];
    uint8_t to_front[HFL_RUN_TOKENS][HFL_NEAR_RANKS]; /* by the token of a run */
    uint8_t settle[HFL_RUN_TOKENS][HFL_NEAR_RANKS];   /* by the token of the run before it */
} rank_tables;

HFL_INLINE near_ranks load_near(const uint8_t *bytes) {
    return simde_mm_loadu_si128((const simde__m128i *)bytes);
}

/* A far byte first takes the place of the last near one, and comes to the front from there. */
static near_ranks start_tables(rank_tables *tables, uint8_t front) {
    for (unsigned token = 0; token < HFL_RUN_TOKENS; token++) {
        const uint8_t rank = (uint8_t)hfl_min(hfl_run_rank(token), HFL_NEAR_RANKS - 1);
        const uint8_t place = (uint8_t)hfl_run_settles_at(token);
        HFL_NO_UNROLL /* or clang takes a minute over vectorizing the outer loop */
        for (unsigned i = 0; i < HFL_NEAR_RANKS; i++) {
            tables->to_front[token][i] = i == 0 ? rank : (uint8_t)(i - (i <= rank));
            tables->settle[token][i] = i == place ? 1 : (uint8_t)(i + (i > 0 && i < place));
        }
    }
    hfl_start_ranks(tables->far, front);
    const near_ranks near = load_near(tables->far);
    hfl_start_ranks(tables->far, (uint8_t)(front + HFL_NEAR_RANKS));
    return near;
}

HFL_INLINE near_ranks promote(const rank_tables *tables, near_ranks near, size_t token, size_t previous) {
    return simde_mm_shuffle_epi8(
        near, simde_mm_shuffle_epi8(load_near(tables->to_front[token]), load_near(tables->settle[previous])));
}

/* The set that includes this file defines these two. The first moves the bytes below `far_rank` up by one,
 * and puts the last near byte in front of them. */
HFL_INLINE void shift_far(uint8_t far[HFL_RANKS], size_t far_rank, near_ranks near);
HFL_INLINE size_t find_far(const uint8_t far[HFL_RANKS], uint8_t byte);

HFL_INLINE near_ranks bring_near(rank_tables *tables, near_ranks near, size_t far_rank, uint8_t byte) {
    shift_far(tables->far, far_rank, near);
    return simde_mm_insert_epi8(near, (int8_t)byte, HFL_NEAR_RANKS - 1);
}

/* Token 0 settles at place 1, as the list's first byte does. */
static size_t hfl_take_ranks_by_shuffles(uint8_t *tokens, uint8_t *far_ranks, const uint8_t *bytes,
                                         size_t count, uint8_t front) {
    rank_tables tables;
    near_ranks near = start_tables(&tables, front);
    size_t far_count = 0;
    for (size_t i = 0, previous = 0; i < count; i++) {
        const unsigned found =
            (unsigned)simde_mm_movemask_epi8(simde_mm_cmpeq_epi8(near, simde_mm_set1_epi8((int8_t)bytes[i])));
        size_t token = HFL_RUN_FAR;
        if (HFL_LIKELY(found != 0)) {
            token = ((size_t)__builtin_ctz(found) - 1) << HFL_RUN_RANK_SHIFT;
        } else {
            const size_t far_rank = find_far(tables.far, bytes[i]);
            far_ranks[far_count++] = (uint8_t)far_rank;
            near = bring_near(&tables, near, far_rank, bytes[i]);
        }
        near = promote(&tables, near, token, previous);
        previous = token | tokens[i];
        tokens[i] = (uint8_t)previous;
    }
    return far_count;
}

static void hfl_undo_ranks_by_shuffles(uint8_t *bytes, const uint8_t *tokens, const uint8_t *far_ranks,
                                       size_t count, uint8_t front) {
    rank_tables tables;
    near_ranks near = start_tables(&tables, front);
    for (size_t i = 0, previous = 0; i < count; i++) {
        const size_t token = tokens[i];
        if (HFL_UNLIKELY(token >= HFL_RUN_FAR)) {
            const size_t far_rank = *far_ranks++;
            near = bring_near(&tables, near, far_rank, tables.far[far_rank]);
        }
        near = promote(&tables, near, token, previous);
        bytes[i] = (uint8_t)simde_mm_cvtsi128_si32(near);
        previous = token;
    }
}

#endif
