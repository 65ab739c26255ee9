/* Coders that are laid out for little content, and calls of every size. */
#include "block/format.h"
#include "frame/harness.h"
#include "model/matches/matches.h"
#include "support/guarded.h"

enum {
    SMALL = 4096
};

typedef struct {
    blob bulk;
    blob fields;
} sections;

static const hfl_kernels *default_kernels(void) {
    const hfl_kernels *kernels = NULL;
    assert_int_equal(hfl_kernels_select(NULL, &kernels), HFL_OK);
    return kernels;
}

static size_t encoder_size(int level, size_t content_max) {
    hfl_arena arena = {.content_max = content_max};
    hfl_matches_encoder_in(&arena, NULL, level);
    return arena.used;
}

static size_t decoder_size(size_t content_max) {
    hfl_arena arena = {.content_max = content_max};
    hfl_matches_decoder_in(&arena, NULL);
    return arena.used;
}

/* In this and in `decode`, the memory of the match coder ends at a guard page. */
static sections encode(blob content, int level, int own_level, size_t content_max) {
    hfl_arena arena = {0};
    hfl_block_encoder_in(&arena, default_kernels());
    const size_t size = arena.used + encoder_size(own_level, content_max);
    const guarded_region memory = guarded_map(size);
    arena = (hfl_arena){.base = guarded_place(memory, size, GUARD_AFTER)};
    const hfl_block_encoder blocks = hfl_block_encoder_in(&arena, default_kernels());
    arena.content_max = content_max;
    const sections room = {blank(2 * content.size), blank(content.size / 8 + 1024)};
    hfl_sections_writer out = {hfl_writer_over(room.bulk.bytes, room.bulk.size),
                               hfl_writer_over(room.fields.bytes, room.fields.size)};
    hfl_matches_encode(hfl_matches_encoder_in(&arena, &blocks, own_level), &out, content.bytes, content.size,
                       level);
    guarded_unmap(memory);
    assert_false(hfl_sections_overflowed(&out));
    return (sections){slice(room.bulk, 0, (size_t)(out.bulk.at - room.bulk.bytes)),
                      slice(room.fields, 0, (size_t)(out.fields.at - room.fields.bytes))};
}

static hfl_status decode(sections coded, blob room, size_t content_max) {
    hfl_arena arena = {0};
    hfl_block_decoder_in(&arena, default_kernels());
    const size_t size = arena.used + decoder_size(content_max);
    const guarded_region memory = guarded_map(size);
    arena = (hfl_arena){.base = guarded_place(memory, size, GUARD_AFTER)};
    const hfl_block_decoder blocks = hfl_block_decoder_in(&arena, default_kernels());
    arena.content_max = content_max;
    hfl_sections_reader in = {hfl_reader_over(coded.bulk.bytes, coded.bulk.size),
                              hfl_reader_over(coded.fields.bytes, coded.fields.size),
                              coded.bulk.bytes + coded.bulk.size};
    const hfl_status status =
        hfl_matches_decode(hfl_matches_decoder_in(&arena, &blocks), &in, room.bytes, room.size);
    guarded_unmap(memory);
    return status;
}

static void assert_restores(sections coded, blob content, size_t content_max) {
    const blob room = blank(content.size);
    assert_int_equal(decode(coded, room, content_max), HFL_OK);
    assert_same(room, content);
}

UNIT_TEST(memory_follows_the_content) {
    for (int level = HFL_MATCH_LEVEL_MIN; level <= HFL_MATCH_LEVEL_MAX; level++) {
        assert_in_range(encoder_size(level, SMALL), 1, 150 * 1024);
        assert_in_range(encoder_size(level, 0), 1, 6 * MIB);
    }
    assert_in_range(decoder_size(SMALL), 1, 40 * 1024);
}

UNIT_TEST(the_output_does_not_depend_on_what_the_encoder_was_laid_out_for) {
    static const size_t sizes[] = {1, 40, 700, SMALL, SMALL + 1, 70000};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        const blob content = generated(i % 2 == 0 ? "records" : "log", sizes[i], i);
        for (int level = HFL_MATCH_LEVEL_MIN; level <= HFL_MATCH_LEVEL_MAX; level++) {
            const sections fitted = encode(content, level, level, content.size);
            const sections roomy =
                encode(content, level, HFL_MATCH_LEVEL_MAX + 1, level % 2 == 0 ? 0 : content.size);
            assert_same(fitted.bulk, roomy.bulk);
            assert_same(fitted.fields, roomy.fields);
            assert_restores(fitted, content, content.size);
        }
    }
}

UNIT_TEST(every_level_takes_the_largest_content) {
    const blob text = generated("log", 20000, 1);
    const blob gap = blank(HFL_MATCHES_SIZE_MAX - 2 * text.size);
    memset(gap.bytes, 0, gap.size);
    const blob content = JOINED(text, gap, text);
    for (int level = HFL_MATCH_LEVEL_MIN; level <= HFL_MATCH_LEVEL_MAX; level++) {
        const sections coded = encode(content, level, level, 0);
        assert_restores(coded, content, 0);
        /* The second text is found across the gap. */
        assert_in_range(coded.bulk.size, 1, encode(text, level, level, 0).bulk.size * 3 / 2);
    }
}

/* Each stream is a run block, after a size of two bytes. The last may have a type of the future. */
UNIT_TEST(streams_too_long_for_the_content_get_one_verdict_from_a_decoder_of_any_size) {
    static const size_t stream_sizes[] = {SMALL / 2, SMALL / 2 + 1, SMALL, SMALL + 1, 4 * SMALL - 1};
    for (size_t i = 0; i < 2 * COUNT(stream_sizes); i++) {
        sections coded = {blank(0), blank(0)};
        for (size_t stream = 0; stream <= HFL_SEQUENCE_STREAMS; stream++) {
            const size_t size = stream_sizes[i / 2];
            const bool future = stream == HFL_SEQUENCE_STREAMS && i % 2 == 1;
            uint8_t fields[] = {(uint8_t)(size | 0x80), (uint8_t)(size >> 7),
                                future ? HFL_BLOCK_TYPE_MASK : HFL_BLOCK_RUN, 0xFF};
            coded.fields = JOINED(coded.fields, ((blob){fields, sizeof fields}));
        }
        const hfl_status verdict = i == 1 ? HFL_ERROR_NEWER_VERSION : HFL_ERROR_CORRUPT;
        assert_int_equal(decode(coded, blank(SMALL), 0), verdict);
        assert_int_equal(decode(coded, blank(SMALL), SMALL), verdict);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(memory_follows_the_content),
        FRAME_TEST(the_output_does_not_depend_on_what_the_encoder_was_laid_out_for),
        FRAME_TEST(every_level_takes_the_largest_content),
        FRAME_TEST(streams_too_long_for_the_content_get_one_verdict_from_a_decoder_of_any_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
