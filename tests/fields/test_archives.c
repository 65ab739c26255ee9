/* Fields through the public calls: when the planner takes them, and what they gain. */
#include "corpus/corpus.h"
#include "frame/harness.h"
#include "support/fields_texts.h"

enum {
    SIZE = 300 * 1024
};

static blob text_of(text_recipe recipe) {
    const blob text = blank(SIZE);
    make_text(text.bytes, text.size, &recipe);
    return text;
}

static hfl_options at_level(int level, const char *filter) {
    hfl_options options = with_threads(1);
    options.level = level;
    options.filter = filter;
    return options;
}

static void count_fields(void *opaque, const hfl_part *part) {
    *(size_t *)opaque += strcmp(part->model, "fields") == 0 ? (size_t)part->content_size : 0;
}

typedef struct {
    size_t size;
    size_t in_fields; /* bytes of the content */
} coded;

static coded round_trip(blob content, int level, const char *filter) {
    const blob archive = compressed(content, at_level(level, filter));
    blob back = blank(content.size);
    assert_int_equal(hfl_decompress(back.bytes, back.size, &back.size, archive.bytes, archive.size), HFL_OK);
    assert_same(back, content);
    coded result = {archive.size, 0};
    test_source data = {.data = archive};
    const hfl_source source = source_of(&data);
    assert_int_equal(hfl_survey(new_decoder(with_threads(1)), &source, count_fields, &result.in_fields),
                     HFL_OK);
    return result;
}

UNIT_TEST(level_3_takes_every_habit_and_level_2_none) {
    for (text_habit habit = 0; habit < TEXT_HABITS; habit++) {
        const blob text = text_of((text_recipe){habit, 1, 6, false, 0});
        const coded split = round_trip(text, 3, NULL);
        const coded fast = round_trip(text, 2, NULL);
        assert_int_equal(split.in_fields, SIZE);
        assert_int_equal(fast.in_fields, 0);
        assert_in_range(split.size, 1, fast.size * 4 / 5);
    }
}

UNIT_TEST(the_filter_forces_fields_at_any_level) {
    const blob text = slice(text_of((text_recipe){TEXT_CSV, 2, 4, false, 100}), 0, 20000);
    for (int level = HFL_LEVEL_MIN; level <= HFL_LEVEL_MAX; level++) {
        assert_int_equal(round_trip(text, level, "fields").in_fields, text.size);
    }
}

UNIT_TEST(other_separators_line_ends_and_a_few_oddities_cost_little) {
    const size_t clean = round_trip(text_of((text_recipe){TEXT_CSV, 3, 8, false, 0}), 3, NULL).size;
    const text_recipe others[] = {
        {TEXT_SEMICOLONS, 3, 8, false, 0}, {TEXT_CSV, 3, 8, true, 0}, {TEXT_CSV, 3, 8, false, 3000}};
    for (size_t i = 0; i < COUNT(others); i++) {
        assert_in_range(round_trip(text_of(others[i]), 3, NULL).size, 1, clean + clean / 20);
    }
}

UNIT_TEST(other_kinds_of_data_are_left_alone) {
    static const char *const kinds[] = {"prose", "dna", "float32", "records", "uniform"};
    for (size_t i = 0; i < COUNT(kinds); i++) {
        assert_int_equal(round_trip(generated(kinds[i], SIZE, 1), 3, NULL).in_fields, 0);
    }
}

UNIT_TEST(rows_that_repeat_from_far_back_are_left_to_matches) {
    const blob rows = text_of((text_recipe){TEXT_CSV, 0, 3, false, 0});
    const size_t once = round_trip(rows, 2, NULL).size;
    assert_in_range(round_trip(JOINED(rows, rows, rows, rows, rows, rows), 3, NULL).size, 1,
                    once + once / 10);
}

/* This log changes its kind of lines, so that one sample can promise fields far too much. */
UNIT_TEST(a_misleading_sample_does_not_decide) {
    const size_t size = 140000;
    corpus_file log;
    assert_true(corpus_load(&log, "kafka.log"));
    for (size_t at = 0; at + size <= log.size; at += log.size / 6) {
        const blob slice = {log.bytes + at, size};
        const size_t by_matches = round_trip(slice, 2, NULL).size;
        assert_in_range(round_trip(slice, 3, NULL).size, 1, by_matches + by_matches / 100);
    }
    corpus_release(&log);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(level_3_takes_every_habit_and_level_2_none),
        FRAME_TEST(the_filter_forces_fields_at_any_level),
        FRAME_TEST(other_separators_line_ends_and_a_few_oddities_cost_little),
        FRAME_TEST(other_kinds_of_data_are_left_alone),
        FRAME_TEST(rows_that_repeat_from_far_back_are_left_to_matches),
        FRAME_TEST(a_misleading_sample_does_not_decide),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
