/* Bare blocks written out by hand from docs/format.md, sound and unsound. */
#include <string.h>

#include "coders.h"
#include "corpus/corpus.h"
#include "support/unit.h"

/* The example of the specification: "abacabad" with a 0, b 10, c 110, d 111, in two lanes. */
static const uint8_t example[] = {
    0x4C, 0x9C,             /* bulk */
    0x02,                   /* a Huffman block to the end of the stream */
    0x40, 0x00,             /* group 6 */
    0x21, 0x1E, 0x00, 0xA4, /* its lengths */
    0x0E, 0x04, 0x07, 0x00, /* 14 bits, stride 4, spans of 7 with no bits of their own */
    0x0B, 0x00,             /* the size of the fields */
};

enum {
    AT_LAST_BITS = 1,
    AT_HEAD = 2,
    AT_GROUPS = 3,
    AT_GROUP_HEAD = 5,
    AT_EXCESSES = 8,
    AT_BITS = 9,
    AT_STRIDE = 10,
    AT_SPAN = 11,
    AT_SPAN_WIDTH = 12,
    AT_FIELDS_SIZE = 13,
    EXAMPLE_CONTENT_SIZE = 8
};

static hfl_status decode_changed(const coders *all, size_t at, uint8_t value) {
    uint8_t block[sizeof example];
    uint8_t output[EXAMPLE_CONTENT_SIZE];
    memcpy(block, example, sizeof block);
    block[at] = value;
    const hfl_status status = decode_with_all(all, output, sizeof output, block, sizeof block);
    if (status == HFL_OK) {
        assert_memory_equal(output, "abacabad", sizeof output);
    }
    return status;
}

static void the_example_decodes(void **state) {
    assert_int_equal(decode_changed(*state, 0, example[0]), HFL_OK);
}

static void a_wrong_mark_changes_nothing(void **state) {
    for (uint8_t span = 0; span <= 14; span++) {
        assert_int_equal(decode_changed(*state, AT_SPAN, span), HFL_OK);
    }
}

static void each_rule_is_enforced(void **state) {
    const struct {
        size_t at;
        uint8_t value;
    } faults[] = {
        {AT_LAST_BITS, 0x9D},                                           /* padding that is not zero */
        {AT_GROUPS, 0x00},                                              /* no symbols */
        {AT_GROUP_HEAD, 0x20},                                          /* a length of 0 */
        {AT_GROUP_HEAD, 0x2A},                                          /* a length past 11 */
        {AT_GROUP_HEAD, 0x51},                                          /* too wide */
        {AT_EXCESSES, 0xE4},                                            /* an incomplete code */
        {AT_EXCESSES, 0x94},                                            /* too many codewords */
        {AT_BITS, 0x0F},                                                /* a bit left over */
        {AT_BITS, 0x41},                                                /* more than 8 bits a symbol */
        {AT_STRIDE, 0x00},     {AT_STRIDE, 0x09},      {AT_SPAN, 0x0F}, /* a mark past the end */
        {AT_SPAN_WIDTH, 24},   {AT_FIELDS_SIZE, 0xFF},
    };
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++) {
        assert_int_equal(decode_changed(*state, faults[i].at, faults[i].value), HFL_ERROR_CORRUPT);
    }
}

static void unused_types_are_from_a_newer_version(void **state) {
    for (unsigned type = 4; type < 128; type++) {
        assert_int_equal(decode_changed(*state, AT_HEAD, (uint8_t)type), HFL_ERROR_NEWER_VERSION);
    }
}

static void block_sizes_must_fill_the_stream(void **state) {
    uint8_t block[] = {'a', 'b', 0x80, 2, 0x01, 'c', 4, 0}; /* two stored bytes, then a run */
    uint8_t output[5];
    assert_int_equal(decode_with_all(*state, output, 5, block, sizeof block), HFL_OK);
    assert_memory_equal(output, "abccc", 5);
    assert_int_equal(decode_with_all(*state, output, 2, block, sizeof block), HFL_ERROR_CORRUPT);
    assert_int_equal(decode_with_all(*state, output, 1, block, sizeof block), HFL_ERROR_CORRUPT);
    block[3] = 0;
    assert_int_equal(decode_with_all(*state, output, 5, block, sizeof block), HFL_ERROR_CORRUPT);
}

static void damage_gets_one_verdict_from_every_set(void **state) {
    const coders *all = *state;
    uint8_t content[600];
    uint8_t block[sizeof content];
    uint8_t output[sizeof content];
    size_t size = 0;
    corpus_generate(content, sizeof content, "prose", 1);
    assert_int_equal(
        hfl_block_encode(all->sets[0].encoder, block, sizeof block, &size, content, sizeof content), HFL_OK);
    for (size_t cut = 0; cut < size; cut++) {
        assert_int_not_equal(decode_with_all(all, output, sizeof output, block, cut), HFL_OK);
    }
    size_t refused = 0;
    for (size_t bit = 0; bit < 8 * size; bit++) {
        block[bit / 8] ^= (uint8_t)(1U << bit % 8);
        refused += decode_with_all(all, output, sizeof output, block, size) != HFL_OK;
        block[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
    assert_in_range(refused, size, 8 * size - 1);
}

static void any_change_to_the_bulk_shows(void **state) {
    const coders *all = *state;
    uint8_t content[1100];
    uint8_t block[sizeof content];
    uint8_t output[sizeof content];
    size_t size = 0;
    corpus_generate(content, sizeof content, "geometric", 1);
    assert_int_equal(
        hfl_block_encode(all->sets[0].encoder, block, sizeof block, &size, content, sizeof content), HFL_OK);
    const size_t bulk_size = size - 2 - block[size - 2];
    for (size_t bit = 0; bit < 8 * bulk_size; bit++) {
        block[bit / 8] ^= (uint8_t)(1U << bit % 8);
        const hfl_status status =
            hfl_block_decode(all->sets[all->count - 1].decoder, output, sizeof output, block, size);
        assert_true(status != HFL_OK || memcmp(output, content, sizeof content) != 0);
        block[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_example_decodes),
        cmocka_unit_test(a_wrong_mark_changes_nothing),
        cmocka_unit_test(each_rule_is_enforced),
        cmocka_unit_test(unused_types_are_from_a_newer_version),
        cmocka_unit_test(block_sizes_must_fill_the_stream),
        cmocka_unit_test(damage_gets_one_verdict_from_every_set),
        cmocka_unit_test(any_change_to_the_bulk_shows),
    };
    return run_with_each_layout(tests, sizeof tests / sizeof *tests);
}
