#include <string.h>

#include "checker/checker.h"

static void compare_counts(checker *check, const uint8_t *src, size_t size) {
    uint32_t expected[HFL_SYMBOLS];
    uint32_t counts[HFL_SYMBOLS];
    memset(counts, 0xFF, sizeof counts);
    check->reference->entropy.histogram(expected, src, size);
    check->candidate->entropy.histogram(counts, src, size);
    checker_expect(check, memcmp(counts, expected, sizeof counts) == 0, "histogram of %zu bytes", size);
    memset(counts, 0xFF, sizeof counts);
    check->candidate->entropy.histogram_with_scratch(
        counts, src, size, guarded_place(check->regions[1], HFL_HISTOGRAM_SCRATCH_BYTES, GUARD_AFTER));
    checker_expect(check, memcmp(counts, expected, sizeof counts) == 0, "histogram of %zu bytes with scratch",
                   size);
    checker_expect(check,
                   check->candidate->entropy.entropy_cost(expected) ==
                       check->reference->entropy.entropy_cost(expected),
                   "entropy of %zu bytes", size);
}

/* Starts from the counts of a part, and of a few symbols that may not occur at all. */
static void compare_unseen(checker *check, uint8_t *src, size_t size) {
    uint32_t expected[HFL_SYMBOLS];
    uint32_t counts[HFL_SYMBOLS];
    check->reference->entropy.histogram(expected, src, size >> checker_below(check, 16));
    const size_t known_below = checker_below(check, 2) == 0 ? checker_below(check, HFL_SYMBOLS + 1) : 0;
    for (size_t symbol = 0; symbol < known_below; symbol++) {
        expected[symbol] += 2;
    }
    for (size_t strays = 0; strays < 4 && size > 0; strays++) {
        const size_t distance = checker_size(check, size) - 1;
        src[strays % 2 == 0 ? distance : size - 1 - distance] = (uint8_t)checker_below(check, HFL_SYMBOLS);
    }
    memcpy(counts, expected, sizeof counts);
    check->reference->entropy.count_unseen(expected, src, size);
    check->candidate->entropy.count_unseen(counts, src, size);
    checker_expect(check, memcmp(counts, expected, sizeof counts) == 0, "unseen among %zu bytes", size);
}

/* Narrow counters overflow first where one symbol fills the largest input. */
static void compare_longest_runs(checker *check) {
    const guarded_region region = guarded_map(HFL_HISTOGRAM_SIZE_MAX);
    uint8_t *src = guarded_place(region, HFL_HISTOGRAM_SIZE_MAX, GUARD_AFTER);
    memset(src, 'e', HFL_HISTOGRAM_SIZE_MAX);
    compare_counts(check, src, check->effort > 1 ? HFL_HISTOGRAM_SIZE_MAX : 1 << 20);
    for (size_t size = 65535; size <= 65537; size++) {
        memset(src, 0xFF, size);
        compare_counts(check, src, size);
        compare_counts(check, src, size / 2);
    }
    guarded_unmap(region);
}

void check_histogram(checker *check) {
    compare_longest_runs(check);
    for (unsigned round = 0; round < 100 * check->effort; round++) {
        const size_t size = checker_size(check, 200000) - 1;
        uint8_t *src = checker_buffer(check, 0, size);
        checker_fill(check, src, size);
        compare_counts(check, src, size);
        compare_unseen(check, src, size);
    }
}
