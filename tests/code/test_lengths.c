/* hfl_code_lengths and hfl_code_measure: the published examples, and the properties of optimal codes. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "code/oracle.h"
#include "code/scarce.h"
#include "corpus/random.h"
#include "hufflane.h"
#include "support/unit.h"

enum {
    /* The most Fibonacci numbers whose sum fits 64 bits. */
    FIBONACCI_MAX = 91
};

static uint8_t lengths[ORACLE_SYMBOLS_MAX];

static hfl_code_cost design(const uint64_t *weights, size_t count, unsigned limit) {
    hfl_code_cost cost;
    assert_int_equal(hfl_code_lengths(lengths, weights, count, limit, NULL), HFL_OK);
    assert_int_equal(hfl_code_measure(&cost, weights, lengths, count), HFL_OK);
    return cost;
}

/* The tree is full: at every depth the nodes pair up, and they end in one root. Returns its depth. */
static unsigned assert_full_tree(const uint8_t *depths, size_t count) {
    size_t tally[UINT8_MAX + 1] = {0};
    unsigned deepest = 0;
    for (size_t i = 0; i < count; i++) {
        tally[depths[i]]++;
        deepest = depths[i] > deepest ? depths[i] : deepest;
    }
    size_t nodes = 0;
    for (unsigned depth = deepest; depth > 0; depth--) {
        nodes += tally[depth];
        assert_int_equal(nodes % 2, 0);
        nodes /= 2;
    }
    assert_int_equal(nodes, 1);
    return deepest;
}

static void fill_fibonacci(uint64_t *weights, size_t count) {
    for (size_t i = 0; i < count; i++) {
        weights[i] = i < 2 ? 1 : weights[i - 1] + weights[i - 2];
    }
}

/* Few bits give many ties; many bits give deep trees. */
static void fill_randomly(uint64_t *weights, size_t count, corpus_random *random) {
    const size_t bits = 1 + corpus_random_below(random, 40);
    for (size_t i = 0; i < count; i++) {
        weights[i] = 1 + (corpus_random_next(random) >> (63 - corpus_random_below(random, bits)));
    }
}

static unsigned fixed_length(size_t count) {
    return (unsigned)ceil(log2((double)count));
}

UNIT_TEST(published_examples_cost_what_they_should) {
    static const struct {
        uint64_t weights[8];
        uint64_t total_bits;
        double average_length;
    } EXAMPLES[] = {
        {{120, 29, 534, 34, 2549, 321, 45}, 5663, 1.5591960352422907},
        {{23, 35, 16, 15, 11}, 226, 2.26},
        {{50, 125, 175, 50, 100, 200, 300}, 2600, 2.6},
        {{120, 42, 42, 37, 32, 24, 7, 2}, 785, 2.565359477124183},
        {{8, 10, 12, 15, 20, 35}, 245, 2.45},
        {{10, 25, 5, 15, 30, 7, 8}, 257, 2.57},
        {{10, 20, 13, 9, 40, 8}, 237, 2.37},
    };
    for (size_t i = 0; i < sizeof EXAMPLES / sizeof *EXAMPLES; i++) {
        const hfl_code_cost cost = design(EXAMPLES[i].weights, 8, 0);
        assert_int_equal(cost.total_bits, EXAMPLES[i].total_bits);
        assert_true(fabs(cost.average_length - EXAMPLES[i].average_length) < 1e-12);
    }
}

UNIT_TEST(no_prefix_code_costs_less) {
    corpus_random random = {1};
    for (size_t round = 0; round < 300; round++) {
        const size_t count = 2 + round % 6;
        uint64_t weights[7];
        fill_randomly(weights, count, &random);
        assert_int_equal(design(weights, count, 0).total_bits,
                         cost_by_search(weights, count, (unsigned)count - 1));
        for (unsigned limit = fixed_length(count); limit + 1 < count; limit++) {
            assert_int_equal(design(weights, count, limit).total_bits, cost_by_search(weights, count, limit));
            assert_true(assert_full_tree(lengths, count) <= limit);
        }
    }
}

UNIT_TEST(limited_codes_cost_what_plain_package_merge_finds) {
    corpus_random random = {2};
    for (size_t round = 0; round < 600; round++) {
        const size_t count = 2 + corpus_random_below(&random, round % 4 == 0 ? ORACLE_SYMBOLS_MAX - 1 : 40);
        uint64_t weights[ORACLE_SYMBOLS_MAX];
        fill_randomly(weights, count, &random);
        const unsigned limit = fixed_length(count) + (unsigned)corpus_random_below(&random, 12);
        assert_int_equal(design(weights, count, limit).total_bits, cost_by_coins(weights, count, limit));
        assert_true(assert_full_tree(lengths, count) <= limit);
    }
}

/* In a full tree this also puts the two lightest at the deepest level, where they can be siblings. */
UNIT_TEST(a_heavier_or_earlier_symbol_never_has_the_longer_codeword) {
    corpus_random random = {3};
    for (size_t round = 0; round < 100; round++) {
        const size_t count = 2 + corpus_random_below(&random, 200);
        uint64_t weights[ORACLE_SYMBOLS_MAX];
        fill_randomly(weights, count, &random);
        design(weights, count, round % 2 == 0 ? 0 : 9);
        assert_full_tree(lengths, count);
        for (size_t later = 1; later < count; later++) {
            for (size_t earlier = 0; earlier < later; earlier++) {
                assert_true(weights[earlier] >= weights[later] ? lengths[earlier] <= lengths[later]
                                                               : lengths[earlier] >= lengths[later]);
            }
        }
    }
}

UNIT_TEST(the_average_length_is_within_one_bit_of_the_entropy) {
    corpus_random random = {4};
    for (size_t count = 2; count < 300; count++) {
        uint64_t weights[ORACLE_SYMBOLS_MAX];
        fill_randomly(weights, count, &random);
        const hfl_code_cost cost = design(weights, count, 0);
        assert_true(cost.entropy <= cost.average_length + 1e-12);
        assert_true(cost.average_length < cost.entropy + 1);
    }
}

UNIT_TEST(powers_of_two_get_their_logarithms) {
    static const uint8_t EXPONENTS[] = {3, 1, 5, 4, 2, 6, 6};
    uint64_t weights[sizeof EXPONENTS];
    for (size_t i = 0; i < sizeof EXPONENTS; i++) {
        weights[i] = 64U >> EXPONENTS[i];
    }
    const hfl_code_cost cost = design(weights, sizeof EXPONENTS, 0);
    assert_memory_equal(lengths, EXPONENTS, sizeof EXPONENTS);
    assert_true(fabs(cost.entropy - cost.average_length) < 1e-12);
}

UNIT_TEST(ties_give_the_shallowest_tree) {
    design((const uint64_t[]){1, 1, 2, 2}, 4, 0);
    assert_memory_equal(lengths, ((const uint8_t[]){2, 2, 2, 2}), 4);
}

UNIT_TEST(symbols_without_weight_get_no_codeword) {
    assert_int_equal(hfl_code_lengths(NULL, NULL, 0, 0, NULL), HFL_OK);
    assert_true(design((const uint64_t[]){0, 0}, 2, 0).average_length == 0);
    assert_memory_equal(lengths, ((const uint8_t[]){0, 0}), 2);
    assert_true(design((const uint64_t[]){0, 7, 0}, 3, 1).entropy == 0);
    assert_memory_equal(lengths, ((const uint8_t[]){0, 1, 0}), 3);
    design((const uint64_t[]){3, 0, 0, 1}, 4, 1);
    assert_memory_equal(lengths, ((const uint8_t[]){1, 0, 0, 1}), 4);
}

UNIT_TEST(fibonacci_weights_go_past_64_bits_and_obey_every_limit) {
    uint64_t weights[FIBONACCI_MAX];
    fill_fibonacci(weights, FIBONACCI_MAX);
    for (unsigned limit = 7; limit <= 100; limit++) {
        assert_int_equal(hfl_code_lengths(lengths, weights, FIBONACCI_MAX, limit, NULL), HFL_OK);
        assert_true(assert_full_tree(lengths, FIBONACCI_MAX) <= limit);
    }
    assert_int_equal(assert_full_tree(lengths, FIBONACCI_MAX), FIBONACCI_MAX - 1);
    for (unsigned limit = 7; limit < 75; limit++) {
        assert_int_equal(design(weights, 75, limit).total_bits, cost_by_coins(weights, 75, limit));
    }
}

/* Packages then outgrow 64 bits. */
UNIT_TEST(scaling_weights_up_to_the_limit_changes_nothing) {
    corpus_random random = {5};
    for (size_t round = 0; round < 200; round++) {
        const size_t count = 3 + round % 60;
        const unsigned limit = fixed_length(count) + (unsigned)round % 3;
        uint64_t weights[ORACLE_SYMBOLS_MAX];
        fill_randomly(weights, count, &random);
        const uint64_t factor = UINT64_MAX / design(weights, count, limit).total_weight;
        for (size_t i = 0; i < count; i++) {
            weights[i] *= factor;
        }
        uint8_t scaled[ORACLE_SYMBOLS_MAX];
        assert_int_equal(hfl_code_lengths(scaled, weights, count, limit, NULL), HFL_OK);
        assert_memory_equal(scaled, lengths, count);
    }
}

UNIT_TEST(what_cannot_be_done_is_refused) {
    const uint64_t weights[] = {UINT64_MAX - 2, 1, 1, 1};
    hfl_code_cost cost;
    assert_int_equal(hfl_code_lengths(lengths, weights, 4, 0, NULL), HFL_ERROR_OVERFLOW);
    assert_int_equal(hfl_code_lengths(lengths, weights, 3, 1, NULL), HFL_ERROR_LENGTH_LIMIT);
    assert_int_equal(hfl_code_lengths(lengths, NULL, 3, 0, NULL), HFL_ERROR_ARGUMENT);
    assert_int_equal(hfl_code_lengths(lengths, weights, 3, 0, NULL), HFL_OK);
    assert_memory_equal(lengths, ((const uint8_t[]){1, 2, 2}), 3);
    assert_int_equal(hfl_code_measure(&cost, weights, lengths, 3), HFL_ERROR_OVERFLOW);
    assert_int_equal(hfl_code_measure(&cost, weights, (const uint8_t[]){2}, 1), HFL_ERROR_OVERFLOW);
    assert_int_equal(hfl_code_measure(&cost, weights, (const uint8_t[]){1, 0}, 2), HFL_ERROR_ARGUMENT);
}

UNIT_TEST(a_million_symbols) {
    const size_t count = (size_t)1 << 20;
    uint64_t *weights = test_malloc(count * sizeof *weights);
    uint8_t *many = test_malloc(count);
    for (size_t i = 0; i < count; i++) {
        weights[i * 7919 % count] = UINT64_C(1000000000) / (i + 1);
    }
    hfl_code_cost unlimited;
    hfl_code_cost limited;
    assert_int_equal(hfl_code_lengths(many, weights, count, 0, NULL), HFL_OK);
    assert_int_equal(hfl_code_measure(&unlimited, weights, many, count), HFL_OK);
    assert_true(assert_full_tree(many, count) > 22);
    assert_true(unlimited.average_length < unlimited.entropy + 0.1);

    assert_int_equal(hfl_code_lengths(many, weights, count, 22, NULL), HFL_OK);
    assert_int_equal(hfl_code_measure(&limited, weights, many, count), HFL_OK);
    assert_int_equal(assert_full_tree(many, count), 22);
    assert_in_range(limited.total_bits, unlimited.total_bits + 1, unlimited.total_bits / 20 * 21);

    assert_int_equal(hfl_code_lengths(many, weights, count, 20, NULL), HFL_OK);
    assert_int_equal(assert_full_tree(many, count), 20);
    test_free(many);
    test_free(weights);
}

static hfl_status design_limited(const hfl_allocator *allocator) {
    uint64_t weights[20];
    fill_fibonacci(weights, 20);
    return hfl_code_lengths(lengths, weights, 20, 6, allocator);
}

UNIT_TEST(every_allocation_may_fail) {
    assert_survives_scarcity(design_limited);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(published_examples_cost_what_they_should),
        cmocka_unit_test(no_prefix_code_costs_less),
        cmocka_unit_test(limited_codes_cost_what_plain_package_merge_finds),
        cmocka_unit_test(a_heavier_or_earlier_symbol_never_has_the_longer_codeword),
        cmocka_unit_test(the_average_length_is_within_one_bit_of_the_entropy),
        cmocka_unit_test(powers_of_two_get_their_logarithms),
        cmocka_unit_test(ties_give_the_shallowest_tree),
        cmocka_unit_test(symbols_without_weight_get_no_codeword),
        cmocka_unit_test(fibonacci_weights_go_past_64_bits_and_obey_every_limit),
        cmocka_unit_test(scaling_weights_up_to_the_limit_changes_nothing),
        cmocka_unit_test(what_cannot_be_done_is_refused),
        cmocka_unit_test(a_million_symbols),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
