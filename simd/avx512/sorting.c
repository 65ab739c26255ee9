#include "kernels/common/chain_walk.h"
#include "simd/avx512/intrinsics.h"
#include "simd/common/shuffle_ranks.h"
#include "simd/sets.h"

enum {
    VECTOR_BYTES = sizeof(vec512),
    LANES = sizeof(vec512) / sizeof(uint32_t),
    /* A lane collects the bytes of this many steps before it is stored. */
    WORD_STEPS = sizeof(uint32_t)
};

HFL_INLINE void shift_far(uint8_t far[HFL_RANKS], size_t far_rank, near_ranks near) {
    const vec512 places =
        (vec512)(vec512_u64){0x0706050403020100, 0x0F0E0D0C0B0A0908, 0x1716151413121110, 0x1F1E1D1C1B1A1918,
                             0x2726252423222120, 0x2F2E2D2C2B2A2928, 0x3736353433323130, 0x3F3E3D3C3B3A3938};
    const vec512 from_below = simde_mm512_add_epi8(places, simde_mm512_set1_epi8(VECTOR_BYTES - 1));
    const vec512 last = simde_mm512_set1_epi8((int8_t)far_rank);
    vec512 before = simde_mm512_broadcast_i32x4(near);
    HFL_UNROLL
    for (int first = 0; first < HFL_RANKS; first += VECTOR_BYTES) {
        const vec512 bytes = simde_mm512_loadu_si512(far + first);
        const uint64_t moves = simde_mm512_cmple_epu8_mask(
            simde_mm512_add_epi8(places, simde_mm512_set1_epi8((int8_t)first)), last);
        const vec512 moved = simde_mm512_permutex2var_epi8(before, from_below, bytes);
        simde_mm512_storeu_si512(far + first, simde_mm512_mask_mov_epi8(bytes, moves, moved));
        before = bytes;
    }
}

HFL_INLINE size_t find_far(const uint8_t far[HFL_RANKS], uint8_t byte) {
    for (size_t first = 0;; first += VECTOR_BYTES) {
        const uint64_t found = simde_mm512_cmpeq_epi8_mask(simde_mm512_loadu_si512(far + first),
                                                           simde_mm512_set1_epi8((int8_t)byte));
        if (found != 0) {
            return first + (size_t)__builtin_ctzll(found);
        }
    }
}

HFL_INLINE vec512_u32 gather_words(const uint32_t *words, vec512_u32 indexes) {
#if HFL_AVX512_NATIVE && defined(__OPTIMIZE__)
    return (vec512_u32)_mm512_i32gather_epi32((vec512)indexes, words, sizeof *words);
#else
    for (size_t lane = 0; lane < LANES; lane++) {
        indexes[lane] = words[indexes[lane]];
    }
    return indexes;
#endif
}

HFL_INLINE vec512_u32 count_ones_32(vec512_u32 bits) {
#if HFL_AVX512_NATIVE
    return (vec512_u32)_mm512_popcnt_epi32((vec512)bits);
#else
    for (size_t lane = 0; lane < LANES; lane++) {
        bits[lane] = hfl_count_ones(bits[lane]);
    }
    return bits;
#endif
}

/* Sixteen chains, between the two loads of a step. */
typedef struct {
    vec512_u32 rows;
    vec512_u32 runs;
    vec512_u32 bytes; /* of the last four steps, the latest lowest */
} chain_vector;

HFL_INLINE void find_runs(chain_vector *chains, hfl_run_map map) {
    const vec512_u32 words = chains->rows / HFL_ROWS_PER_GROUP * 2;
    const vec512_u32 starts = gather_words(&map.groups->starts, words);
    const vec512_u32 earlier = gather_words(&map.groups->starts, words + 1);
    chains->runs = earlier + count_ones_32(starts << ~chains->rows % HFL_ROWS_PER_GROUP) - 1;
}

HFL_INLINE void follow_runs(chain_vector *chains, hfl_run_map map) {
    const vec512_u32 runs = gather_words(map.runs, chains->runs);
    chains->rows = ((chains->rows << HFL_RUN_STEP_SHIFT) + runs) >> HFL_RUN_STEP_SHIFT;
    chains->bytes = chains->bytes << 8 | (runs & UINT8_MAX);
}

/* The empty assembly makes the compiler load the lanes from memory, which is cheaper than extracting them. */
HFL_INLINE void prefetch_next(const chain_vector *found, const chain_vector *followed, hfl_run_map map) {
    __asm__("" ::: "memory");
    HFL_UNROLL
    for (size_t lane = 0; lane < LANES; lane++) {
        __builtin_prefetch(map.runs + found->runs[lane]);
        __builtin_prefetch(map.groups + followed->rows[lane] / HFL_ROWS_PER_GROUP);
    }
}

/* The schedule is that of hfl_walk_chains, with a vector in the place of each chain. Spare lanes start from
 * row 0, and their bytes are dropped. */
static void walk(uint8_t *dst, size_t steps, hfl_chains *chains, hfl_run_map map) {
    const size_t stride = chains->stride;
    const size_t count = chains->count;
    const size_t odd_steps = count <= LANES ? steps : steps % WORD_STEPS;
    steps -= odd_steps;
    hfl_walk_chains(dst + steps, odd_steps, chains, map);

    const size_t vector_count = hfl_divide_up(count, LANES);
    chain_vector vectors[HFL_CHAINS_MAX / LANES] = {0};
    for (size_t chain = 0; chain < count; chain++) {
        vectors[chain / LANES].rows[chain % LANES] = chains->rows[chain];
    }
    for (size_t i = 0; i < vector_count; i++) {
        find_runs(&vectors[i], map);
    }
    for (size_t ahead = vector_count / 2; steps-- > 0;) {
        for (size_t i = 0; i < vector_count; i++) {
            find_runs(&vectors[ahead], map);
            follow_runs(&vectors[i], map);
            prefetch_next(&vectors[ahead], &vectors[i], map);
            ahead = ahead + 1 < vector_count ? ahead + 1 : 0;
        }
        for (size_t i = 0; steps % WORD_STEPS == 0 && i < vector_count; i++) {
            uint8_t *at = dst + i * LANES * stride + steps;
            const size_t lanes = hfl_min(LANES, count - i * LANES);
            for (size_t lane = 0; lane < lanes; lane++) {
                hfl_store_le32(at + lane * stride, vectors[i].bytes[lane]);
            }
        }
    }
    for (size_t chain = 0; chain < count; chain++) {
        chains->rows[chain] = vectors[chain / LANES].rows[chain % LANES];
    }
}

void hfl_install_avx512_sorting(hfl_sorting_kernels *kernels) {
    *kernels = (hfl_sorting_kernels){hfl_take_ranks_by_shuffles, hfl_undo_ranks_by_shuffles, walk};
}
