/* Sizes past 4 GiB, without the memory to hold them. */
#include "frame/harness.h"

#define CHUNKS ((uint64_t)4096 + 3)
#define TOTAL (CHUNKS * MIB)

/* Each chunk of the content is one byte repeated, so the archive is small. */
static uint8_t byte_at(uint64_t offset) {
    return (uint8_t)(offset / MIB % 251);
}

static bool read_runs(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    (void)opaque;
    *size = offset < TOTAL ? hfl_min(capacity, MIB - (size_t)(offset % MIB)) : 0;
    memset(dst, byte_at(offset), *size);
    return true;
}

static bool check_runs(void *opaque, const void *src, size_t size) {
    uint64_t *offset = opaque;
    const uint8_t *bytes = src;
    *offset += size;
    return bytes[0] == byte_at(*offset - size) && bytes[size - 1] == byte_at(*offset - 1);
}

UNIT_TEST(content_past_4_gib) {
    test_sink output = {.room = blank(2 * MIB)};
    const hfl_sink sink = sink_of(&output);
    assert_int_equal(
        hfl_encode_transfer(new_encoder(with_threads(2)), &(hfl_source){read_runs, NULL, true}, &sink),
        HFL_OK);
    const blob archive = written(&output);
    uint64_t size = 0;
    assert_int_equal(hfl_content_size(&size, archive.bytes, archive.size), HFL_OK);
    assert_int_equal(size, TOTAL);

    hfl_decoder *decoder = new_decoder(with_threads(2));
    const hfl_source source = source_of(&(test_source){.data = archive});
    uint64_t offset = 0;
    assert_int_equal(hfl_decode_transfer(decoder, &source, &(hfl_sink){check_runs, &offset}), HFL_OK);
    assert_int_equal(offset, TOTAL);

    const uint64_t boundary = (uint64_t)1 << 32;
    uint8_t expected[] = {byte_at(boundary - 1), byte_at(boundary)};
    assert_same(read_range(decoder, archive, boundary - 1, 2, blank(2)).content, (blob){expected, 2});
}

/* Noise goes from the encoder straight to the decoder, and the last byte is damaged on the way. */
UNIT_TEST(an_archive_past_4_gib) {
    hfl_encoder *encoder = new_encoder(with_threads(1));
    hfl_decoder *decoder = new_decoder(with_threads(1));
    const blob noise = generated("uniform", MIB, 1);
    const blob wire = blank(2 * MIB);
    const blob room = blank(MIB);
    uint64_t archive_size = 0;
    bool done = false;
    for (uint64_t chunk = 0; chunk < CHUNKS; chunk++) {
        hfl_buffers encoding = {noise.bytes, noise.size, wire.bytes, wire.size};
        assert_int_equal(hfl_encode_stream(encoder, &encoding, HFL_CONTINUE, &done), HFL_OK);
        hfl_buffers decoding = {wire.bytes, wire.size - encoding.dst_capacity, room.bytes, room.size};
        archive_size += decoding.src_size;
        assert_int_equal(hfl_decode_stream(decoder, &decoding, HFL_CONTINUE, &done), HFL_OK);
        assert_true(done && decoding.dst_capacity == 0);
    }
    assert_same(room, noise);
    const blob index = stream_through(encoder, NULL, blank(0), 1, wire, wire.size).content;
    assert_in_range(archive_size + index.size, TOTAL, TOTAL + TOTAL / 10000 + 64);
    const outcome end = stream_through(NULL, decoder, flipped(index, index.size - 1), 1, room, 1);
    assert_int_equal(end.status, HFL_ERROR_CORRUPT);
    assert_int_equal(end.error_offset, archive_size);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(content_past_4_gib),
        FRAME_TEST(an_archive_past_4_gib),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
