#include "kernels/sorting.h"

static void move_byte(uint8_t list[HFL_RANKS], size_t from, size_t to) {
    const uint8_t byte = list[from];
    for (; from > to; from--) {
        list[from] = list[from - 1];
    }
    for (; from < to; from++) {
        list[from] = list[from + 1];
    }
    list[to] = byte;
}

/* Brings the byte of run i to the front, and lets the byte of the run before it settle. */
static void promote(uint8_t list[HFL_RANKS], size_t rank, const uint8_t *tokens, size_t i) {
    move_byte(list, rank, 0);
    move_byte(list, 1, i > 0 ? hfl_run_settles_at(tokens[i - 1]) : 1);
}

static size_t take_ranks(uint8_t *tokens, uint8_t *far_ranks, const uint8_t *bytes, size_t count,
                         uint8_t front) {
    uint8_t list[HFL_RANKS];
    hfl_start_ranks(list, front);
    size_t far_count = 0;
    for (size_t i = 0; i < count; i++) {
        size_t rank = 1;
        while (list[rank] != bytes[i]) {
            rank++;
        }
        tokens[i] |= (uint8_t)((hfl_min(rank, HFL_NEAR_RANKS) - 1) << HFL_RUN_RANK_SHIFT);
        if (rank >= HFL_NEAR_RANKS) {
            far_ranks[far_count++] = (uint8_t)(rank - HFL_NEAR_RANKS);
        }
        promote(list, rank, tokens, i);
    }
    return far_count;
}

static void undo_ranks(uint8_t *bytes, const uint8_t *tokens, const uint8_t *far_ranks, size_t count,
                       uint8_t front) {
    uint8_t list[HFL_RANKS];
    hfl_start_ranks(list, front);
    for (size_t i = 0; i < count; i++) {
        const size_t rank = hfl_run_rank(tokens[i]) + (tokens[i] >= HFL_RUN_FAR ? *far_ranks++ : 0U);
        bytes[i] = list[rank];
        promote(list, rank, tokens, i);
    }
}

static uint32_t run_at(hfl_run_map map, uint32_t row) {
    const hfl_row_group group = map.groups[row / HFL_ROWS_PER_GROUP];
    const uint32_t up_to_row = (2U << row % HFL_ROWS_PER_GROUP) - 1;
    return map.runs[group.earlier + (uint32_t)__builtin_popcount(group.starts & up_to_row) - 1];
}

static void walk(uint8_t *dst, size_t steps, hfl_chains *chains, hfl_run_map map) {
    for (size_t chain = 0; chain < chains->count; chain++) {
        for (size_t i = steps; i-- > 0;) {
            const uint32_t run = run_at(map, chains->rows[chain]);
            dst[chain * chains->stride + i] = (uint8_t)run;
            chains->rows[chain] = (chains->rows[chain] + (run >> HFL_RUN_STEP_SHIFT)) % (1U << 24);
        }
    }
}

void hfl_install_reference_sorting(hfl_sorting_kernels *kernels) {
    *kernels = (hfl_sorting_kernels){take_ranks, undo_ranks, walk};
}
