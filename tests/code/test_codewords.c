/* hfl_code_codewords and hfl_code_check. */
#include <stdio.h>
#include <string.h>

#include "code/scarce.h"
#include "hufflane.h"
#include "support/unit.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

static hfl_code_verdict check(const char *const *codewords, size_t count, hfl_status expected) {
    hfl_code_verdict verdict;
    assert_int_equal(hfl_code_check(&verdict, codewords, count, NULL), expected);
    return verdict;
}

UNIT_TEST(the_example_of_rfc_1951) {
    static const uint8_t LENGTHS[] = {3, 3, 3, 3, 3, 2, 0, 4, 4};
    static const uint64_t EXPECTED[] = {2, 3, 4, 5, 6, 0, 0, 14, 15};
    hfl_codeword codewords[COUNT_OF(LENGTHS)];
    assert_int_equal(hfl_code_codewords(codewords, LENGTHS, COUNT_OF(LENGTHS)), HFL_OK);
    for (size_t i = 0; i < COUNT_OF(LENGTHS); i++) {
        assert_int_equal(codewords[i].low, EXPECTED[i]);
        assert_int_equal(codewords[i].high, 0);
    }
}

static uint64_t ones(size_t count) {
    return count < 64 ? (UINT64_C(1) << count) - 1 : UINT64_MAX;
}

/* 0, 10, 110 and so on. */
UNIT_TEST(codewords_may_be_longer_than_64_bits) {
    uint8_t lengths[HFL_CODEWORD_BITS_MAX + 2];
    hfl_codeword codewords[COUNT_OF(lengths)];
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        lengths[i] = (uint8_t)(i < HFL_CODEWORD_BITS_MAX ? i + 1 : HFL_CODEWORD_BITS_MAX);
    }
    assert_int_equal(hfl_code_codewords(codewords, lengths, COUNT_OF(lengths) - 1), HFL_OK);
    for (size_t i = 0; i <= HFL_CODEWORD_BITS_MAX; i++) {
        assert_int_equal(codewords[i].low, ones(lengths[i]) - (i < HFL_CODEWORD_BITS_MAX));
        assert_int_equal(codewords[i].high, ones(lengths[i] > 64 ? lengths[i] - 64U : 0));
    }
    assert_int_equal(hfl_code_codewords(codewords, lengths, COUNT_OF(lengths)), HFL_ERROR_NOT_PREFIX_FREE);
}

UNIT_TEST(lengths_need_not_be_complete_but_must_be_possible) {
    hfl_codeword codewords[3];
    assert_int_equal(hfl_code_codewords(codewords, (const uint8_t[]){100, 1, 100}, 3), HFL_OK);
    assert_int_equal(codewords[2].high, UINT64_C(1) << 35);
    assert_int_equal(codewords[2].low, 1);
    assert_int_equal(hfl_code_codewords(codewords, (const uint8_t[]){1, 1, 9}, 3), HFL_ERROR_NOT_PREFIX_FREE);
    assert_int_equal(hfl_code_codewords(codewords, (const uint8_t[]){1, 129}, 2), HFL_ERROR_LENGTH_LIMIT);
    assert_int_equal(hfl_code_codewords(codewords, NULL, 2), HFL_ERROR_ARGUMENT);
}

static const char *const COMPLETE[] = {"0", "101", "110", "100", "1110", "11111", "111101", "111100"};
static const char *const FIXED[] = {"000", "001", "010", "011", "100", "101"};

UNIT_TEST(a_result_does_not_replace_its_input) {
    uint64_t weights[2] = {1, 1};
    hfl_codeword codeword = {0, 0};
    assert_int_equal(hfl_code_lengths((uint8_t *)&weights[1], weights, 2, 0, NULL), HFL_ERROR_ARGUMENT);
    assert_int_equal(hfl_code_codewords(&codeword, (uint8_t *)&codeword.low, 1), HFL_ERROR_ARGUMENT);
}

UNIT_TEST(prefix_codes_are_complete_or_not) {
    assert_true(check(COMPLETE, COUNT_OF(COMPLETE), HFL_OK).complete);
    assert_false(check(COMPLETE, COUNT_OF(COMPLETE) - 1, HFL_OK).complete);
    assert_false(check(FIXED, COUNT_OF(FIXED), HFL_OK).complete);
    assert_false(check(COMPLETE, 1, HFL_OK).complete);
    assert_false(check(NULL, 0, HFL_OK).complete);
}

UNIT_TEST(a_clash_names_two_codewords) {
    static const struct {
        const char *codewords[6];
        size_t count;
        size_t earlier;
        size_t later;
    } CLASHES[] = {
        {{"0", "1", "01", "10", "10", "11"}, 6, 0, 2},
        {{"00", "110", "10", "11"}, 4, 1, 3},
        {{"0", "10", "11", "10"}, 4, 1, 3},
    };
    for (size_t i = 0; i < COUNT_OF(CLASHES); i++) {
        const hfl_code_verdict verdict =
            check(CLASHES[i].codewords, CLASHES[i].count, HFL_ERROR_NOT_PREFIX_FREE);
        assert_int_equal(verdict.earlier, CLASHES[i].earlier);
        assert_int_equal(verdict.later, CLASHES[i].later);
        assert_false(verdict.complete);
    }
}

UNIT_TEST(a_codeword_is_made_of_bits) {
    check((const char *const[]){"0", ""}, 2, HFL_ERROR_ARGUMENT);
    check((const char *const[]){"0", "12"}, 2, HFL_ERROR_ARGUMENT);
    check((const char *const[]){"0", NULL}, 2, HFL_ERROR_ARGUMENT);
}

/* Two optimal codes for alphabets of equal weight, whose union has them both under a new root. */
UNIT_TEST(merging_two_codes_adds_one_bit_to_each_codeword) {
    static const uint64_t WEIGHTS[] = {8, 4, 2, 2, 4, 4, 4, 4};
    uint8_t apart[8];
    uint8_t merged[8];
    assert_int_equal(hfl_code_lengths(apart, WEIGHTS, 4, 0, NULL), HFL_OK);
    assert_int_equal(hfl_code_lengths(apart + 4, WEIGHTS + 4, 4, 0, NULL), HFL_OK);
    assert_int_equal(hfl_code_lengths(merged, WEIGHTS, 8, 0, NULL), HFL_OK);
    for (size_t i = 0; i < 8; i++) {
        assert_int_equal(merged[i], apart[i] + 1);
    }

    char texts[2 * COUNT_OF(COMPLETE)][8];
    const char *codewords[COUNT_OF(texts)];
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        snprintf(texts[i], sizeof texts[i], "%zu%s", i % 2, COMPLETE[i / 2]);
        codewords[i] = texts[i];
    }
    assert_true(check(codewords, COUNT_OF(codewords), HFL_OK).complete);
}

static hfl_status check_long_codeword(const hfl_allocator *allocator) {
    char bits[1000] = {0};
    memset(bits, '1', sizeof bits - 1);
    hfl_code_verdict verdict;
    return hfl_code_check(&verdict, (const char *const[]){"0", "10", bits}, 3, allocator);
}

UNIT_TEST(every_allocation_may_fail) {
    assert_survives_scarcity(check_long_codeword);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_of_rfc_1951),
        cmocka_unit_test(codewords_may_be_longer_than_64_bits),
        cmocka_unit_test(lengths_need_not_be_complete_but_must_be_possible),
        cmocka_unit_test(a_result_does_not_replace_its_input),
        cmocka_unit_test(prefix_codes_are_complete_or_not),
        cmocka_unit_test(a_clash_names_two_codewords),
        cmocka_unit_test(a_codeword_is_made_of_bits),
        cmocka_unit_test(merging_two_codes_adds_one_bit_to_each_codeword),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
