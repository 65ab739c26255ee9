/* The calls on whole buffers: sizes, capacities and arguments. */
#include <stdio.h>

#include "frame/harness.h"
#include "support/guarded.h"

static void assert_round_trip(blob content, blob archive) {
    const blob restored = blank(content.size);
    size_t size = 0;
    uint64_t content_size = 0;
    assert_int_equal(hfl_decompress(restored.bytes, restored.size, &size, archive.bytes, archive.size),
                     HFL_OK);
    assert_same(slice(restored, 0, size), content);
    assert_int_equal(hfl_content_size(&content_size, archive.bytes, archive.size), HFL_OK);
    assert_int_equal(content_size, content.size);
}

UNIT_TEST(noise_keeps_to_the_bound_at_every_chunk_boundary) {
    const blob noise = generated("uniform", 2 * MIB + 1, 1);
    const size_t sizes[] = {0, 1, 2, 9999, MIB - 1, MIB, MIB + 1, 2 * MIB, 2 * MIB + 1};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        const blob content = slice(noise, 0, sizes[i]);
        const blob archive = compressed(content, with_threads(1));
        assert_true(hfl_compress_bound(content.size) <= content.size + content.size / 10000 + 64);
        assert_round_trip(content, archive);
    }
    assert_int_equal(hfl_compress_bound(SIZE_MAX - 64), 0);
}

UNIT_TEST(no_level_has_chunks_too_small_for_the_bound) {
    for (int level = HFL_LEVEL_MIN; level <= HFL_LEVEL_MAX; level++) {
        assert_in_range(hfl_chunk_size_of_level(level), MIB, HFL_CHUNK_SIZE_MAX);
    }
}

UNIT_TEST(small_outputs_stay_within_exact_buffers) {
    const blob text = generated("dna", 300, 2);
    const guarded_region input = guarded_map(400);
    const guarded_region output = guarded_map(400);
    for (size_t size = 0; size <= text.size; size++) {
        const blob archive = compressed(slice(text, 0, size), with_threads(1));
        for (guard_side side = GUARD_BEFORE; side <= GUARD_AFTER; side++) {
            const uint8_t *src = guarded_copy(input, archive.bytes, archive.size, side);
            blob restored = {guarded_place(output, size, side), 0};
            assert_int_equal(hfl_decompress(restored.bytes, size, &restored.size, src, archive.size), HFL_OK);
            assert_same(restored, slice(text, 0, size));
        }
    }
    guarded_unmap(input);
    guarded_unmap(output);
}

/* Tries the capacities from `span` below the real size to the bound, or to `span` above. */
static void sweep_capacities(blob content, hfl_options options, size_t span, size_t step) {
    const blob expected = compressed(content, options);
    hfl_encoder *encoder = new_encoder(options);
    const size_t highest = hfl_min(hfl_compress_bound(content.size), expected.size + span);
    const guarded_region region = guarded_map(highest);
    for (size_t capacity = expected.size - hfl_min(span, expected.size); capacity <= highest;
         capacity += step) {
        const bool fits = capacity >= expected.size;
        blob archive = {guarded_place(region, capacity, GUARD_AFTER), 1};
        assert_int_equal(
            hfl_encode(encoder, archive.bytes, capacity, &archive.size, content.bytes, content.size),
            fits ? HFL_OK : HFL_ERROR_DST_TOO_SMALL);
        assert_same(archive, slice(expected, 0, fits ? expected.size : 0));
    }
    guarded_unmap(region);
}

UNIT_TEST(every_capacity_gives_the_same_bytes_or_fails) {
    hfl_options matches = with_threads(1);
    matches.level = 3;
    sweep_capacities(blank(0), with_threads(1), 2000, 1);
    sweep_capacities(generated("prose", 1500, 3), with_threads(1), 2000, 1);
    sweep_capacities(generated("uniform", 500, 4), with_threads(1), 2000, 1);
    sweep_capacities(generated("log", 1500, 5), matches, 2000, 1);
    const blob two_chunks = JOINED(generated("prose", MIB, 6), generated("dna", 100, 7));
    sweep_capacities(two_chunks, with_threads(1), 200, 10);
    sweep_capacities(two_chunks, with_threads(2), 200, 10);
}

UNIT_TEST(decoding_needs_room_for_all) {
    const blob archive = compressed_in_chunks(mixed(900, 300, 8), 300);
    hfl_decoder *decoder = new_decoder(with_threads(1));
    const guarded_region region = guarded_map(900);
    for (size_t capacity = 0; capacity < 900; capacity++) {
        const blob room = {guarded_place(region, capacity, GUARD_AFTER), capacity};
        const outcome result = decode_by(BY_BUFFER, decoder, archive, room);
        assert_int_equal(result.status, HFL_ERROR_DST_TOO_SMALL);
        assert_int_equal(result.content.size, 0);
    }
    guarded_unmap(region);
}

UNIT_TEST(frames_of_any_level_concatenate) {
    const blob first = generated("log", 50000, 9);
    const blob second = mixed(MIB + 5, MIB, 10);
    const blob empty = compressed(blank(0), with_threads(1));
    hfl_options best = with_threads(1);
    best.level = HFL_LEVEL_MAX;
    const blob archive =
        JOINED(empty, compressed(first, best), empty, empty, compressed(second, with_threads(1)), empty);
    const blob content = JOINED(first, second);
    assert_round_trip(content, archive);
    for (route way = 0; way < ROUTES; way++) {
        const outcome result = decode_by(way, new_decoder(with_threads(1)), archive, blank(content.size));
        assert_int_equal(result.status, HFL_OK);
        assert_same(result.content, content);
    }
}

UNIT_TEST(empty_buffers_may_be_null) {
    uint8_t archive[64];
    size_t size = 0;
    assert_int_equal(hfl_compress(NULL, 0, &size, NULL, 0, NULL), HFL_ERROR_DST_TOO_SMALL);
    assert_int_equal(hfl_compress(archive, sizeof archive, &size, NULL, 0, NULL), HFL_OK);
    assert_int_equal(hfl_decompress(NULL, 0, &size, archive, size), HFL_OK);
    assert_int_equal(size, 0);
    assert_int_equal(hfl_decompress(NULL, 0, &size, NULL, 0), HFL_ERROR_TRUNCATED);
}

UNIT_TEST(missing_arguments_are_refused) {
    uint8_t bytes[64] = {0};
    size_t size = 0;
    bool done = false;
    hfl_archive *archive = NULL;
    hfl_encoder *encoder = new_encoder(with_threads(1));
    hfl_decoder *decoder = new_decoder(with_threads(1));
    const hfl_source pipe = source_of(&(test_source){.data = blank(0)});
    const hfl_status results[] = {
        hfl_compress(NULL, 64, &size, bytes, 1, NULL),
        hfl_compress(bytes, 64, NULL, "a", 1, NULL),
        hfl_decompress(bytes, 64, &size, NULL, 1),
        hfl_content_size(NULL, bytes, 1),
        hfl_encoder_create(NULL, NULL),
        hfl_decoder_create(NULL, NULL),
        hfl_encode(NULL, bytes, 64, &size, "a", 1),
        hfl_decode(NULL, bytes, 64, &size, "a", 1),
        hfl_encode_stream(encoder, &(hfl_buffers){NULL, 1, bytes, 64}, HFL_FINISH, &done),
        hfl_decode_stream(decoder, &(hfl_buffers){NULL, 0, bytes, 64}, (hfl_step)3, &done),
        hfl_encode_transfer(encoder, NULL, NULL),
        hfl_decode_transfer(decoder, &pipe, &(hfl_sink){NULL, NULL}),
        hfl_archive_open(&archive, decoder, &pipe, 0),
        hfl_archive_read(NULL, 0, 0, NULL),
        hfl_archive_open_buffer(&archive, decoder, NULL, 1),
        hfl_archive_read_buffer(NULL, 0, 0, NULL),
        hfl_frame_size(&size, NULL, NULL, 1),
        hfl_decode_frame(decoder, NULL, &done),
        hfl_survey(decoder, &pipe, NULL, NULL),
        hfl_salvage(NULL, &pipe, NULL, NULL, NULL),
        hfl_histogram(NULL, bytes, 1, NULL),
        hfl_block_encode(encoder, bytes, 64, &size, bytes, HFL_BLOCK_SIZE_MAX + 1),
        hfl_block_decode(decoder, bytes, HFL_BLOCK_SIZE_MAX + 1, bytes, 1),
    };
    for (size_t i = 0; i < COUNT(results); i++) {
        assert_int_equal(results[i], HFL_ERROR_ARGUMENT);
    }
}

UNIT_TEST(input_and_output_may_touch_but_not_overlap) {
    const blob content = generated("prose", 3000, 12);
    const blob archive = compressed(content, with_threads(1));
    hfl_encoder *encoder = new_encoder(with_threads(1));
    hfl_decoder *decoder = new_decoder(with_threads(1));
    const size_t room = 4096;
    const blob memory = JOINED(blank(room), archive, blank(room));
    const uint8_t *src = memory.bytes + room;
    hfl_archive *opened = NULL;
    assert_int_equal(hfl_archive_open_buffer(&opened, decoder, src, archive.size), HFL_OK);
    const size_t starts[] = {1, room, room + archive.size - 1};
    size_t size = 0;
    for (size_t i = 0; i < COUNT(starts); i++) {
        uint8_t *dst = memory.bytes + starts[i];
        hfl_buffers buffers = {src, archive.size, dst, room};
        bool done = false;
        const hfl_status results[] = {
            hfl_compress(dst, room, &size, src, archive.size, NULL),
            hfl_decompress(dst, room, &size, src, archive.size),
            hfl_encode(encoder, dst, room, &size, src, archive.size),
            hfl_decode(decoder, dst, room, &size, src, archive.size),
            hfl_encode_stream(encoder, &buffers, HFL_FINISH, &done),
            hfl_decode_stream(decoder, &buffers, HFL_FINISH, &done),
            hfl_decode_frame(decoder, &buffers, &done),
            hfl_archive_read_buffer(opened, 0, room, dst),
            hfl_block_encode(encoder, dst, room, &size, src, archive.size),
            hfl_block_decode(decoder, dst, room, src, archive.size),
            hfl_histogram((uint64_t *)memory.bytes, memory.bytes + 2047, 1, NULL),
        };
        for (size_t j = 0; j < COUNT(results); j++) {
            assert_int_equal(results[j], HFL_ERROR_ARGUMENT);
        }
        assert_same(slice(memory, room, room + archive.size), archive);
    }
    hfl_archive_free(opened);
    for (size_t start = 0; start < memory.size; start += room + archive.size) {
        assert_int_equal(hfl_decompress(memory.bytes + start, room, &size, src, archive.size), HFL_OK);
        assert_same(slice(memory, start, start + size), content);
    }
}

UNIT_TEST(each_status_has_its_own_phrase) {
    const char *unknown = hfl_status_string((hfl_status)-1);
    for (hfl_status status = HFL_OK; status <= HFL_ERROR_SOURCE_LOST; status++) {
        assert_string_not_equal(hfl_status_string(status), unknown);
        for (hfl_status other = HFL_OK; other < status; other++) {
            assert_string_not_equal(hfl_status_string(status), hfl_status_string(other));
        }
    }
    char version[32];
    snprintf(version, sizeof version, "%d.%d.%d", HFL_VERSION_MAJOR, HFL_VERSION_MINOR, HFL_VERSION_PATCH);
    assert_string_equal(hfl_version(), version);
}

UNIT_TEST(the_histogram_counts_more_than_a_kernel_takes) {
    const blob data = JOINED(blank(HFL_HISTOGRAM_SIZE_MAX - 1000), generated("prose", 5000, 11));
    uint64_t expected[256] = {0};
    uint64_t counts[256] = {1};
    assert_int_equal(hfl_histogram(counts, NULL, 0, NULL), HFL_OK);
    assert_memory_equal(counts, expected, sizeof counts);
    for (size_t i = 0; i < data.size; i++) {
        expected[data.bytes[i]]++;
    }
    assert_int_equal(hfl_histogram(counts, data.bytes, data.size, NULL), HFL_OK);
    assert_memory_equal(counts, expected, sizeof counts);
}

UNIT_TEST(bare_blocks_round_trip_within_their_bound) {
    const blob inputs[] = {blank(0), blank(1), generated("prose", 4096, 12),
                           generated("uniform", HFL_BLOCK_SIZE_MAX, 13)};
    hfl_encoder *encoder = new_encoder(with_threads(1));
    hfl_decoder *decoder = new_decoder(with_threads(1));
    for (size_t i = 0; i < COUNT(inputs); i++) {
        blob block = blank(hfl_block_bound(inputs[i].size));
        const blob restored = blank(inputs[i].size);
        assert_int_equal(
            hfl_block_encode(encoder, block.bytes, block.size, &block.size, inputs[i].bytes, inputs[i].size),
            HFL_OK);
        assert_int_equal(hfl_block_decode(decoder, restored.bytes, restored.size, block.bytes, block.size),
                         HFL_OK);
        assert_same(restored, inputs[i]);
    }
    assert_int_equal(hfl_block_bound(HFL_BLOCK_SIZE_MAX + 1), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(noise_keeps_to_the_bound_at_every_chunk_boundary),
        FRAME_TEST(no_level_has_chunks_too_small_for_the_bound),
        FRAME_TEST(small_outputs_stay_within_exact_buffers),
        FRAME_TEST(every_capacity_gives_the_same_bytes_or_fails),
        FRAME_TEST(decoding_needs_room_for_all),
        FRAME_TEST(frames_of_any_level_concatenate),
        FRAME_TEST(empty_buffers_may_be_null),
        FRAME_TEST(missing_arguments_are_refused),
        FRAME_TEST(input_and_output_may_touch_but_not_overlap),
        FRAME_TEST(each_status_has_its_own_phrase),
        FRAME_TEST(the_histogram_counts_more_than_a_kernel_takes),
        FRAME_TEST(bare_blocks_round_trip_within_their_bound),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
