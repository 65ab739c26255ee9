/* This program holds the whole of libhufflane.a, libzstd.a and libxxhash.a. All three must still work. */
#include <xxhash.h>
#include <zstd.h>

#include "corpus/corpus.h"
#include "kernels/kernels.h"
#include "support/unit.h"

enum {
    SIZE = 100000
};

static uint8_t text[SIZE];

UNIT_TEST(data_survives_both_compressors) {
    static uint8_t packed[2][SIZE];
    static uint8_t restored[2][SIZE];
    const size_t zstd_size = ZSTD_compress(packed[0], SIZE, text, SIZE, 1);
    assert_false(ZSTD_isError(zstd_size));
    assert_int_equal(ZSTD_decompress(restored[0], SIZE, packed[0], zstd_size), SIZE);
    assert_memory_equal(restored[0], text, SIZE);

    size_t size = 0;
    assert_int_equal(hfl_compress(packed[1], SIZE, &size, text, SIZE, NULL), HFL_OK);
    assert_int_equal(hfl_decompress(restored[1], SIZE, &size, packed[1], size), HFL_OK);
    assert_memory_equal(restored[1], text, SIZE);
}

UNIT_TEST(the_inlined_hash_agrees_with_the_linked_one) {
    const hfl_kernels *kernels = NULL;
    assert_int_equal(hfl_kernels_select(NULL, &kernels), HFL_OK);
    assert_int_equal(kernels->hash(text, SIZE), XXH3_64bits(text, SIZE));
}

static int generate_text(void **state) {
    (void)state;
    return corpus_generate(text, SIZE, "prose", 1) ? 0 : -1;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(data_survives_both_compressors),
        cmocka_unit_test(the_inlined_hash_agrees_with_the_linked_one),
    };
    return cmocka_run_group_tests(tests, generate_text, NULL);
}
