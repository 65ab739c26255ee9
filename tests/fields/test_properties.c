/* Any text comes back exactly from the transform alone, whether or not it is well formed. */

#include "corpus/random.h"
#include "support/fields_parts.h"
#include "support/fields_texts.h"
#include "support/guarded.h"
#include "support/unit.h"

enum {
    SEEDS = 40,
    SMALL_SIZE = 24 * 1024
};

static uint8_t text[PARTS_CONTENT_MAX];
static guarded_region input;
static guarded_region output;

/* Returns the size of the streams and the extra bits, which is that of the text if it stayed plain. */
static size_t check_with_scarcity(size_t size, size_t scarcity) {
    const hfl_kernels *kernels;
    assert_int_equal(hfl_kernels_select(NULL, &kernels), HFL_OK);
    fields_parts parts;
    assert_true(split_fields(&parts, 0, kernels,
                             guarded_copy(input, text, size, size % 2 == 0 ? GUARD_AFTER : GUARD_BEFORE),
                             size, scarcity));
    uint8_t *back = guarded_place(output, size, GUARD_AFTER);
    assert_int_equal(read_fields(&parts, kernels, back, size), HFL_OK);
    assert_true(memcmp(back, text, size) == 0);
    return parts.bulk_size;
}

static size_t check_round_trip(size_t size) {
    return check_with_scarcity(size, 0);
}

UNIT_TEST(text_comes_back_wherever_memory_runs_out) {
    for (text_habit habit = 0; habit < TEXT_HABITS; habit++) {
        make_text(text, SMALL_SIZE, &(text_recipe){habit, 1, 8, false, 200});
        for (size_t scarcity = 0; scarcity < SCARCITY_MAX * 7 / 8; scarcity++) {
            check_with_scarcity(SMALL_SIZE, scarcity);
        }
    }
}

UNIT_TEST(every_habit_comes_back_however_odd) {
    for (uint64_t seed = 0; seed < (uint64_t)SEEDS * TEXT_HABITS; seed++) {
        corpus_random random = {seed};
        const size_t size = 1 + corpus_random_below(&random, SMALL_SIZE);
        const size_t columns = 1 + corpus_random_below(&random, 12);
        const size_t oddness = (size_t)1 << corpus_random_below(&random, 10);
        make_text(text, size,
                  &(text_recipe){(text_habit)(seed % TEXT_HABITS), seed, columns, seed % 3 == 0, oddness});
        check_round_trip(size);
    }
}

UNIT_TEST(every_habit_is_split_wherever_it_is_cut) {
    for (text_habit habit = 0; habit < TEXT_HABITS; habit++) {
        for (size_t cut = 0; cut < 200; cut += 7) {
            make_text(text, SMALL_SIZE, &(text_recipe){habit, 1, 5, cut % 2 == 0, 0});
            memmove(text, text + cut, SMALL_SIZE - cut);
            /* Bases and qualities stay as they are. */
            const size_t most = habit == TEXT_FASTQ ? SMALL_SIZE * 3 / 4 : SMALL_SIZE / 3;
            assert_in_range(check_round_trip(SMALL_SIZE - 3 * cut), 1, most);
        }
    }
}

UNIT_TEST(short_texts_come_back) {
    make_text(text, SMALL_SIZE, &(text_recipe){TEXT_CSV, 0, 3, false, 0});
    for (size_t size = 1; size < 600; size++) {
        check_round_trip(size);
    }
}

UNIT_TEST(several_kinds_and_noise_between_them_come_back) {
    corpus_random random = {1};
    size_t size = 0;
    for (text_habit habit = 0; habit < TEXT_HABITS; habit++) {
        const size_t part = corpus_random_below(&random, 400000);
        make_text(text + size, part, &(text_recipe){habit, habit, 6, false, 1000});
        size += part;
        for (size_t noise = corpus_random_below(&random, 3000); noise > 0; noise--) {
            text[size++] = (uint8_t)(habit % 2 * corpus_random_next(&random));
        }
    }
    assert_in_range(check_round_trip(size), 1, size / 2);
}

UNIT_TEST(more_columns_than_a_table_may_have_come_back) {
    static const size_t widths[] = {254, 255, 256, 1023, 1024, 1025};
    for (size_t i = 0; i < sizeof widths / sizeof *widths; i++) {
        for (size_t size = 20000; size < 400000; size *= 4) {
            make_text(text, size,
                      &(text_recipe){i % 2 == 0 ? TEXT_CSV : TEXT_JSON_LINES, i, widths[i], false, 0});
            check_round_trip(size);
        }
    }
}

/* Repeats a line, with random letters for its question marks and random digits for its hashes. */
static void repeat_line(const char *line, size_t size) {
    corpus_random random = {size};
    for (size_t i = 0, length = strlen(line); i < size; i++) {
        const char shown = line[i % length];
        text[i] = (uint8_t)(shown == '?'   ? 'a' + corpus_random_below(&random, 26)
                            : shown == '#' ? '0' + corpus_random_below(&random, 10)
                                           : (size_t)shown);
    }
}

UNIT_TEST(more_records_values_and_templates_than_a_table_may_have_come_back) {
    static const char *const lines[] = {"#\n",
                                        ",,\n",
                                        "#,#,#,#,#,#,#,#\n",
                                        "???? # ????\n",
                                        "{\"?\":[#,#,#,#,#,#,#,#,#]}",
                                        "{\"????\":#}\n",
                                        "#.#.#.#.#.#.#.#.#.#.#.#.#.#.#.#.#.#\n",
                                        "\"#\",\"?,#\n"};
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++) {
        repeat_line(lines[i], 1200000);
        check_round_trip(1200000);
        check_round_trip(5000);
    }
}

UNIT_TEST(more_text_than_a_table_may_have_comes_back) {
    make_text(text, PARTS_CONTENT_MAX, &(text_recipe){TEXT_FASTQ, 0, 1, false, 0});
    assert_in_range(check_round_trip(PARTS_CONTENT_MAX), 1, PARTS_CONTENT_MAX / 10 * 9);
}

int main(void) {
    input = guarded_map(PARTS_CONTENT_MAX);
    output = guarded_map(PARTS_CONTENT_MAX);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_comes_back_wherever_memory_runs_out),
        cmocka_unit_test(every_habit_comes_back_however_odd),
        cmocka_unit_test(every_habit_is_split_wherever_it_is_cut),
        cmocka_unit_test(short_texts_come_back),
        cmocka_unit_test(several_kinds_and_noise_between_them_come_back),
        cmocka_unit_test(more_columns_than_a_table_may_have_come_back),
        cmocka_unit_test(more_records_values_and_templates_than_a_table_may_have_come_back),
        cmocka_unit_test(more_text_than_a_table_may_have_comes_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
