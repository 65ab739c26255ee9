/* Options, as programs that were built against this release, an earlier one or a later one pass them. */
#include "frame/harness.h"
#include "support/guarded.h"

static hfl_status try_options(const hfl_options *options) {
    uint8_t archive[80];
    size_t size = 0;
    return hfl_compress(archive, sizeof archive, &size, "abc", 3, options);
}

UNIT_TEST(options_are_checked) {
    const hfl_allocator incomplete = {NULL, NULL, NULL};
    const struct {
        hfl_options options;
        hfl_status verdict;
    } cases[] = {
        {{.struct_size = 0}, HFL_OK},
        {{.struct_size = sizeof(hfl_options) - 1}, HFL_ERROR_ARGUMENT},
        {{.level = -1}, HFL_ERROR_ARGUMENT},
        {{.level = 12}, HFL_ERROR_ARGUMENT},
        {{.threads = UINT32_MAX}, HFL_OK},
        {{.kernel = "abacus"}, HFL_ERROR_KERNEL_UNKNOWN},
        {{.filter = "coffee"}, HFL_ERROR_FILTER_UNKNOWN},
        {{.allocator = &incomplete}, HFL_ERROR_ARGUMENT},
        {{.layout = "auto"}, HFL_OK},
        {{.layout = "lanes"}, HFL_OK},
        {{.layout = "depths"}, HFL_OK},
        {{.layout = "depth"}, HFL_ERROR_ARGUMENT},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_int_equal(try_options(&cases[i].options), cases[i].verdict);
    }
}

UNIT_TEST(options_that_start_as_zeros_are_obeyed) {
    const blob content = generated("log", 3 * HFL_CHUNK_SIZE_MIN, 12);
    hfl_options proper = HFL_OPTIONS_INIT;
    proper.level = 3;
    proper.chunk_size = HFL_CHUNK_SIZE_MIN;
    const blob archive = compressed(content, (hfl_options){.level = 3, .chunk_size = HFL_CHUNK_SIZE_MIN});
    assert_same(archive, compressed(content, proper));
    assert_true(record_start(archive, 3) < archive.size);
}

UNIT_TEST(every_call_sees_the_newest_fields) {
    const hfl_options invalid = {.layout = "other"};
    hfl_status (*const by_pointer)(hfl_decoder **, const hfl_options *) = hfl_decoder_create;
    hfl_encoder *encoder = NULL;
    hfl_decoder *decoder = NULL;
    uint64_t counts[256];
    assert_int_equal(hfl_encoder_create(&encoder, &invalid), HFL_ERROR_ARGUMENT);
    assert_int_equal(by_pointer(&decoder, &invalid), HFL_ERROR_ARGUMENT);
    assert_int_equal(hfl_histogram(counts, "abc", 3, &invalid), HFL_ERROR_ARGUMENT);
    assert_int_equal(hfl_encoder_size(&invalid), 0);
    assert_int_equal(hfl_decoder_size(&invalid), 0);
    assert_int_equal(hfl_compress_bound_with(3, &invalid), 0);
}

UNIT_TEST(a_later_release_may_add_fields_that_ask_for_nothing) {
    struct {
        hfl_options known;
        uint64_t added;
    } later = {{.struct_size = sizeof later}, 0};
    assert_int_equal(try_options(&later.known), HFL_OK);
    later.added = 1;
    assert_int_equal(try_options(&later.known), HFL_ERROR_ARGUMENT);
}

UNIT_TEST(a_size_that_was_never_set_is_not_followed) {
    hfl_options *options = (hfl_options *)blank(MIB).bytes;
    options->struct_size = MIB;
    assert_int_equal(try_options(options), HFL_ERROR_ARGUMENT);
}

/* Programs that were built against earlier releases call the exported function. */
#undef hfl_compress

UNIT_TEST(nothing_is_read_beyond_the_options_of_an_earlier_release) {
    const size_t size_1_0 = offsetof(hfl_options, chunk_size);
    const size_t size_1_1 = offsetof(hfl_options, layout);
    const struct {
        size_t real;
        size_t stated;
    } sizes[] = {{size_1_0, 0}, {size_1_0, size_1_0}, {size_1_1, 0}, {size_1_1, size_1_1}};
    const guarded_region region = guarded_map(sizeof(hfl_options));
    for (size_t i = 0; i < COUNT(sizes); i++) {
        const hfl_options options = {.struct_size = sizes[i].stated, .filter = "coffee"};
        const void *old = guarded_copy(region, (const uint8_t *)&options, sizes[i].real, GUARD_AFTER);
        size_t size = 0;
        assert_int_equal(hfl_compress(NULL, 0, &size, NULL, 0, old), HFL_ERROR_FILTER_UNKNOWN);
    }
    guarded_unmap(region);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(options_are_checked),
        FRAME_TEST(options_that_start_as_zeros_are_obeyed),
        FRAME_TEST(every_call_sees_the_newest_fields),
        FRAME_TEST(a_later_release_may_add_fields_that_ask_for_nothing),
        FRAME_TEST(a_size_that_was_never_set_is_not_followed),
        FRAME_TEST(nothing_is_read_beyond_the_options_of_an_earlier_release),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
