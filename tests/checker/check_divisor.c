/* The kernels that divide values by a common divisor, and multiply them again. */
#include "base/bytes.h"
#include "checker/checker.h"

enum {
    SOURCE,
    EXPECTED,
    ACTUAL
};

enum {
    CASES = 100,
    COUNT_MAX = 200
};

static uint64_t any_number(checker *check, unsigned bits) {
    uint64_t number = 0;
    for (unsigned i = 0; i < 4; i++) {
        number = number << 16 | checker_below(check, 1 << 16);
    }
    return number >> (64 - bits);
}

static void compare_division(checker *check, hfl_division division) {
    const size_t size = (checker_size(check, COUNT_MAX) - 1) * division.width;
    const uint8_t *src = checker_filled(check, SOURCE, size);
    uint8_t *expected = checker_buffer(check, EXPECTED, size);
    uint8_t *actual = checker_buffer(check, ACTUAL, size);
    check->reference->filter.divide(expected, src, size, division);
    check->candidate->filter.divide(actual, src, size, division);
    const bool divided = memcmp(actual, expected, size) == 0;
    check->candidate->filter.multiply(actual, size, division);
    checker_expect(check, divided && memcmp(actual, src, size) == 0, "%zu bytes of width %u by %llu: %s",
                   size, division.width, (unsigned long long)division.divisor,
                   divided ? "multiplying" : "dividing");
}

/* The quotient has either sign, and its multiple fits the width. */
static void expect_true_quotient(checker *check, unsigned width) {
    const hfl_division division = {width, 1 + any_number(check, 4 * width - 1), any_number(check, 4)};
    const uint64_t quotient = any_number(check, 4 * width) - (UINT64_C(1) << (4 * width - 1));
    uint8_t value[HFL_WIDTH_MAX];
    uint8_t expected[HFL_WIDTH_MAX];
    uint8_t actual[HFL_WIDTH_MAX];
    hfl_store_le64(value, quotient * division.divisor + division.remainder);
    hfl_store_le64(expected, quotient);
    check->candidate->filter.divide(actual, value, width, division);
    checker_expect(check, memcmp(actual, expected, width) == 0,
                   "the quotient of a multiple of %llu, of width %u", (unsigned long long)division.divisor,
                   width);
}

void check_divisor(checker *check) {
    for (unsigned i = 0; i < CASES * check->effort; i++) {
        const unsigned width = 2U << i % 3;
        const unsigned shift = (unsigned)checker_below(check, 8 * width);
        compare_division(check, (hfl_division){width, (any_number(check, 8 * width - shift) | 1) << shift,
                                               any_number(check, 8 * width)});
        expect_true_quotient(check, width);
    }
}
