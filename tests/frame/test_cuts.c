/* Where chunks end: a chunk size, rsyncable cuts, and a source that asks for flushes. */
#include "frame/harness.h"

#define SMALL HFL_CHUNK_SIZE_MIN

static hfl_options cutting(uint64_t chunk_size, bool rsyncable, unsigned threads) {
    hfl_options options = with_threads(threads);
    options.chunk_size = chunk_size;
    options.rsyncable = rsyncable;
    return options;
}

static hfl_record record_of(blob archive, size_t number) {
    return hfl_header_unpack(records(archive, number, number + 1).bytes);
}

static size_t count_chunks(blob archive) {
    size_t count = 0;
    while (record_start(archive, count) < archive.size && record_of(archive, count).content_size != 0) {
        count++;
    }
    return count;
}

UNIT_TEST(a_chunk_size_lowers_that_of_the_level) {
    const blob content = generated("prose", MIB + 10, 1);
    const blob archive = compressed(content, cutting(100000, false, 1));
    assert_int_equal(count_chunks(archive), 11);
    for (size_t i = 0; i < 10; i++) {
        assert_int_equal(record_of(archive, i).content_size, 100000);
    }
    assert_same(compressed(content, cutting(UINT64_MAX, false, 1)), compressed(content, with_threads(1)));

    const hfl_options too_small = cutting(SMALL - 1, false, 1);
    hfl_encoder *encoder = NULL;
    assert_int_equal(hfl_encoder_create(&encoder, &too_small), HFL_ERROR_ARGUMENT);
    assert_int_equal(hfl_compress_bound_with(1, &too_small), 0);
}

UNIT_TEST(noise_meets_the_bound_of_its_chunk_size) {
    const blob noise = generated("uniform", 20 * SMALL + 1, 2);
    const size_t sizes[] = {0, SMALL - 1, SMALL, SMALL + 1, noise.size};
    for (size_t i = 0; i < 2 * COUNT(sizes); i++) {
        const size_t size = sizes[i / 2];
        const hfl_options options = cutting(SMALL, i % 2, 1);
        const size_t bound = hfl_compress_bound_with(size, &options);
        assert_in_range(bound, compressed(slice(noise, 0, size), options).size,
                        size + size * 15 / 10000 + 110);
        assert_int_equal(hfl_compress_bound_with(size, NULL), hfl_compress_bound(size));
    }
    const hfl_options options = cutting(SMALL, false, 1);
    assert_int_equal(hfl_compress_bound_with(noise.size, &options), compressed(noise, options).size);
    assert_int_equal(hfl_compress_bound_with(SIZE_MAX - SIZE_MAX / 5000, &options), 0);
}

static void check_every_call(blob content, hfl_options options) {
    const blob archive = compressed(content, cutting(options.chunk_size, options.rsyncable, 1));
    const blob room = blank(2 * content.size + SMALL);
    hfl_encoder *encoder = new_encoder(options);
    assert_same(compressed(content, options), archive);
    assert_gives(encode_transfer(encoder, &(test_source){.data = content, .random_access = true}, room),
                 archive);
    assert_gives(encode_transfer(encoder, &(test_source){.data = content, .read_max = 5000}, room), archive);
    const size_t pieces[] = {777, SMALL, 3 * SMALL + 1, SIZE_MAX};
    for (size_t pair = 0; pair < COUNT(pieces) * COUNT(pieces); pair++) {
        const size_t in = pieces[pair / COUNT(pieces)];
        assert_gives(stream_through(encoder, NULL, content, in, room, pieces[pair % COUNT(pieces)]), archive);
    }
    assert_gives(decode_by(BY_FILE, new_decoder(options), archive, room), content);
}

UNIT_TEST(every_call_and_thread_count_cuts_alike) {
    const blob data = JOINED(mixed(6 * SMALL, SMALL, 3), blank(2 * SMALL), generated("log", SMALL + 5, 4));
    const size_t sizes[] = {0, SMALL - 1, SMALL, SMALL + 1, data.size};
    for (size_t i = 0; i < 4 * COUNT(sizes); i++) {
        check_every_call(slice(data, 0, sizes[i / 4]), cutting(SMALL, i % 2, i % 4 < 2 ? 1 : 3));
    }
}

static size_t count_new_chunks(blob archive, blob old) {
    const size_t old_count = count_chunks(old);
    size_t count = count_chunks(archive);
    for (size_t i = count; i-- > 0;) {
        const uint64_t hash = record_of(archive, i).hash;
        for (size_t j = 0; j < old_count; j++) {
            count -= record_of(old, j).hash == hash;
        }
    }
    return count;
}

UNIT_TEST(an_inserted_line_changes_one_rsyncable_chunk) {
    const char *const kinds[] = {"log", "dna", "uniform"};
    const blob line = generated("prose", 20, 5);
    for (size_t i = 0; i < COUNT(kinds); i++) {
        const blob content = generated(kinds[i], 16 * SMALL, 6);
        const blob old = compressed(content, cutting(SMALL, true, 1));
        for (size_t chunk = 0; chunk + 1 < count_chunks(old); chunk++) {
            assert_in_range(record_of(old, chunk).content_size, SMALL / 8 * 5, SMALL);
        }
        for (size_t at = 0; at < content.size; at += content.size / 3) {
            const blob edited = JOINED(slice(content, 0, at), line, slice(content, at, content.size));
            assert_int_equal(count_new_chunks(compressed(edited, cutting(SMALL, true, 1)), old), 1);
        }
    }
}

/* A pipe that goes quiet after every `burst` bytes. */
typedef struct {
    blob data;
    size_t burst;
    size_t answer; /* while it is quiet */
    unsigned quiet_reads;
} bursty_pipe;

static bool read_bursts(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    bursty_pipe *pipe = opaque;
    const size_t at = (size_t)offset;
    if (at % pipe->burst == 0 && pipe->quiet_reads++ < 2) {
        *size = pipe->answer;
        return true;
    }
    pipe->quiet_reads = 0;
    *size = hfl_min(hfl_min(capacity, pipe->data.size - at), pipe->burst - at % pipe->burst);
    memcpy(dst, pipe->data.bytes + at, *size);
    return true;
}

static blob encoded_from(bursty_pipe pipe, hfl_options options) {
    test_sink output = {.room = blank(2 * pipe.data.size)};
    const hfl_sink sink = sink_of(&output);
    assert_int_equal(
        hfl_encode_transfer(new_encoder(options), &(hfl_source){read_bursts, &pipe, false}, &sink), HFL_OK);
    return written(&output);
}

UNIT_TEST(a_source_flushes_as_a_stream_does) {
    const blob content = generated("log", 6 * SMALL, 7);
    const size_t bursts[] = {1024, SMALL, 3 * SMALL / 2};
    for (size_t i = 0; i < 4 * COUNT(bursts); i++) {
        const size_t burst = bursts[i / 4];
        const hfl_options options = cutting(SMALL, i % 2, i % 4 < 2 ? 1 : 3);
        assert_same(encoded_from((bursty_pipe){content, burst, HFL_READ_FLUSH, 0}, options),
                    flushed_every(content, burst, options));
        assert_same(encoded_from((bursty_pipe){content, burst, HFL_READ_AGAIN, 0}, options),
                    compressed(content, options));
    }
}

UNIT_TEST(a_decoder_waits_out_a_quiet_source) {
    const blob content = generated("log", 5000, 8);
    const size_t answers[] = {HFL_READ_AGAIN, HFL_READ_FLUSH};
    for (size_t i = 0; i < 2 * COUNT(answers); i++) {
        bursty_pipe pipe = {compressed_in_chunks(content, 1000), 100, answers[i / 2], 0};
        test_sink output = {.room = blank(content.size)};
        const hfl_source source = {read_bursts, &pipe, false};
        const hfl_sink sink = sink_of(&output);
        hfl_decoder *decoder = new_decoder(with_threads(1));
        assert_int_equal(i % 2 == 0 ? hfl_decode_transfer(decoder, &source, &sink)
                                    : hfl_salvage(decoder, &source, &sink, NULL, NULL),
                         HFL_OK);
        assert_same(written(&output), content);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(a_chunk_size_lowers_that_of_the_level),
        FRAME_TEST(noise_meets_the_bound_of_its_chunk_size),
        FRAME_TEST(every_call_and_thread_count_cuts_alike),
        FRAME_TEST(an_inserted_line_changes_one_rsyncable_chunk),
        FRAME_TEST(a_source_flushes_as_a_stream_does),
        FRAME_TEST(a_decoder_waits_out_a_quiet_source),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
