/* How much the library allocates and writes, and what it does when it may not. */
#include <stdlib.h>

#include "frame/harness.h"

/* The caps of docs/library.md, beyond the decoder itself. */
#define DECODING_CAP (16 * MIB + 64 * 1024)
#define SALVAGE_CAP (57 * MIB)

typedef struct {
    size_t calls;
    size_t refused_call; /* counts from 1 */
    size_t live;
    size_t peak;
    hfl_allocator allocator;
} ledger;

/* The size goes in front, with one byte more so that the memory is misaligned. */
static void *allocate(void *opaque, size_t size) {
    ledger *account = opaque;
    uint8_t *memory = ++account->calls != account->refused_call ? malloc(sizeof size + 1 + size) : NULL;
    if (memory == NULL) {
        return NULL;
    }
    memcpy(memory, &size, sizeof size);
    account->live += size;
    account->peak = hfl_max(account->peak, account->live);
    return memory + sizeof size + 1;
}

static void release(void *opaque, void *memory) {
    ledger *account = opaque;
    size_t size = 0;
    uint8_t *start = (uint8_t *)memory - sizeof size - 1;
    memcpy(&size, start, sizeof size);
    account->live -= size;
    free(start);
}

/* Static, as contexts outlive the test that made them. */
static ledger account;

static hfl_options counted(unsigned threads, size_t refused_call) {
    account = (ledger){.refused_call = refused_call, .allocator = {allocate, release, &account}};
    hfl_options options = with_threads(threads);
    options.allocator = &account.allocator;
    return options;
}

UNIT_TEST(one_call_makes_one_allocation) {
    compressed(mixed(2 * MIB, MIB, 1), counted(2, 0));
    assert_int_equal(account.calls, 1);
    assert_int_equal(account.live, 0);
}

UNIT_TEST(contexts_allocate_nothing_per_call) {
    const blob content = mixed(2 * MIB + 5, MIB, 2);
    const blob archive = compressed(content, with_threads(1));
    const blob room = blank(content.size);
    const hfl_options options = counted(2, 0);
    hfl_encoder *encoder = new_encoder(options);
    hfl_decoder *decoder = new_decoder(options);
    size_t size = 0;
    assert_int_equal(hfl_encode(encoder, room.bytes, room.size, &size, content.bytes, content.size), HFL_OK);
    assert_same(stream_through(encoder, NULL, content, 5000, room, 5000).content, archive);
    assert_same(decode_by(BY_BUFFER, decoder, archive, room).content, content);
    assert_int_equal(account.calls, 2);

    assert_same(stream_through(NULL, decoder, archive, 5000, room, 5000).content, content);
    const size_t after_first_stream = account.calls;
    assert_same(stream_through(NULL, decoder, archive, 5000, room, 5000).content, content);
    assert_int_equal(account.calls, after_first_stream);
}

static hfl_options counted_at(int level) {
    hfl_options options = counted(1, 0);
    options.level = level;
    return options;
}

UNIT_TEST(the_size_of_a_context_is_known_beforehand) {
    for (int level = HFL_LEVEL_MIN; level <= HFL_LEVEL_MAX; level++) {
        hfl_options options = counted_at(level);
        assert_in_range(hfl_encoder_size(&options), MIB, 104 * MIB);
        options.threads = 2;
        hfl_encoder *encoder = NULL;
        hfl_decoder *decoder = NULL;
        assert_int_equal(hfl_encoder_create(&encoder, &options), HFL_OK);
        assert_int_equal(account.live, hfl_encoder_size(&options));
        hfl_encoder_free(encoder);
        assert_int_equal(hfl_decoder_create(&decoder, &options), HFL_OK);
        assert_int_equal(account.live, hfl_decoder_size(&options));
        hfl_decoder_free(decoder);
    }
    const hfl_options invalid = counted_at(HFL_LEVEL_MAX + 1);
    assert_int_equal(hfl_encoder_size(&invalid) + hfl_decoder_size(&invalid), 0);
}

/* hfl_decompress takes no allocator, so the linker sends the calls of malloc here. */
static atomic_size_t bytes_from_malloc;
void *__real_malloc(size_t size);
void *__wrap_malloc(size_t size);

void *__wrap_malloc(size_t size) {
    bytes_from_malloc += size;
    return __real_malloc(size);
}

static void check_one_shot_calls(blob content, hfl_encoder *encoder, int level, size_t memory_max) {
    const blob archive = compressed(content, counted_at(level));
    assert_in_range(account.peak, 1, memory_max);
    blob room = blank(MIB);
    assert_gives(stream_through(encoder, NULL, content, SIZE_MAX, room, SIZE_MAX), archive);
    bytes_from_malloc = 0;
    assert_int_equal(hfl_decompress(room.bytes, room.size, &room.size, archive.bytes, archive.size), HFL_OK);
    assert_in_range(bytes_from_malloc, 1, memory_max);
    assert_same(room, content);
}

UNIT_TEST(one_shot_calls_take_memory_by_their_input_and_write_what_a_context_does) {
    const char *const kinds[] = {"prose", "fibonacci", "dna", "float32", "channels", "records", "bitmap"};
    for (int level = HFL_LEVEL_MIN; level <= HFL_LEVEL_MAX; level++) {
        hfl_encoder *encoder = new_encoder((hfl_options){.level = level});
        for (size_t i = 0; i < COUNT(kinds); i++) {
            check_one_shot_calls(generated(kinds[i], 100, i), encoder, level, MIB / 2);
            check_one_shot_calls(generated(kinds[i], 4096, i), encoder, level, MIB / 2);
            check_one_shot_calls(generated(kinds[i], 40000, i), encoder, level, 4 * MIB);
        }
        release_all(NULL);
    }
}

/* Each route, then a range, then salvage. */
enum {
    BY_RANGE = ROUTES,
    BY_SALVAGE,
    USES
};

static hfl_status use_decoder(hfl_decoder *decoder, unsigned use, blob archive, blob room) {
    if (use == BY_SALVAGE) {
        const hfl_source source = source_of(&(test_source){.data = archive});
        const hfl_sink sink = sink_of(&(test_sink){.room = room});
        return hfl_salvage(decoder, &source, &sink, NULL, NULL);
    }
    /* A range is as much of the end of the content as fits. */
    uint64_t size = room.size;
    hfl_content_size(&size, archive.bytes, archive.size);
    return use == BY_RANGE
               ? read_range(decoder, archive, size - hfl_min64(size, room.size), room.size, room).status
               : decode_by((route)use, decoder, archive, room).status;
}

/* Refuses the first allocation, then the second, and so on until there is none left to refuse. */
static void refuse_each_allocation(unsigned threads, unsigned use, blob archive, blob room,
                                   hfl_status verdict) {
    for (size_t refused = 1;; refused++) {
        const hfl_options options = counted(threads, refused);
        hfl_decoder *decoder = NULL;
        hfl_status status = hfl_decoder_create(&decoder, &options);
        if (status == HFL_OK) {
            status = use_decoder(decoder, use, archive, room);
        }
        hfl_decoder_free(decoder);
        assert_int_equal(account.live, 0);
        assert_int_equal(status, account.calls >= refused ? HFL_ERROR_MEMORY : verdict);
        if (account.calls < refused) {
            return;
        }
    }
}

UNIT_TEST(every_allocation_may_fail) {
    const blob content = mixed(MIB, MIB / 4, 3);
    const blob archive =
        JOINED(compressed(slice(content, 0, 5000), with_threads(1)), compressed_in_chunks(content, MIB / 4));
    const blob room = blank(5000 + content.size);
    for (unsigned use = 0; use < USES; use++) {
        refuse_each_allocation(1, use, archive, room, HFL_OK);
        refuse_each_allocation(3, use, archive, room, HFL_OK);
    }
    refuse_each_allocation(1, BY_SALVAGE, flipped(archive, 10), room, HFL_ERROR_CHECKSUM);

    hfl_encoder *encoder = NULL;
    size_t size = 0;
    hfl_options options = counted(2, 1);
    assert_int_equal(hfl_encoder_create(&encoder, &options), HFL_ERROR_MEMORY);
    assert_null(encoder);
    options = counted(2, 1);
    assert_int_equal(hfl_compress(room.bytes, room.size, &size, "abc", 3, &options), HFL_ERROR_MEMORY);
}

static blob versions(void) {
    const blob first = generated("uniform", 3 * HFL_CHUNK_SIZE_MIN, 7);
    return JOINED(first, flipped(first, 1000), flipped(first, 100000));
}

UNIT_TEST(every_allocation_for_a_window_may_fail) {
    const blob content = versions();
    const blob archive = compressed(content, (hfl_options){.chunk_size = HFL_CHUNK_SIZE_MIN, .window = MIB});
    const blob room = blank(content.size);
    for (unsigned use = 0; use < USES; use++) {
        refuse_each_allocation(1, use, archive, room, HFL_OK);
        refuse_each_allocation(3, use, archive, room, HFL_OK);
    }
    refuse_each_allocation(1, BY_RANGE, archive, slice(room, 0, 1000), HFL_OK);
    refuse_each_allocation(1, BY_SALVAGE, flipped(archive, 100), room, HFL_ERROR_CHECKSUM);
    for (size_t refused = 1; refused <= account.calls + 1; refused++) {
        hfl_options options = counted(3, refused);
        options.chunk_size = HFL_CHUNK_SIZE_MIN;
        options.reference = content.bytes;
        options.reference_size = 10000;
        hfl_encoder *encoder = NULL;
        hfl_status status = hfl_encoder_create(&encoder, &options);
        status = status != HFL_OK ? status
                                  : encode_transfer(encoder, &(test_source){.data = content}, room).status;
        hfl_encoder_free(encoder);
        assert_int_equal(account.live, 0);
        assert_int_equal(status, account.calls >= refused ? HFL_ERROR_MEMORY : HFL_OK);
    }
}

/* The most that is held at once, beyond the decoder itself. */
static size_t peak_of(unsigned use, blob archive, blob room) {
    const hfl_options options = counted(1, 0);
    hfl_decoder *decoder = NULL;
    assert_int_equal(hfl_decoder_create(&decoder, &options), HFL_OK);
    const size_t own = account.live;
    use_decoder(decoder, use, archive, room);
    hfl_decoder_free(decoder);
    return account.peak - own;
}

UNIT_TEST(buffers_are_as_large_as_the_archive_needs) {
    const blob archive = compressed_in_chunks(generated("prose", 100000, 4), 1000);
    for (unsigned use = 0; use < USES; use++) {
        assert_in_range(peak_of(use, archive, blank(100000)), 0, 100000);
    }
}

UNIT_TEST(a_window_takes_memory_as_its_content_arrives_and_no_longer) {
    const blob small = versions();
    const blob wide = compressed(small, (hfl_options){.chunk_size = HFL_CHUNK_SIZE_MIN, .window = 128 * MIB});
    const blob large = blank(40 * MIB);
    const blob narrow = compressed(large, (hfl_options){.window = MIB});
    for (unsigned use = 0; use < USES; use++) {
        assert_in_range(peak_of(use, wide, small), 0, use == BY_BUFFER ? MIB / 8 : 9 * MIB);
        assert_in_range(peak_of(use, narrow, large), 0, 18 * MIB);
    }
    hfl_options options = counted(1, 0);
    options.window = HFL_WINDOW_MAX;
    compressed(small, options);
    assert_in_range(account.peak, 0, 8 * MIB);
}

UNIT_TEST(no_header_takes_more_than_the_cap) {
    const blob first = records(compressed_in_chunks(generated("prose", 2000, 5), 1000), 0, 1);
    const size_t sizes[] = {HFL_CHUNK_SIZE_MAX, 0xFFFFFF};
    const blob room = blank(1000);
    for (size_t i = 0; i < COUNT(sizes); i++) {
        const blob forged = JOINED(first, blank(HFL_CHUNK_SIZE_MAX - 1 + HFL_HEADER_SIZE - first.size));
        forge_store(forged.bytes + HFL_AT_CONTENT_SIZE, 3, sizes[i]);
        forge_store(forged.bytes + HFL_AT_BODY_SIZE, 3, sizes[i] - 1);
        forge_seal_header(forged.bytes);
        const blob archive = JOINED(forged, forged, forged, forged);
        for (unsigned use = 0; use < USES; use++) {
            assert_in_range(peak_of(use, archive, room), 0, DECODING_CAP + (use == BY_SALVAGE ? 8 * MIB : 0));
        }
        assert_in_range(peak_of(BY_SALVAGE, JOINED(blank(1), archive), room), 0, SALVAGE_CAP);
    }
}

UNIT_TEST(the_output_limit_holds_for_every_use) {
    const blob frame = compressed_in_chunks(blank(3000), 1000);
    const blob archive = JOINED(frame, frame);
    hfl_options options = with_threads(1);
    for (unsigned use = 0; use < USES; use++) {
        options.max_output = 6000;
        assert_int_equal(use_decoder(new_decoder(options), use, archive, blank(6000)), HFL_OK);
        options.max_output = 5999;
        const blob room = generated("prose", 6000, 6);
        assert_int_equal(use_decoder(new_decoder(options), use, archive, room), HFL_ERROR_OUTPUT_LIMIT);
        assert_int_not_equal(room.bytes[5999], 0);
    }
    options.max_output = 1500;
    assert_int_equal(use_decoder(new_decoder(options), BY_SALVAGE, records(frame, 2, 4), blank(0)),
                     HFL_ERROR_OUTPUT_LIMIT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(one_call_makes_one_allocation),
        FRAME_TEST(contexts_allocate_nothing_per_call),
        FRAME_TEST(the_size_of_a_context_is_known_beforehand),
        FRAME_TEST(one_shot_calls_take_memory_by_their_input_and_write_what_a_context_does),
        FRAME_TEST(every_allocation_may_fail),
        FRAME_TEST(buffers_are_as_large_as_the_archive_needs),
        FRAME_TEST(every_allocation_for_a_window_may_fail),
        FRAME_TEST(a_window_takes_memory_as_its_content_arrives_and_no_longer),
        FRAME_TEST(no_header_takes_more_than_the_cap),
        FRAME_TEST(the_output_limit_holds_for_every_use),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
