/* The suffix sorter, against the definition and against libdivsufsort. */
#include <limits.h>
#include <pthread.h>

#include "corpus/corpus.h"
#include "model/sorting/suffixes.h"
#include "sorting/streams.h"

#ifdef HAVE_DIVSUFSORT
#include <divsufsort.h>
#endif

static guarded_region texts;
static guarded_region answers;

static const uint32_t *sorted(const uint8_t *text, size_t size) {
    static guarded_region output;
    static guarded_region scratch;
    uint32_t *suffixes = (uint32_t *)fenced(&output, size * sizeof *suffixes);
    hfl_sort_suffixes(suffixes, text, size, fenced(&scratch, hfl_round_up(hfl_suffix_scratch_size(size), 8)));
    return suffixes;
}

/* Suffixes are in order if each has a smaller first byte than the next, or the same byte and a smaller rest.
 */
static void assert_sorts(const uint8_t *text, size_t size) {
    const uint32_t *suffixes = sorted(text, size);
    uint32_t *rows = (uint32_t *)fenced(&answers, (size + 1) * sizeof *rows);
    memset(rows, 0, (size + 1) * sizeof *rows);
    for (uint32_t i = 0; i < size; i++) {
        const uint32_t position = hfl_suffix_position(suffixes[i]);
        assert_true(position < size && rows[position] == 0 &&
                    hfl_byte_before(suffixes[i]) == (position > 0 ? text[position - 1] : 0));
        rows[position] = i + 1;
    }
    for (size_t i = 1; i < size; i++) {
        const uint32_t a = hfl_suffix_position(suffixes[i - 1]);
        const uint32_t b = hfl_suffix_position(suffixes[i]);
        assert_true(text[a] < text[b] || (text[a] == text[b] && rows[a + 1] < rows[b + 1]));
    }
}

UNIT_TEST(sorts_every_short_text_of_three_letters) {
    for (size_t size = 1, total = 3; size <= 10; size++, total *= 3) {
        uint8_t *text = fenced(&texts, size);
        for (size_t number = 0; number < total; number++) {
            for (size_t i = 0, rest = number; i < size; i++, rest /= 3) {
                text[i] = (uint8_t)(rest % 3 * UINT8_MAX / 2);
            }
            assert_sorts(text, size);
        }
    }
}

UNIT_TEST(sorts_hard_texts_of_many_sizes) {
    for (text_kind kind = 0; kind < TEXT_KINDS; kind++) {
        for (size_t size = 1; size < 100000; size += size < 400 ? 1 : size / 2) {
            uint8_t *text = fenced(&texts, size);
            fill_text(text, size, kind);
            assert_sorts(text, size);
        }
    }
}

UNIT_TEST(sorts_texts_whose_names_fit_bytes) {
    static const text_kind kinds[] = {TEXT_PERIOD, TEXT_FIBONACCI, TEXT_THUE_MORSE, TEXT_TWO_LETTERS};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        const size_t size = 700000;
        uint8_t *text = fenced(&texts, size);
        fill_text(text, size, kinds[i]);
        assert_sorts(text, size);
    }
}

static void *sort_largest(void *text) {
    sorted(text, HFL_SUFFIX_POSITIONS);
    return NULL;
}

/* Each level of the ruler sequence is the same sequence at half the length, so no text has more levels. The
 * stack leaves half of 64 KiB to the callers, and a sort that outgrows it crashes the test. */
UNIT_TEST(the_deepest_recursion_fits_a_small_stack) {
#if defined(HFL_SANITIZED) || !defined(__OPTIMIZE__)
    skip(); /* such builds have much larger frames */
#endif
    uint8_t *text = fenced(&texts, HFL_SUFFIX_POSITIONS);
    for (uint32_t i = 0; i < HFL_SUFFIX_POSITIONS; i++) {
        text[i] = (uint8_t)__builtin_ctz(i + 1);
    }
    pthread_attr_t attributes;
    pthread_t thread;
    assert_int_equal(pthread_attr_init(&attributes), 0);
    assert_int_equal(pthread_attr_setstacksize(&attributes, hfl_max(32 * 1024, PTHREAD_STACK_MIN)), 0);
    assert_int_equal(pthread_create(&thread, &attributes, sort_largest, text), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    pthread_attr_destroy(&attributes);
}

#ifdef HAVE_DIVSUFSORT
UNIT_TEST(agrees_with_libdivsufsort_on_real_files) {
    for (size_t index = 0; corpus_file_name(index) != NULL; index++) {
        corpus_file file;
        assert_true(corpus_load_slice(&file, corpus_file_name(index), 200000));
        saidx_t *expected = (saidx_t *)fenced(&answers, file.size * sizeof *expected);
        assert_int_equal(divsufsort(file.bytes, expected, (saidx_t)file.size), 0);
        const uint32_t *suffixes = sorted(file.bytes, file.size);
        for (size_t i = 0; i < file.size; i++) {
            assert_int_equal(hfl_suffix_position(suffixes[i]), expected[i]);
        }
        corpus_release(&file);
    }
}
#else
UNIT_TEST(agrees_with_libdivsufsort_on_real_files) {
    skip();
}
#endif

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sorts_every_short_text_of_three_letters),
        cmocka_unit_test(sorts_hard_texts_of_many_sizes),
        cmocka_unit_test(sorts_texts_whose_names_fit_bytes),
        cmocka_unit_test(the_deepest_recursion_fits_a_small_stack),
        cmocka_unit_test(agrees_with_libdivsufsort_on_real_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
