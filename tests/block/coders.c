#include "coders.h"

#include <stdlib.h>
#include <string.h>

static const char *layout_under_test;

static int set_up(void **state) {
    static coders all;
    all.count = 0;
    for (size_t i = 0; hfl_kernel_name(i) != NULL; i++) {
        hfl_options options = HFL_OPTIONS_INIT;
        options.kernel = hfl_kernel_name(i);
        options.layout = layout_under_test;
        if (hfl_kernel_resolve(options.kernel, NULL) != HFL_OK) {
            print_message("%s: skipped, as this machine cannot run it\n", options.kernel);
            continue;
        }
        coder *set = &all.sets[all.count++];
        assert_int_equal(hfl_encoder_create(&set->encoder, &options), HFL_OK);
        assert_int_equal(hfl_decoder_create(&set->decoder, &options), HFL_OK);
    }
    const size_t capacity = hfl_block_bound(HFL_BLOCK_SIZE_MAX);
    all.source = guarded_map(capacity);
    all.coded = guarded_map(capacity);
    all.output = guarded_map(capacity);
    *state = &all;
    return 0;
}

static int tear_down(void **state) {
    coders *all = *state;
    for (size_t i = 0; i < all->count; i++) {
        hfl_encoder_free(all->sets[i].encoder);
        hfl_decoder_free(all->sets[i].decoder);
    }
    guarded_unmap(all->source);
    guarded_unmap(all->coded);
    guarded_unmap(all->output);
    return 0;
}

int run_with_each_layout(const struct CMUnitTest *tests, size_t count) {
    static const char *const layouts[] = {"lanes", "depths"};
    int failures = 0;
    for (size_t i = 0; i < sizeof layouts / sizeof *layouts; i++) {
        layout_under_test = layouts[i];
        failures += _cmocka_run_group_tests(layouts[i], tests, count, set_up, tear_down);
    }
    return failures;
}

static void assert_set_round_trips(const coders *all, const coder *set, guard_side side, const uint8_t *src,
                                   size_t size, const uint8_t *expected, size_t expected_size) {
    const uint8_t *source = guarded_copy(all->source, src, size, side);
    uint8_t *block = guarded_place(all->coded, expected_size, side);
    uint8_t *output = memset(guarded_place(all->output, size, side), 0xA5, size);
    size_t block_size = 0;
    assert_int_equal(hfl_block_encode(set->encoder, block, expected_size, &block_size, source, size), HFL_OK);
    assert_int_equal(block_size, expected_size);
    assert_memory_equal(block, expected, expected_size);
    assert_int_equal(hfl_block_decode(set->decoder, output, size, block, block_size), HFL_OK);
    assert_memory_equal(output, src, size);
}

size_t assert_round_trips(const coders *all, const uint8_t *src, size_t size) {
    uint8_t *expected = test_malloc(hfl_block_bound(size));
    size_t expected_size = 0;
    assert_int_equal(
        hfl_block_encode(all->sets[0].encoder, expected, hfl_block_bound(size), &expected_size, src, size),
        HFL_OK);
    for (size_t i = 0; i < all->count; i++) {
        assert_set_round_trips(all, &all->sets[i], GUARD_BEFORE, src, size, expected, expected_size);
        assert_set_round_trips(all, &all->sets[i], GUARD_AFTER, src, size, expected, expected_size);
    }
    test_free(expected);
    return expected_size;
}

hfl_status decode_with_all(const coders *all, uint8_t *dst, size_t dst_size, const uint8_t *block,
                           size_t block_size) {
    const uint8_t *guarded_block = guarded_copy(all->coded, block, block_size, GUARD_AFTER);
    const hfl_status verdict =
        hfl_block_decode(all->sets[0].decoder, dst, dst_size, guarded_block, block_size);
    for (size_t i = 1; i < all->count; i++) {
        uint8_t *output = guarded_place(all->output, dst_size, GUARD_AFTER);
        assert_int_equal(hfl_block_decode(all->sets[i].decoder, output, dst_size, guarded_block, block_size),
                         verdict);
        if (verdict == HFL_OK) {
            assert_memory_equal(output, dst, dst_size);
        }
    }
    return verdict;
}
