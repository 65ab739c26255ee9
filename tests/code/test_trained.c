/* Trained codes: records, the saved form, and sharing between threads. */
#include <pthread.h>
#include <string.h>

#include "base/bytes.h"
#include "code/scarce.h"
#include "corpus/corpus.h"
#include "corpus/random.h"
#include "hufflane.h"
#include "kernels/kernels.h"
#include "support/guarded.h"
#include "support/unit.h"

enum {
    RECORD_MAX = 4096,
    CODED_MAX = 2 * RECORD_MAX,
    THREADS = 4
};

static corpus_file urls;
static hfl_trained_code *trained;
static guarded_region input;
static guarded_region output;

static int set_up(void **state) {
    (void)state;
    input = guarded_map(CODED_MAX);
    output = guarded_map(CODED_MAX);
    return !corpus_load(&urls, "urls.txt") ||
           hfl_trained_create(&trained, urls.bytes, urls.size / 10, NULL) != HFL_OK;
}

static int tear_down(void **state) {
    (void)state;
    hfl_trained_free(trained);
    corpus_release(&urls);
    guarded_unmap(input);
    guarded_unmap(output);
    return 0;
}

/* Encodes each line with one code and decodes it with another. The total coded size, or 0 on any failure. */
static size_t code_lines(const hfl_trained_code *encoder, const hfl_trained_code *decoder) {
    size_t total = 0;
    for (size_t at = 0, size; at < urls.size; at += size) {
        const uint8_t *line = urls.bytes + at;
        const uint8_t *end = memchr(line, '\n', urls.size - at);
        size = end != NULL ? (size_t)(end - line) + 1 : urls.size - at;
        uint8_t coded[CODED_MAX];
        uint8_t decoded[RECORD_MAX];
        size_t coded_size;
        size_t decoded_size;
        if (hfl_trained_encode(encoder, coded, sizeof coded, &coded_size, line, size) != HFL_OK ||
            hfl_trained_decode(decoder, decoded, sizeof decoded, &decoded_size, coded, coded_size) !=
                HFL_OK ||
            decoded_size != size || memcmp(decoded, line, size) != 0) {
            return 0;
        }
        total += coded_size;
    }
    return total;
}

UNIT_TEST(urls_shrink_line_by_line) {
    assert_in_range(code_lines(trained, trained), 1, urls.size / 100 * (urls.generated ? 80 : 72));
}

typedef hfl_status coder(const hfl_trained_code *, void *, size_t, size_t *, const void *, size_t);

/* Every smaller capacity fails, and those from the exact one on give `expected`. */
static void assert_at_every_capacity(coder *run, const hfl_trained_code *code, const uint8_t *src,
                                     size_t size, const uint8_t *expected, size_t expected_size) {
    for (size_t capacity = 0; capacity < expected_size + 10; capacity++) {
        const guard_side side = (capacity + size) % 4 == 0 ? GUARD_BEFORE : GUARD_AFTER;
        uint8_t *dst = guarded_place(output, capacity, side);
        size_t dst_size = 1;
        const hfl_status status =
            run(code, dst, capacity, &dst_size, guarded_copy(input, src, size, side), size);
        assert_int_equal(status, capacity < expected_size ? HFL_ERROR_DST_TOO_SMALL : HFL_OK);
        assert_int_equal(dst_size, status == HFL_OK ? expected_size : 0);
        assert_memory_equal(dst, expected, dst_size);
    }
}

static void assert_round_trips(const hfl_trained_code *code, const uint8_t *bytes) {
    for (size_t size = 0; size <= 300; size += size < 80 ? 1 : 11) {
        uint8_t coded[CODED_MAX];
        size_t coded_size;
        assert_int_equal(hfl_trained_encode(code, coded, hfl_trained_bound(size), &coded_size, bytes, size),
                         HFL_OK);
        assert_at_every_capacity(hfl_trained_encode, code, bytes, size, coded, coded_size);
        assert_at_every_capacity(hfl_trained_decode, code, coded, coded_size, bytes, size);
    }
}

UNIT_TEST(any_bytes_round_trip_in_buffers_of_any_size) {
    static const uint8_t ZEROS[10000];
    uint8_t descending[300];
    for (size_t i = 0; i < sizeof descending; i++) {
        descending[i] = (uint8_t)~i;
    }
    /* Trained on URLs, on one byte alone and on nothing. */
    hfl_trained_code *codes[] = {trained, NULL, NULL};
    assert_int_equal(hfl_trained_create(&codes[1], ZEROS, sizeof ZEROS, NULL), HFL_OK);
    assert_int_equal(hfl_trained_create(&codes[2], NULL, 0, NULL), HFL_OK);
    for (size_t i = 0; i < 3; i++) {
        assert_round_trips(codes[i], urls.bytes);
        assert_round_trips(codes[i], ZEROS);
        assert_round_trips(codes[i], descending);
    }
    hfl_trained_free(codes[1]);
    hfl_trained_free(codes[2]);
}

UNIT_TEST(what_decodes_is_the_one_encoding_of_its_content) {
    corpus_random random = {1};
    size_t refused = 0;
    const size_t rounds = 20000;
    for (size_t round = 0; round < rounds; round++) {
        const size_t size = 1 + round % 40;
        uint8_t *noise = guarded_place(input, size, GUARD_AFTER);
        for (size_t i = 0; i < size; i++) {
            noise[i] = (uint8_t)corpus_random_next(&random);
        }
        uint8_t decoded[RECORD_MAX];
        uint8_t again[CODED_MAX];
        size_t decoded_size;
        size_t again_size;
        const hfl_status status =
            hfl_trained_decode(trained, decoded, sizeof decoded, &decoded_size, noise, size);
        if (status != HFL_OK) {
            assert_int_equal(status, HFL_ERROR_CORRUPT);
            refused++;
            continue;
        }
        assert_int_equal(hfl_trained_encode(trained, again, sizeof again, &again_size, decoded, decoded_size),
                         HFL_OK);
        assert_int_equal(again_size, size);
        assert_memory_equal(again, noise, size);
    }
    assert_in_range(refused, 1, rounds - 1);
}

static size_t save(uint8_t saved[HFL_TRAINED_SAVED_SIZE_MAX], const hfl_trained_code *code) {
    size_t size;
    assert_int_equal(hfl_trained_save(code, saved, HFL_TRAINED_SAVED_SIZE_MAX, &size), HFL_OK);
    return size;
}

static hfl_status load(const uint8_t *saved, size_t size) {
    hfl_trained_code *code = trained;
    const hfl_status status =
        hfl_trained_load(&code, guarded_copy(input, saved, size, GUARD_AFTER), size, NULL);
    assert_int_equal(code != NULL, status == HFL_OK);
    hfl_trained_free(code);
    return status;
}

UNIT_TEST(a_loaded_code_is_the_saved_one) {
    uint8_t saved[HFL_TRAINED_SAVED_SIZE_MAX];
    const size_t size = save(saved, trained);
    hfl_trained_code *loaded;
    assert_int_equal(hfl_trained_load(&loaded, saved, size, NULL), HFL_OK);
    assert_int_not_equal(code_lines(trained, loaded), 0);
    size_t unused;
    assert_int_equal(hfl_trained_save(loaded, saved, size - 1, &unused), HFL_ERROR_DST_TOO_SMALL);
    hfl_trained_free(loaded);
}

UNIT_TEST(every_truncation_and_bit_flip_of_a_saved_code_is_refused) {
    uint8_t saved[HFL_TRAINED_SAVED_SIZE_MAX] = {0};
    const size_t size = save(saved, trained);
    assert_int_equal(load(saved, size + 1), HFL_ERROR_TRAILING_DATA);
    for (size_t bit = 0; bit < 8 * size; bit++) {
        assert_int_equal(load(saved, bit / 8), HFL_ERROR_TRUNCATED);
        saved[bit / 8] ^= (uint8_t)(1U << bit % 8);
        const hfl_status status = load(saved, size);
        saved[bit / 8] ^= (uint8_t)(1U << bit % 8);
        assert_int_not_equal(status, HFL_OK);
        assert_int_equal(status == HFL_ERROR_NOT_HUFFLANE, bit / 8 < 4);
        assert_int_equal(status == HFL_ERROR_NEWER_VERSION, bit / 8 == 4 && bit % 8 != 0);
    }
}

/* Follows `size` bytes with their checksum. */
static size_t seal(uint8_t *saved, size_t size) {
    const hfl_kernels *kernels;
    assert_int_equal(hfl_kernels_select("reference", &kernels), HFL_OK);
    hfl_store_le64(saved + size, kernels->hash(saved, size));
    return size + 8;
}

UNIT_TEST(the_saved_form_is_as_specified) {
    /* All 16 groups, each full, with lengths of 8. */
    uint8_t expected[HFL_TRAINED_SAVED_SIZE_MAX] = {0x89, 'H', 'F', 'C', 1, 0xFF, 0xFF};
    memset(expected + 7, 0x88, 16);
    const size_t size = seal(expected, 7 + 16);
    hfl_trained_code *flat;
    assert_int_equal(hfl_trained_create(&flat, NULL, 0, NULL), HFL_OK);
    uint8_t saved[HFL_TRAINED_SAVED_SIZE_MAX];
    assert_int_equal(save(saved, flat), size);
    assert_memory_equal(saved, expected, size);
    hfl_trained_free(flat);

    /* A complete code, but for 16 bytes only. */
    uint8_t partial[16] = {0x89, 'H', 'F', 'C', 1, 0x01, 0x00, 0x84};
    assert_int_equal(load(partial, seal(partial, 8)), HFL_ERROR_CORRUPT);
}

static void *code_lines_into(void *total) {
    *(size_t *)total = code_lines(trained, trained);
    return NULL;
}

UNIT_TEST(threads_share_one_code) {
    pthread_t threads[THREADS];
    size_t totals[THREADS];
    for (size_t i = 0; i < THREADS; i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, code_lines_into, &totals[i]), 0);
    }
    for (size_t i = 0; i < THREADS; i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
        assert_in_range(totals[i], 1, urls.size);
        assert_int_equal(totals[i], totals[0]);
    }
}

UNIT_TEST(null_is_accepted_only_for_empty_buffers) {
    size_t size = 1;
    hfl_trained_code *code;
    assert_int_equal(hfl_trained_encode(trained, NULL, 0, &size, NULL, 0), HFL_OK);
    assert_int_equal(hfl_trained_decode(trained, NULL, 0, &size, NULL, 0), HFL_OK);
    assert_int_equal(size, 0);
    assert_int_equal(hfl_trained_encode(trained, NULL, 1, &size, "a", 1), HFL_ERROR_ARGUMENT);
    assert_int_equal(hfl_trained_decode(NULL, NULL, 0, &size, NULL, 0), HFL_ERROR_ARGUMENT);
    assert_int_equal(hfl_trained_create(&code, NULL, 1, NULL), HFL_ERROR_ARGUMENT);
    assert_int_equal(hfl_trained_load(&code, NULL, 0, NULL), HFL_ERROR_TRUNCATED);
    assert_int_equal(hfl_trained_bound(SIZE_MAX), 0);
}

UNIT_TEST(a_record_is_not_coded_in_place) {
    uint8_t bytes[16] = "abcdefgh";
    size_t size = 0;
    assert_int_equal(hfl_trained_encode(trained, bytes + 7, 9, &size, bytes, 8), HFL_ERROR_ARGUMENT);
    assert_int_equal(hfl_trained_decode(trained, bytes, 9, &size, bytes + 8, 8), HFL_ERROR_ARGUMENT);
}

static hfl_status train_and_load(const hfl_allocator *allocator) {
    hfl_trained_code *code;
    hfl_status status = hfl_trained_create(&code, urls.bytes, urls.size, allocator);
    if (status == HFL_OK) {
        uint8_t saved[HFL_TRAINED_SAVED_SIZE_MAX];
        const size_t size = save(saved, code);
        hfl_trained_free(code);
        status = hfl_trained_load(&code, saved, size, allocator);
    }
    hfl_trained_free(code);
    return status;
}

UNIT_TEST(every_allocation_may_fail) {
    assert_survives_scarcity(train_and_load);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(urls_shrink_line_by_line),
        cmocka_unit_test(any_bytes_round_trip_in_buffers_of_any_size),
        cmocka_unit_test(what_decodes_is_the_one_encoding_of_its_content),
        cmocka_unit_test(a_loaded_code_is_the_saved_one),
        cmocka_unit_test(every_truncation_and_bit_flip_of_a_saved_code_is_refused),
        cmocka_unit_test(the_saved_form_is_as_specified),
        cmocka_unit_test(threads_share_one_code),
        cmocka_unit_test(null_is_accepted_only_for_empty_buffers),
        cmocka_unit_test(a_record_is_not_coded_in_place),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
