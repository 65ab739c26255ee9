/* Sorted streams there and back: every kernel set, sizes, memory and room. */
#include <stdlib.h>

#include "base/system.h"
#include "corpus/corpus.h"
#include "sorting/streams.h"

static guarded_region texts;

static uint64_t assert_round_trip(const hfl_kernels *kernels, const uint8_t *src, size_t size) {
    const sorted_stream stream = encode_sorted(kernels, src, size);
    const uint8_t *content = NULL;
    assert_int_equal(decode_sorted(kernels, stream, size, &content), HFL_OK);
    assert_true(memcmp(content, src, size) == 0);
    const size_t map_max = size * 17 / 4 + 32;
    assert_true(last_reserved <=
                map_max + (map_max >= HFL_HUGE_PAGE_SIZE ? 2 * (size_t)HFL_HUGE_PAGE_SIZE : 0));
    return kernels->hash(stream.bytes, stream.size);
}

static void assert_all_sets_agree(const uint8_t *src, size_t size) {
    const uint64_t expected = assert_round_trip(kernels_named("reference"), src, size);
    for (size_t i = 1; hfl_kernel_name(i) != NULL; i++) {
        const hfl_kernels *kernels = kernels_named(hfl_kernel_name(i));
        assert_true(kernels == NULL || assert_round_trip(kernels, src, size) == expected);
    }
}

static const uint8_t *text_of(size_t size, text_kind kind) {
    uint8_t *text = fenced(&texts, size);
    fill_text(text, size, kind);
    return text;
}

UNIT_TEST(hard_texts_of_many_sizes) {
    for (text_kind kind = 0; kind < TEXT_KINDS; kind++) {
        for (size_t size = 1; size < 40000; size += size < 300 ? 1 : size) {
            assert_all_sets_agree(text_of(size, kind), size);
        }
    }
}

/* Noise has a run for nearly every byte, so these sizes also pass the ends of a lane and of a round. */
UNIT_TEST(sizes_around_the_strides_lanes_and_rounds) {
    static const size_t middles[] = {2056, 2112, 2 * 2112, 16448, 17 * 2112};
    for (size_t i = 0; i < sizeof middles / sizeof *middles; i++) {
        for (size_t size = middles[i] - 16; size <= middles[i] + 16; size++) {
            assert_round_trip(kernels_named(NULL), text_of(size, TEXT_NOISE), size);
        }
    }
}

UNIT_TEST(real_files) {
    for (size_t index = 0; corpus_file_name(index) != NULL; index++) {
        corpus_file file;
        assert_true(corpus_load_slice(&file, corpus_file_name(index), 50000));
        assert_all_sets_agree(file.bytes, file.size);
        corpus_release(&file);
    }
}

/* The run puts the whole text in row 2^23, and the zigzag takes the most memory in both directions. */
UNIT_TEST(the_largest_size) {
    assert_round_trip(kernels_named(NULL), text_of(HFL_SORTING_SIZE_MAX, TEXT_RUN), HFL_SORTING_SIZE_MAX);
    assert_round_trip(kernels_named(NULL), text_of(HFL_SORTING_SIZE_MAX, TEXT_ZIGZAG), HFL_SORTING_SIZE_MAX);
}

UNIT_TEST(the_tale_is_smaller_than_with_bzip2) {
    corpus_file file;
    assert_true(corpus_load(&file, "tale.txt"));
    const bool generated = file.generated;
    const size_t size = encode_sorted(kernels_named(NULL), file.bytes, file.size).size;
    assert_round_trip(kernels_named(NULL), file.bytes, file.size);
    corpus_release(&file);
    if (generated) {
        skip();
    }
    assert_in_range(size, 1, 218000);
}

static size_t encoder_size(size_t content_max) {
    hfl_arena arena = {.content_max = content_max};
    hfl_sorting_encoder_in(&arena, NULL);
    return arena.used;
}

UNIT_TEST(the_encoder_takes_memory_in_proportion_to_its_content) {
    assert_in_range(encoder_size(0), 1, 50 << 20);
    assert_in_range(encoder_size(4096), 1, 32 << 10);
}

UNIT_TEST(an_encoder_serves_again_after_running_out_of_room) {
    enum {
        SIZE = 600
    };
    const uint8_t *text = text_of(SIZE, TEXT_TWO_LETTERS);
    const sorted_stream expected = encode_sorted(kernels_named(NULL), text, SIZE);
    hfl_arena arena = {.base = aligned_alloc(HFL_ALIGNMENT, 1 << 20), .content_max = 4096};
    const hfl_block_encoder blocks = hfl_block_encoder_in(&arena, kernels_named(NULL));
    hfl_sorting_encoder *encoder = hfl_sorting_encoder_in(&arena, &blocks);
    static guarded_region bulk;
    static guarded_region fields;
    const size_t fields_size = expected.size - expected.bulk_size;
    for (size_t lack = expected.size + 1; lack-- > 0;) {
        const size_t bulk_room = lack > expected.bulk_size ? expected.bulk_size : expected.bulk_size - lack;
        const size_t fields_room = lack > expected.bulk_size ? expected.size - lack : fields_size;
        hfl_sections_writer out = {hfl_writer_over(fenced(&bulk, bulk_room), bulk_room),
                                   hfl_writer_over(fenced(&fields, fields_room), fields_room)};
        hfl_sorting_encode(encoder, &out, text, SIZE);
        assert_int_equal(hfl_sections_overflowed(&out), lack > 0);
    }
    assert_memory_equal(fenced(&bulk, expected.bulk_size), expected.bytes, expected.bulk_size);
    assert_memory_equal(fenced(&fields, fields_size), expected.bytes + expected.bulk_size, fields_size);
    free(arena.base);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_texts_of_many_sizes),
        cmocka_unit_test(sizes_around_the_strides_lanes_and_rounds),
        cmocka_unit_test(real_files),
        cmocka_unit_test(the_largest_size),
        cmocka_unit_test(the_tale_is_smaller_than_with_bzip2),
        cmocka_unit_test(the_encoder_takes_memory_in_proportion_to_its_content),
        cmocka_unit_test(an_encoder_serves_again_after_running_out_of_room),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
