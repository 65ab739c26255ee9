#include "corpus/corpus.h"
#include "support/unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    LINE_BYTES = 1024,
    FIBONACCI_ROUND = 121392
};

static void count_generated(size_t counts[256], const char *kind, size_t size) {
    uint8_t *bytes = test_malloc(size);
    assert_true(corpus_generate(bytes, size, kind, 3));
    memset(counts, 0, 256 * sizeof *counts);
    for (size_t i = 0; i < size; i++) {
        counts[bytes[i]]++;
    }
    test_free(bytes);
}

static FILE *open_table(const char *path) {
    char header[LINE_BYTES];
    FILE *table = fopen(path, "r");
    assert_non_null(table);
    assert_non_null(fgets(header, sizeof header, table));
    return table;
}

/* Leaves the first column in `line`, and gives the number in the second. */
static bool read_row(FILE *table, char line[LINE_BYTES], size_t *number) {
    char *tab = fgets(line, LINE_BYTES, table) != NULL ? strchr(line, '\t') : NULL;
    if (tab == NULL) {
        assert_int_equal(fclose(table), 0);
        return false;
    }
    *tab = '\0';
    *number = strtoul(tab + 1, NULL, 10);
    return true;
}

UNIT_TEST(tale_counts_are_those_of_the_table) {
    size_t counts[256];
    count_generated(counts, "tale-counts", CORPUS_KIND_SIZE);
    FILE *table = open_table(CORPUS_DIR "/tale-frequencies.tsv");
    char field[LINE_BYTES];
    size_t total = 0;
    for (size_t count = 0; read_row(table, field, &count); total += count) {
        const int symbol = strcmp(field, "\\n") == 0 ? '\n' : field[field[0] == '"'];
        assert_int_equal(counts[symbol], count);
    }
    assert_int_equal(total, CORPUS_KIND_SIZE);
}

UNIT_TEST(fibonacci_counts_are_exact) {
    size_t counts[256];
    count_generated(counts, "fibonacci", FIBONACCI_ROUND);
    assert_int_equal(counts[24], 0);
    assert_int_equal(counts[23], 1);
    for (size_t symbol = 0; symbol < 23; symbol++) {
        assert_int_equal(counts[symbol], counts[symbol + 1] + counts[symbol + 2]);
    }
}

UNIT_TEST(geometric_counts_fall_by_a_quarter) {
    size_t counts[256];
    count_generated(counts, "geometric", 400000);
    for (size_t symbol = 0; symbol < 8; symbol++) {
        assert_in_range(100 * counts[symbol + 1] / counts[symbol], 72, 77);
    }
}

UNIT_TEST(uniform_counts_are_level) {
    size_t counts[256];
    count_generated(counts, "uniform", 256000);
    for (size_t symbol = 0; symbol < 256; symbol++) {
        assert_in_range(counts[symbol], 850, 1150);
    }
}

/* test_free checks the bytes on both sides of the buffer. */
UNIT_TEST(every_kind_fills_exactly_its_buffer) {
    for (size_t i = 0; corpus_kind_name(i) != NULL; i++) {
        assert_true(corpus_generate(NULL, 0, corpus_kind_name(i), 1));
        for (size_t size = 1; size < 100; size++) {
            uint8_t *first = test_calloc(1, size);
            uint8_t *second = test_malloc(size);
            assert_true(corpus_generate(first, size, corpus_kind_name(i), size));
            assert_true(corpus_generate(second, size, corpus_kind_name(i), size));
            assert_memory_equal(first, second, size);
            test_free(first);
            test_free(second);
        }
    }
}

UNIT_TEST(the_seed_matters) {
    uint8_t first[1000];
    uint8_t second[1000];
    for (size_t i = 0; corpus_kind_name(i) != NULL; i++) {
        assert_true(corpus_generate(first, sizeof first, corpus_kind_name(i), 1));
        assert_true(corpus_generate(second, sizeof second, corpus_kind_name(i), 2));
        assert_memory_not_equal(first, second, sizeof first);
    }
}

UNIT_TEST(every_file_of_the_manifest_has_a_stand_in_of_its_size) {
    assert_int_equal(setenv("HUFFLANE_CORPUS", "/dev/null", 1), 0);
    FILE *table = open_table(CORPUS_DIR "/MANIFEST.tsv");
    char name[LINE_BYTES];
    size_t small = 0;
    size_t wide = 0;
    size_t records = 0;
    for (size_t size = 0; read_row(table, name, &size);) {
        corpus_file file;
        assert_string_equal(corpus_file_name(small) != NULL  ? corpus_file_name(small++)
                            : corpus_wide_name(wide) != NULL ? corpus_wide_name(wide++)
                                                             : corpus_record_name(records++),
                            name);
        assert_true(corpus_load(&file, name));
        assert_true(file.generated);
        assert_int_equal(file.size, size);
        corpus_release(&file);
    }
    assert_null(corpus_record_name(records));
}

UNIT_TEST(a_slice_is_part_of_the_real_file_or_all_of_it) {
    corpus_file whole;
    corpus_file slice;
    assert_true(corpus_load_slice(&whole, "points.las", 1 << 20));
    assert_true(corpus_load_slice(&slice, "points.las", 1000));
    assert_int_equal(whole.size, 763642);
    assert_int_equal(slice.size, 1000);
    if (!whole.generated) {
        assert_memory_equal(slice.bytes, whole.bytes + 380928, slice.size);
    }
    corpus_release(&whole);
    corpus_release(&slice);
}

/* Whether a fireworks.jpeg of `size` zeros is taken for the real one. */
static bool is_taken_as_real(off_t size) {
    char folder[] = "corpus-XXXXXX";
    char path[LINE_BYTES];
    assert_non_null(mkdtemp(folder));
    assert_int_equal(setenv("HUFFLANE_CORPUS", folder, 1), 0);
    (void)snprintf(path, sizeof path, "%s/fireworks.jpeg", folder);
    FILE *stream = fopen(path, "w");
    assert_non_null(stream);
    assert_int_equal(fclose(stream) | truncate(path, size), 0);

    corpus_file file;
    assert_true(corpus_load(&file, "fireworks.jpeg"));
    const bool real = !file.generated;
    assert_int_equal(memcmp(file.bytes, file.bytes + 1, file.size - 1) == 0, real);
    corpus_release(&file);
    assert_int_equal(unlink(path) | rmdir(folder), 0);
    return real;
}

UNIT_TEST(a_real_file_must_have_the_size_of_the_manifest) {
    assert_true(is_taken_as_real(123093));
    assert_false(is_taken_as_real(123092));
    assert_false(is_taken_as_real(123094));
}

UNIT_TEST(unknown_names_are_refused) {
    corpus_file file;
    uint8_t byte = 0;
    assert_false(corpus_load(&file, "tale"));
    assert_false(corpus_generate(&byte, 1, "tale.txt", 1));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tale_counts_are_those_of_the_table),
        cmocka_unit_test(fibonacci_counts_are_exact),
        cmocka_unit_test(geometric_counts_fall_by_a_quarter),
        cmocka_unit_test(uniform_counts_are_level),
        cmocka_unit_test(every_kind_fills_exactly_its_buffer),
        cmocka_unit_test(the_seed_matters),
        cmocka_unit_test(a_slice_is_part_of_the_real_file_or_all_of_it),
        cmocka_unit_test(every_file_of_the_manifest_has_a_stand_in_of_its_size),
        cmocka_unit_test(a_real_file_must_have_the_size_of_the_manifest),
        cmocka_unit_test(unknown_names_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
