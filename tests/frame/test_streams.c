/* Streams over any split of their buffers, and transfers through callbacks. */
#include "frame/harness.h"

static void check_splits(blob content, const size_t *pieces, size_t count) {
    const blob archive = compressed(content, with_threads(1));
    const blob room = blank(hfl_compress_bound(content.size) + MIB);
    hfl_encoder *encoder = new_encoder(with_threads(1));
    hfl_decoder *decoder = new_decoder(with_threads(1));
    for (size_t pair = 0; pair < count * count; pair++) {
        const size_t in = pieces[pair / count];
        const size_t out = pieces[pair % count];
        const outcome encoded = stream_through(encoder, NULL, content, in, room, out);
        assert_int_equal(encoded.status, HFL_OK);
        assert_same(encoded.content, archive);
        const outcome decoded = stream_through(NULL, decoder, archive, in, room, out);
        assert_int_equal(decoded.status, HFL_OK);
        assert_same(decoded.content, content);
    }
}

UNIT_TEST(any_split_gives_the_bytes_of_one_call) {
    const size_t small[] = {1, 7, HFL_HEADER_SIZE, 1000, SIZE_MAX};
    check_splits(blank(0), small, COUNT(small));
    check_splits(generated("prose", 3000, 1), small, COUNT(small));
    const size_t large[] = {4099, MIB, SIZE_MAX};
    const blob content = mixed(2 * MIB + 1, MIB, 2);
    check_splits(slice(content, 0, MIB), large, COUNT(large));
    check_splits(content, large, COUNT(large));
}

UNIT_TEST(a_flush_makes_all_input_so_far_decodable) {
    const blob content = generated("prose", 5000, 3);
    const blob restored = blank(content.size);
    hfl_encoder *encoder = new_encoder(with_threads(1));
    hfl_decoder *decoder = new_decoder(with_threads(1));
    hfl_buffers encoding = {content.bytes, 0, NULL, 0};
    hfl_buffers decoding = {NULL, 0, restored.bytes, restored.size};
    uint8_t wire[13];
    for (size_t message = 0; message < 100; message++) {
        encoding.src_size = message;
        for (bool flushed = false, decoded = false; !flushed;) {
            encoding.dst = wire;
            encoding.dst_capacity = sizeof wire;
            assert_int_equal(hfl_encode_stream(encoder, &encoding, HFL_FLUSH, &flushed), HFL_OK);
            decoding.src = wire;
            decoding.src_size = sizeof wire - encoding.dst_capacity;
            assert_int_equal(hfl_decode_stream(decoder, &decoding, HFL_CONTINUE, &decoded), HFL_OK);
            assert_true(decoded);
        }
        assert_same(slice(restored, 0, restored.size - decoding.dst_capacity),
                    slice(content, 0, (size_t)(encoding.src - content.bytes)));
    }
}

UNIT_TEST(a_frame_of_many_chunks_has_an_index_for_each_section) {
    const size_t counts[] = {HFL_SECTION_CHUNKS - 1, HFL_SECTION_CHUNKS, 2 * HFL_SECTION_CHUNKS + 1};
    hfl_decoder *decoder = new_decoder(with_threads(1));
    for (size_t i = 0; i < COUNT(counts); i++) {
        const blob content = generated("prose", 3 * counts[i], 4);
        const blob archive = compressed_in_chunks(content, 3);
        const size_t last = counts[i] + counts[i] / HFL_SECTION_CHUNKS;
        assert_int_equal(records(archive, last, last + 1).size,
                         HFL_HEADER_SIZE + counts[i] % HFL_SECTION_CHUNKS * HFL_ENTRY_SIZE + HFL_FOOTER_SIZE);
        const blob room = blank(content.size);
        for (route way = 0; way < ROUTES; way++) {
            const outcome whole = decode_by(way, decoder, archive, room);
            assert_int_equal(whole.status, HFL_OK);
            assert_same(whole.content, content);
            assert_int_equal(decode_by(way, decoder, records(archive, 0, last), room).status,
                             HFL_ERROR_TRUNCATED);
        }
        assert_int_equal(read_range(decoder, records(archive, 0, last), 0, 1, room).status,
                         HFL_ERROR_TRUNCATED);
    }
}

UNIT_TEST(a_failure_repeats_until_a_reset) {
    const blob content = generated("prose", 1000, 5);
    const blob archive = compressed(content, with_threads(1));
    const blob room = blank(content.size);
    hfl_decoder *decoder = new_decoder(with_threads(1));
    assert_int_equal(stream_through(NULL, decoder, flipped(archive, 20), 100, room, 100).status,
                     HFL_ERROR_CHECKSUM);
    assert_int_equal(stream_through(NULL, decoder, archive, 100, room, 100).status, HFL_ERROR_CHECKSUM);
    hfl_decoder_reset(decoder);
    assert_same(stream_through(NULL, decoder, archive, 100, room, 100).content, content);
}

UNIT_TEST(an_encoder_takes_no_input_while_it_finishes) {
    const blob content = generated("prose", 1000, 6);
    const blob room = blank(2000);
    hfl_encoder *encoder = new_encoder(with_threads(1));
    hfl_buffers buffers = {content.bytes, 500, room.bytes, 10};
    bool done = true;
    assert_int_equal(hfl_encode_stream(encoder, &buffers, HFL_FINISH, &done), HFL_OK);
    assert_false(done);
    buffers.src_size = 500;
    assert_int_equal(hfl_encode_stream(encoder, &buffers, HFL_CONTINUE, &done), HFL_ERROR_ARGUMENT);
    hfl_encoder_reset(encoder);
    assert_same(stream_through(encoder, NULL, content, 100, room, 100).content,
                compressed(content, with_threads(1)));
}

typedef struct {
    hfl_part last;
    uint64_t stored;
    uint64_t coded_size;
} tally;

static void count_part(void *opaque, const hfl_part *part) {
    tally *seen = opaque;
    assert_int_equal(part->content_offset, seen->last.content_offset + seen->last.content_size);
    seen->stored += strcmp(part->model, "stored") == 0 ? part->content_size : 0;
    seen->coded_size += part->coded_size;
    seen->last = *part;
}

UNIT_TEST(a_survey_reports_every_part_in_order) {
    const blob frame = compressed_in_chunks(mixed(9000, 3000, 7), 3000);
    const blob archive = JOINED(frame, compressed(blank(0), with_threads(1)), frame);
    const hfl_source source = source_of(&(test_source){.data = archive});
    tally seen = {.stored = 0};
    assert_int_equal(hfl_survey(new_decoder(with_threads(4)), &source, count_part, &seen), HFL_OK);
    assert_int_equal(seen.last.content_offset + seen.last.content_size, 18000);
    assert_int_equal(seen.last.frame, 2);
    assert_int_equal(seen.last.chunk, 5);
    assert_int_equal(seen.stored, 6000);
    assert_in_range(seen.coded_size, archive.size * 9 / 10, archive.size - 9 * HFL_HEADER_SIZE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(any_split_gives_the_bytes_of_one_call),
        FRAME_TEST(a_flush_makes_all_input_so_far_decodable),
        FRAME_TEST(a_frame_of_many_chunks_has_an_index_for_each_section),
        FRAME_TEST(a_failure_repeats_until_a_reset),
        FRAME_TEST(an_encoder_takes_no_input_while_it_finishes),
        FRAME_TEST(a_survey_reports_every_part_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
