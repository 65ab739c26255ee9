/* The measures by which the planner finds strides and rows. Sets that disagreed would write other bytes. */
#include "base/bytes.h"
#include "checker/checker.h"

enum {
    SOURCE
};

enum {
    CASES = 40,
    LAG_MAX = 300
};

static void compare_roughness(checker *check) {
    const size_t lag = 1 + checker_below(check, HFL_STRIDE_MAX);
    const uint8_t *src = checker_filled(check, SOURCE, lag + HFL_ROUGHNESS_SIZE) + lag;
    checker_expect(
        check, check->candidate->filter.roughness(src, lag) == check->reference->filter.roughness(src, lag),
        "roughness at lag %zu", lag);
}

/* A period puts the answer at an end of the range or makes lags tie. Bytes of 0 and 255 give large sums. */
static void compare_nearest_lag(checker *check) {
    const size_t last = checker_size(check, LAG_MAX);
    const size_t first = 1 + checker_below(check, last);
    const size_t size = last + HFL_LAG_WINDOW;
    uint8_t *bytes = checker_filled(check, SOURCE, size);
    const size_t periods[] = {first, last, 1 + checker_below(check, last), size};
    const size_t period = periods[checker_below(check, sizeof periods / sizeof *periods)];
    const bool extreme = checker_below(check, 3) == 0;
    for (size_t i = 0; i < size; i++) {
        bytes[i] = i >= period ? bytes[i - period]
                   : extreme   ? (uint8_t)(255 * checker_below(check, 2))
                               : bytes[i];
    }
    checker_expect(check,
                   check->candidate->filter.nearest_lag(bytes + last, first, last) ==
                       check->reference->filter.nearest_lag(bytes + last, first, last),
                   "the nearest lag from %zu to %zu", first, last);
}

void check_search(checker *check) {
    for (unsigned i = 0; i < CASES * check->effort; i++) {
        compare_roughness(check);
        compare_nearest_lag(check);
    }
}
