/* Streams below the public calls: long ones, and those that outgrow a coder laid out for small content. */
#include <string.h>

#include "block/block.h"
#include "corpus/corpus.h"
#include "support/guarded.h"
#include "support/unit.h"

enum {
    KIB = 1024,
    SMALL_CONTENT = 4 * KIB,
    FIELDS_CAPACITY = 512 * KIB
};

typedef struct {
    hfl_block_encoder encoder;
    hfl_block_decoder decoder;
    guarded_region memory[2];
} stream_coder;

/* Each half ends at a guard page. */
static stream_coder make_coder(size_t content_max) {
    const hfl_kernels *kernels = NULL;
    assert_int_equal(hfl_kernels_select(NULL, &kernels), HFL_OK);
    hfl_arena arenas[2] = {{.content_max = content_max}, {.content_max = content_max}};
    hfl_block_encoder_in(&arenas[0], kernels);
    hfl_block_decoder_in(&arenas[1], kernels);
    stream_coder made;
    for (size_t i = 0; i < 2; i++) {
        assert_true(content_max != SMALL_CONTENT || arenas[i].used < (size_t)80 * KIB);
        made.memory[i] = guarded_map(arenas[i].used);
        arenas[i].base = guarded_place(made.memory[i], arenas[i].used, GUARD_AFTER);
        arenas[i].used = 0;
    }
    made.encoder = hfl_block_encoder_in(&arenas[0], kernels);
    made.decoder = hfl_block_decoder_in(&arenas[1], kernels);
    return made;
}

/* The bulk has no byte to spare, so its last bitstream lacks the margin in both directions. */
static void assert_tight_round_trip(size_t size, size_t content_max, hfl_favour favour) {
    static uint8_t fields[FIELDS_CAPACITY];
    const stream_coder coder = make_coder(content_max);
    const guarded_region region = guarded_map(size);
    uint8_t *src = test_malloc(size);
    uint8_t *roomy = test_malloc(size);
    assert_true(corpus_generate(src, size, "prose", 1));

    hfl_sections_writer out = {hfl_writer_over(roomy, size), hfl_writer_over(fields, sizeof fields)};
    hfl_stream_encode(&coder.encoder, &out, src, size, favour);
    const size_t bulk_size = (size_t)(out.bulk.at - roomy);
    assert_in_range(bulk_size, size / 4, size * 3 / 4);
    uint8_t *bulk = guarded_place(region, bulk_size, GUARD_AFTER);
    out = (hfl_sections_writer){hfl_writer_over(bulk, bulk_size), hfl_writer_over(fields, sizeof fields)};
    hfl_stream_encode(&coder.encoder, &out, src, size, favour);
    assert_false(hfl_sections_overflowed(&out));
    assert_memory_equal(bulk, roomy, bulk_size);

    hfl_sections_reader in = {hfl_reader_over(bulk, bulk_size),
                              hfl_reader_over(fields, (size_t)(out.fields.at - fields)), bulk + bulk_size};
    assert_int_equal(hfl_stream_decode(&coder.decoder, &in, roomy, size), HFL_OK);
    assert_memory_equal(roomy, src, size);

    test_free(roomy);
    test_free(src);
    guarded_unmap(region);
    guarded_unmap(coder.memory[0]);
    guarded_unmap(coder.memory[1]);
}

static void streams_of_8_mib_come_back(void **state) {
    (void)state;
    assert_tight_round_trip((size_t)8 * KIB * KIB, 0, HFL_FAVOUR_SPEED);
    assert_tight_round_trip((size_t)8 * KIB * KIB, 0, HFL_FAVOUR_SIZE);
}

static void small_coders_take_streams_of_any_size(void **state) {
    (void)state;
    for (size_t size = SMALL_CONTENT; size <= (size_t)16 * SMALL_CONTENT; size += size / 8) {
        assert_tight_round_trip(size, SMALL_CONTENT, HFL_FAVOUR_SPEED);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(streams_of_8_mib_come_back),
        cmocka_unit_test(small_coders_take_streams_of_any_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
