#include "checker/checker.h"

enum {
    COUNT_MAX = 5000
};

static void check_ranks(checker *check) {
    const size_t count = checker_size(check, COUNT_MAX);
    const uint8_t front = (uint8_t)checker_below(check, HFL_RANKS);
    uint8_t *bytes = checker_buffer(check, 0, count);
    uint8_t *expected = checker_buffer(check, 1, count);
    uint8_t *tokens = checker_buffer(check, 2, count);
    checker_fill(check, bytes, count);
    for (size_t i = 0; i < count; i++) {
        bytes[i] ^= bytes[i] == (i > 0 ? bytes[i - 1] : front);
        tokens[i] = expected[i] = (uint8_t)checker_below(check, HFL_RUN_LENGTH_FULL + 1);
    }
    uint8_t *expected_far = checker_buffer(check, 3, count);
    const size_t far_count =
        check->reference->sorting.take_ranks(expected, expected_far, bytes, count, front);
    uint8_t *far_ranks = checker_buffer(check, 4, far_count);
    checker_expect(
        check,
        check->candidate->sorting.take_ranks(tokens, far_ranks, bytes, count, front) == far_count &&
            memcmp(tokens, expected, count) == 0 && memcmp(far_ranks, expected_far, far_count) == 0,
        "ranks of %zu runs", count);

    memcpy(far_ranks, expected_far, far_count);
    uint8_t *restored = checker_buffer(check, 5, count);
    check->candidate->sorting.undo_ranks(restored, expected, far_ranks, count, front);
    checker_expect(check, memcmp(restored, bytes, count) == 0, "bytes of %zu runs", count);
}

/* Runs that lead anywhere, as those of a damaged stream may. */
static hfl_run_map random_map(checker *check, uint32_t rows) {
    const size_t group_count = hfl_divide_up(rows, HFL_ROWS_PER_GROUP);
    hfl_row_group *groups =
        (hfl_row_group *)guarded_place(check->regions[0], group_count * sizeof *groups, GUARD_AFTER);
    uint32_t *runs = (uint32_t *)guarded_place(check->regions[1], rows * sizeof *runs, GUARD_BEFORE);
    memset(groups, 0, group_count * sizeof *groups);
    const size_t longest = checker_size(check, 200);
    for (uint32_t row = 0, count = 0; row < rows; count++) {
        const uint32_t length = 1 + (uint32_t)checker_below(check, hfl_min(longest, rows - row));
        const uint32_t target = (uint32_t)checker_below(check, rows - length + 1);
        runs[count] = (target - row) << HFL_RUN_STEP_SHIFT | (uint32_t)checker_below(check, HFL_RANKS);
        groups[row / HFL_ROWS_PER_GROUP].starts |= 1U << row % HFL_ROWS_PER_GROUP;
        row += length;
    }
    for (size_t i = 1; i < group_count; i++) {
        groups[i].earlier = groups[i - 1].earlier + hfl_count_ones(groups[i - 1].starts);
    }
    return (hfl_run_map){groups, runs};
}

static void check_walk(checker *check) {
    const uint32_t rows = (uint32_t)checker_size(check, COUNT_MAX);
    const hfl_run_map map = random_map(check, rows);
    hfl_chains chains = {checker_size(check, 100), checker_size(check, HFL_CHAINS_MAX), {0}};
    for (size_t chain = 0; chain < chains.count; chain++) {
        chains.rows[chain] = (uint32_t)checker_below(check, rows);
    }
    hfl_chains expected_chains = chains;
    const size_t steps = checker_below(check, 2) == 0 ? chains.stride : checker_below(check, chains.stride);
    const size_t size = (chains.count - 1) * chains.stride + steps;
    uint8_t *expected = memset(checker_buffer(check, 2, size), 0xA5, size);
    uint8_t *dst = memset(checker_buffer(check, 3, size), 0xA5, size);
    check->reference->sorting.walk(expected, steps, &expected_chains, map);
    check->candidate->sorting.walk(dst, steps, &chains, map);
    checker_expect(check,
                   memcmp(dst, expected, size) == 0 &&
                       memcmp(chains.rows, expected_chains.rows, sizeof chains.rows) == 0,
                   "%zu steps of %zu chains, %zu apart", steps, chains.count, chains.stride);
}

void check_sorting(checker *check) {
    for (unsigned round = 0; round < 60 * check->effort; round++) {
        check_ranks(check);
        check_walk(check);
    }
}
