/* The codec's byte codes: optimal under the limit, and the same codewords as the public functions give. */
#include <string.h>

#include "code/byte_code.h"
#include "code/oracle.h"
#include "corpus/random.h"
#include "hufflane.h"
#include "support/unit.h"

static hfl_byte_code assert_optimal(const uint32_t counts[HFL_SYMBOLS]) {
    hfl_byte_code code;
    memset(&code, 0xA5, sizeof code);
    const uint32_t claimed = hfl_byte_code_choose_lengths(&code, counts);
    hfl_byte_code_assign_codewords(&code);

    hfl_codeword expected[HFL_SYMBOLS];
    assert_int_equal(hfl_code_codewords(expected, code.lengths, HFL_SYMBOLS), HFL_OK);
    uint64_t weights[HFL_SYMBOLS];
    uint64_t cost = 0;
    unsigned kraft_sum = 0;
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        const unsigned length = code.lengths[symbol];
        assert_in_range(length, counts[symbol] != 0, counts[symbol] != 0 ? HFL_CODE_LENGTH_MAX : 0);
        assert_int_equal(code.codewords[symbol], expected[symbol].low);
        weights[symbol] = counts[symbol];
        cost += weights[symbol] * length;
        kraft_sum += length != 0 ? (1U << HFL_CODE_LENGTH_MAX) >> length : 0;
    }
    assert_int_equal(kraft_sum, 1U << HFL_CODE_LENGTH_MAX);
    assert_int_equal(claimed, cost);
    assert_int_equal(cost, cost_by_coins(weights, HFL_SYMBOLS, HFL_CODE_LENGTH_MAX));
    return code;
}

/* Scatters an alphabet over the byte values. */
static size_t nth_symbol(size_t index) {
    return (255 + 37 * index) % HFL_SYMBOLS;
}

UNIT_TEST(every_alphabet_size_with_equal_counts) {
    uint32_t counts[HFL_SYMBOLS] = {[255] = 3};
    for (size_t i = 1; i < HFL_SYMBOLS; i++) {
        counts[nth_symbol(i)] = 3;
        assert_optimal(counts);
    }
}

UNIT_TEST(every_alphabet_size_with_skewed_counts) {
    corpus_random random = {1};
    for (size_t round = 0; round < 1020; round++) {
        uint32_t counts[HFL_SYMBOLS] = {0};
        const size_t bits = 1 + corpus_random_below(&random, 16);
        for (size_t i = 0; i < 2 + round % 255; i++) {
            counts[nth_symbol(i)] =
                1 + (uint32_t)corpus_random_below(&random, (size_t)1 << corpus_random_below(&random, bits));
        }
        assert_optimal(counts);
    }
}

UNIT_TEST(fibonacci_counts_stay_within_the_limit) {
    uint32_t counts[HFL_SYMBOLS] = {1, 1};
    for (size_t i = 2; i < 32; i++) {
        counts[i] = counts[i - 1] + counts[i - 2];
        assert_optimal(counts);
    }
}

UNIT_TEST(one_symbol_may_take_nearly_the_largest_total) {
    for (uint32_t others = 1; others < HFL_SYMBOLS; others += 127) {
        uint32_t counts[HFL_SYMBOLS] = {0};
        for (size_t i = 0; i < others; i++) {
            counts[i] = 1;
        }
        counts[255] = HFL_HISTOGRAM_SIZE_MAX - others;
        assert_int_equal(assert_optimal(counts).lengths[255], 1);
    }
}

/* Archives must not depend on the machine or on which sort ran. */
UNIT_TEST(of_equal_counts_the_lowest_bytes_get_the_longer_codewords) {
    for (size_t count = 3; count < HFL_SYMBOLS; count *= 4) {
        uint32_t counts[HFL_SYMBOLS] = {0};
        for (size_t i = 0; i < count; i++) {
            counts[i] = 1000;
        }
        const hfl_byte_code code = assert_optimal(counts);
        for (size_t i = 0; i < count; i++) {
            assert_int_equal(code.lengths[i], code.lengths[0] - (i >= count / 3 * 2));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_alphabet_size_with_equal_counts),
        cmocka_unit_test(every_alphabet_size_with_skewed_counts),
        cmocka_unit_test(fibonacci_counts_stay_within_the_limit),
        cmocka_unit_test(one_symbol_may_take_nearly_the_largest_total),
        cmocka_unit_test(of_equal_counts_the_lowest_bytes_get_the_longer_codewords),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
