/* Every public call runs on a thread with a 64 KiB stack, under every kernel set. */
#include <pthread.h>
#include <stdlib.h>

#include "frame/harness.h"

enum {
    /* The rest of 64 KiB is for the thread's own data, and for the caller and its callbacks. */
    STACK_USE_MAX = 48 * 1024,
    /* The stack is much larger, so that a call that takes too much is measured and named. */
    STACK_SIZE = 1 << 20,
    UNTOUCHED = 0xA5
};

typedef struct {
    void (*calls)(void);
    uintptr_t top;
} probe;

static void *run_probe(void *opaque) {
    probe *task = opaque;
    task->top = (uintptr_t)__builtin_frame_address(0);
    task->calls();
    return NULL;
}

/* What the calls work on. They only count failures, since cmocka cannot fail a test from another thread. */
static hfl_options options;
static blob content;
static blob archive;
static blob room;
static unsigned failures;

static void expect(hfl_status status, hfl_status expected) {
    failures += status != expected;
}

static void assert_fits_the_stack(void (*calls)(void)) {
    static _Alignas(65536) uint8_t stack[STACK_SIZE];
    probe task = {calls, 0};
    pthread_attr_t attributes;
    pthread_t thread;
    memset(stack, UNTOUCHED, sizeof stack);
    assert_int_equal(pthread_attr_init(&attributes), 0);
    assert_int_equal(pthread_attr_setstack(&attributes, stack, sizeof stack), 0);
    assert_int_equal(pthread_create(&thread, &attributes, run_probe, &task), 0);
    assert_int_equal(pthread_join(thread, NULL), 0);
    pthread_attr_destroy(&attributes);
    size_t lowest = 0;
    while (stack[lowest] == UNTOUCHED) {
        lowest++;
    }
    const size_t used = task.top - (uintptr_t)(stack + lowest);
    assert_int_equal(failures, 0);
    if (used > STACK_USE_MAX) {
        fail_msg("%zu bytes of stack with %s at level %d", used, options.kernel, options.level);
    }
}

static void for_each_set(void (*check)(void)) {
#if defined(HFL_SANITIZED) || !defined(__OPTIMIZE__)
    skip(); /* such builds have much larger frames */
#endif
    for (size_t i = 0; hfl_kernel_name(i) != NULL; i++) {
        options = with_threads(2);
        options.kernel = hfl_kernel_name(i);
        options.chunk_size = HFL_CHUNK_SIZE_MIN;
        if (hfl_kernel_resolve(options.kernel, NULL) == HFL_OK) {
            assert_int_equal(setenv("HUFFLANE_KERNEL", options.kernel, 1), 0);
            check();
        }
    }
}

static void ignore_part(void *opaque, const hfl_part *part) {
    (void)opaque;
    (void)part;
}

/* With two threads the pipeline is on the caller's stack, and the caller takes the first chunk. */
static void encode_by_every_call(void) {
    hfl_encoder *encoder = NULL;
    size_t size = 0;
    bool done = false;
    const hfl_source source = source_of(&(test_source){.data = content});
    failures += hfl_encoder_size(&options) == 0;
    expect(hfl_encoder_create(&encoder, &options), HFL_OK);
    expect(hfl_encode(encoder, room.bytes, room.size, &size, content.bytes, content.size), HFL_OK);
    expect(hfl_encode_stream(encoder, &(hfl_buffers){content.bytes, content.size, room.bytes, room.size},
                             HFL_FINISH, &done),
           HFL_OK);
    expect(hfl_encode_transfer(encoder, &source, NULL), HFL_OK);
    hfl_encoder_free(encoder);
    expect(hfl_compress(archive.bytes, room.size, &archive.size, content.bytes, content.size, &options),
           HFL_OK);
}

static void decode_by_every_call(void) {
    hfl_decoder *decoder = NULL;
    hfl_archive *opened = NULL;
    size_t size = 0;
    uint64_t content_size = 0;
    bool done = false;
    const hfl_source source = source_of(&(test_source){.data = archive, .random_access = true});
    const hfl_source headless = source_of(&(test_source){.data = {archive.bytes + 1, archive.size - 1}});
    const hfl_buffers buffers = {archive.bytes, archive.size, room.bytes, room.size};
    hfl_buffers streams[] = {buffers, buffers};
    failures += hfl_decoder_size(&options) == 0;
    expect(hfl_content_size(&content_size, archive.bytes, archive.size), HFL_OK);
    expect(hfl_frame_size(&size, NULL, archive.bytes, archive.size), HFL_OK);
    expect(hfl_decompress(room.bytes, room.size, &size, archive.bytes, archive.size), HFL_OK);
    expect(hfl_decoder_create(&decoder, &options), HFL_OK);
    expect(hfl_decode(decoder, room.bytes, room.size, &size, archive.bytes, archive.size), HFL_OK);
    expect(hfl_decode_stream(decoder, &streams[0], HFL_FINISH, &done), HFL_OK);
    expect(hfl_decode_frame(decoder, &streams[1], &done), HFL_OK);
    expect(hfl_decode_transfer(decoder, &source, NULL), HFL_OK);
    expect(decode_rereading(decoder, archive, room).status, HFL_OK);
    expect(hfl_survey(decoder, &source, ignore_part, NULL), HFL_OK);
    expect(hfl_salvage(decoder, &headless, NULL, NULL, NULL), HFL_ERROR_NOT_HUFFLANE);
    expect(hfl_archive_open(&opened, decoder, &source, archive.size), HFL_OK);
    expect(hfl_archive_read(opened, content_size - 1, 1, NULL), HFL_OK);
    expect(hfl_archive_read(opened, 0, content_size, NULL), HFL_OK);
    hfl_archive_free(opened);
    expect(hfl_archive_open_buffer(&opened, decoder, archive.bytes, archive.size), HFL_OK);
    expect(hfl_archive_read_buffer(opened, 0, content.size, room.bytes), HFL_OK);
    hfl_archive_free(opened);
    hfl_decoder_free(decoder);
}

static void check_frames(void) {
    /* One for each parser. Level 11 tries both the slowest parser and sorting. */
    const int levels[] = {1, 2, 3, 5, 11};
    for (size_t i = 0; i < COUNT(levels); i++) {
        options.level = levels[i];
        assert_fits_the_stack(encode_by_every_call);
        assert_fits_the_stack(decode_by_every_call);
    }
}

UNIT_TEST(calls_on_frames) {
    const char *const kinds[] = {"prose", "fibonacci", "dna", "float32", "channels", "records", "bitmap"};
    for (size_t i = 0; i < COUNT(kinds); i++) {
        content = generated(kinds[i], HFL_CHUNK_SIZE_MIN + 100, i);
        room = blank(2 * content.size);
        archive = blank(room.size);
        for_each_set(check_frames);
    }
}

static void check_copies(void) {
    options.level = 3;
    options.reference = content.bytes;
    options.reference_size = 1000;
    assert_fits_the_stack(encode_by_every_call);
    options.reference_size = 0;
    options.window = MIB;
    assert_fits_the_stack(encode_by_every_call);
    assert_fits_the_stack(decode_by_every_call);
}

UNIT_TEST(calls_with_copies) {
    const blob piece = generated("prose", HFL_CHUNK_SIZE_MIN - 100, 1);
    content = JOINED(piece, flipped(flipped(piece, 500), 1000), piece);
    room = blank(2 * content.size);
    archive = blank(room.size);
    for_each_set(check_copies);
}

static void check_filters(void) {
    static const char *const filters[] = {"sequence", "delta24:3+be+row100+colour+order3+columns",
                                          "delta64+decimal2+mixed", "delta8:128+columns"};
    options.level = 3;
    for (size_t i = 0; i < COUNT(filters); i++) {
        options.filter = filters[i];
        assert_fits_the_stack(encode_by_every_call);
        assert_fits_the_stack(decode_by_every_call);
    }
}

UNIT_TEST(calls_with_filters_of_many_steps) {
    content = generated("channels", HFL_CHUNK_SIZE_MIN + 100, 1);
    room = blank(2 * content.size);
    archive = blank(room.size);
    for_each_set(check_filters);
}

static void code_blocks(void) {
    hfl_encoder *encoder = NULL;
    hfl_decoder *decoder = NULL;
    uint64_t counts[256];
    size_t size = 0;
    expect(hfl_histogram(counts, content.bytes, content.size, &options), HFL_OK);
    expect(hfl_histogram(counts, content.bytes, 60000, &options), HFL_OK);
    expect(hfl_encoder_create(&encoder, &options), HFL_OK);
    expect(hfl_decoder_create(&decoder, &options), HFL_OK);
    expect(hfl_block_encode(encoder, archive.bytes, archive.size, &size, content.bytes, content.size),
           HFL_OK);
    expect(hfl_block_decode(decoder, room.bytes, content.size, archive.bytes, size), HFL_OK);
    hfl_encoder_free(encoder);
    hfl_decoder_free(decoder);
}

static void design_codes(void) {
    static uint64_t weights[1000];
    static uint8_t lengths[COUNT(weights)];
    static hfl_codeword codewords[COUNT(weights)];
    for (size_t i = 0; i < COUNT(weights); i++) {
        weights[i] = i * i * i + 1;
    }
    expect(hfl_code_lengths(lengths, weights, COUNT(weights), 12, NULL), HFL_OK);
    expect(hfl_code_codewords(codewords, lengths, COUNT(weights)), HFL_OK);
    expect(hfl_code_measure(&(hfl_code_cost){0}, weights, lengths, COUNT(weights)), HFL_OK);
    expect(hfl_code_check(&(hfl_code_verdict){0}, (const char *const[]){"0", "10", "11"}, 3, NULL), HFL_OK);
}

static void train_codes(void) {
    hfl_trained_code *code = NULL;
    size_t size = 0;
    expect(hfl_trained_create(&code, content.bytes, content.size, NULL), HFL_OK);
    expect(hfl_trained_save(code, room.bytes, room.size, &size), HFL_OK);
    hfl_trained_free(code);
    expect(hfl_trained_load(&code, room.bytes, size, NULL), HFL_OK);
    expect(hfl_trained_encode(code, archive.bytes, archive.size, &size, content.bytes, 1000), HFL_OK);
    expect(hfl_trained_decode(code, room.bytes, room.size, &size, archive.bytes, size), HFL_OK);
    hfl_trained_free(code);
}

static void check_the_rest(void) {
    assert_fits_the_stack(code_blocks);
    assert_fits_the_stack(design_codes);
    assert_fits_the_stack(train_codes);
}

UNIT_TEST(calls_on_blocks_and_codes) {
    content = mixed(HFL_BLOCK_SIZE_MAX, 100000, 1);
    room = blank(hfl_block_bound(content.size));
    archive = blank(room.size);
    for_each_set(check_the_rest);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(calls_on_frames),
        FRAME_TEST(calls_with_copies),
        FRAME_TEST(calls_with_filters_of_many_steps),
        FRAME_TEST(calls_on_blocks_and_codes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
