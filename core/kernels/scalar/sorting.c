/* The near ranks are two 64-bit words, with rank 0 in the lowest byte. The far ranks stay in memory. */
#define HFL_VEC_BYTES 16

#include <stdbool.h>

#include "kernels/common/chain_walk.h"

#define EACH_BYTE UINT64_C(0x0101010101010101)

typedef struct {
    uint64_t low;
    uint64_t high;
} near_ranks;

typedef struct {
    uint8_t list[HFL_RANKS];
    near_ranks below[HFL_NEAR_RANKS + 1]; /* masks of the ranks below each */
    uint8_t settles_at[HFL_RUN_TOKENS];
} rank_tables;

static near_ranks load_near(const uint8_t *bytes) {
    return (near_ranks){hfl_load_le64(bytes), hfl_load_le64(bytes + 8)};
}

static near_ranks start_tables(rank_tables *tables, uint8_t front) {
    uint8_t mask[HFL_NEAR_RANKS + 1] = {0};
    for (unsigned rank = 0; rank <= HFL_NEAR_RANKS; rank++) {
        tables->below[rank] = load_near(mask);
        mask[rank] = UINT8_MAX;
    }
    for (unsigned token = 0; token < HFL_RUN_TOKENS; token++) {
        tables->settles_at[token] = (uint8_t)hfl_run_settles_at(token);
    }
    hfl_start_ranks(tables->list, front);
    return load_near(tables->list);
}

HFL_INLINE near_ranks choose(near_ranks mask, near_ranks chosen, near_ranks others) {
    return (near_ranks){others.low ^ ((others.low ^ chosen.low) & mask.low),
                        others.high ^ ((others.high ^ chosen.high) & mask.high)};
}

/* Brings `byte` from near `rank` to the front, and the byte that was there to `place`. */
HFL_INLINE near_ranks promote(const rank_tables *tables, near_ranks near, size_t rank, uint8_t byte,
                              size_t place) {
    const uint64_t settling = (uint8_t)near.low * EACH_BYTE;
    const near_ranks up = {near.low << 8, near.high << 8 | near.low >> 56};
    const near_ranks down = {near.low >> 8 | near.high << 56, near.high >> 8};
    const near_ranks ahead = choose(tables->below[rank], near, down);
    const near_ranks behind = choose(tables->below[rank + 1], up, near);
    near = choose(tables->below[place + 1], (near_ranks){settling, settling}, behind);
    near = choose(tables->below[place], ahead, near);
    near.low = (near.low & ~(uint64_t)UINT8_MAX) | byte;
    return near;
}

/* Takes a far rank's byte out of the list, and lets the last near byte in. */
HFL_INLINE void shift_far(uint8_t *far, size_t far_rank, near_ranks near) {
    memmove(far + 1, far, far_rank);
    far[0] = (uint8_t)(near.high >> 56);
}

/* The lowest set bit is bit 7 of the first byte that equals `byte`. */
HFL_INLINE uint64_t find_byte(uint64_t word, uint8_t byte) {
    word ^= byte * EACH_BYTE;
    return (word - EACH_BYTE) & ~word & EACH_BYTE << 7;
}

static size_t take_ranks(uint8_t *tokens, uint8_t *far_ranks, const uint8_t *bytes, size_t count,
                         uint8_t front) {
    rank_tables tables;
    near_ranks near = start_tables(&tables, front);
    uint8_t *far = tables.list + HFL_NEAR_RANKS;
    size_t far_count = 0;
    for (size_t i = 0, place = 1; i < count; i++) {
        const uint8_t byte = bytes[i];
        const uint64_t low = find_byte(near.low, byte);
        const uint64_t high = find_byte(near.high, byte);
        size_t rank = HFL_NEAR_RANKS - 1;
        size_t token = HFL_RUN_FAR;
        if (HFL_LIKELY((low | high) != 0)) {
            const bool is_high = low == 0;
            rank = (size_t)__builtin_ctzll(low | (high & -(uint64_t)is_high)) / 8 + 8 * (size_t)is_high;
            token = (rank - 1) << HFL_RUN_RANK_SHIFT;
        } else {
            const size_t far_rank = (size_t)((uint8_t *)memchr(far, byte, HFL_RANKS - HFL_NEAR_RANKS) - far);
            far_ranks[far_count++] = (uint8_t)far_rank;
            shift_far(far, far_rank, near);
        }
        near = promote(&tables, near, rank, byte, place);
        tokens[i] |= (uint8_t)token;
        place = tables.settles_at[tokens[i]];
    }
    return far_count;
}

static void undo_ranks(uint8_t *bytes, const uint8_t *tokens, const uint8_t *far_ranks, size_t count,
                       uint8_t front) {
    rank_tables tables;
    near_ranks near = start_tables(&tables, front);
    uint8_t *far = tables.list + HFL_NEAR_RANKS;
    for (size_t i = 0, place = 1; i < count; i++) {
        const unsigned token = tokens[i];
        size_t rank = hfl_run_rank(token);
        const uint64_t word = near.low ^ ((near.low ^ near.high) & -(uint64_t)(rank / 8));
        uint8_t byte = (uint8_t)(word >> rank % 8 * 8);
        if (HFL_UNLIKELY(token >= HFL_RUN_FAR)) {
            rank = HFL_NEAR_RANKS - 1;
            byte = far[*far_ranks];
            shift_far(far, *far_ranks++, near);
        }
        near = promote(&tables, near, rank, byte, place);
        bytes[i] = byte;
        place = tables.settles_at[token];
    }
}

HFL_INLINE vec_u32 count_runs(const chain_vector *chains, const hfl_row_group *groups) {
    vec_u32 bits = {0};
    vec_u32 earlier = {0};
    HFL_UNROLL
    for (size_t lane = 0; lane < LANES; lane++) {
        const hfl_row_group *group = groups + lane_of(&chains->groups, lane);
        bits[lane] = group->starts << ~lane_of(&chains->rows, lane) % HFL_ROWS_PER_GROUP;
        earlier[lane] = group->earlier;
    }
    bits -= bits >> 1 & 0x55555555;
    bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
    bits = (bits + (bits >> 4)) & 0x0F0F0F0F;
    bits += bits << 8;
    return earlier + ((bits + (bits << 16)) >> 24);
}

HFL_INLINE vec_u32 load_runs(const chain_vector *chains, const uint32_t *runs) {
    vec_u32 loaded = {0};
    HFL_UNROLL
    for (size_t lane = 0; lane < LANES; lane++) {
        loaded[lane] = runs[lane_of(&chains->runs, lane)];
    }
    return loaded;
}

void hfl_install_scalar_sorting(hfl_sorting_kernels *kernels) {
    *kernels = (hfl_sorting_kernels){take_ranks, undo_ranks, hfl_walk_chains};
}
