/* Seeking through the indexes. */
#include "corpus/random.h"
#include "frame/harness.h"

typedef struct {
    test_source input;
    hfl_archive *archive;
    hfl_archive *in_memory; /* the same again, on the same decoder */
} opened;

static const hfl_archive_info *open_archive(opened *file, blob archive) {
    *file = (opened){.input = {.data = archive, .random_access = true}};
    const hfl_source source = source_of(&file->input);
    hfl_decoder *decoder = new_decoder(with_threads(1));
    assert_int_equal(hfl_archive_open(&file->archive, decoder, &source, archive.size), HFL_OK);
    assert_int_equal(hfl_archive_open_buffer(&file->in_memory, decoder, archive.bytes, archive.size), HFL_OK);
    return hfl_archive_describe(file->archive);
}

static void close_archive(const opened *file) {
    hfl_archive_free(file->archive);
    hfl_archive_free(file->in_memory);
}

/* Each archive goes to a sink and into a buffer by turns. */
static void assert_range(const opened *file, blob content, size_t start, size_t end, blob room) {
    const bool swapped = (start + end) % 2 != 0;
    const size_t size = end - start;
    test_sink output = {.room = room};
    const hfl_sink sink = sink_of(&output);
    assert_int_equal(hfl_archive_read(swapped ? file->in_memory : file->archive, start, size, &sink), HFL_OK);
    assert_same(written(&output), slice(content, start, end));
    const blob exact = blank(size);
    assert_int_equal(
        hfl_archive_read_buffer(swapped ? file->archive : file->in_memory, start, size, exact.bytes), HFL_OK);
    assert_same(exact, slice(content, start, end));
}

UNIT_TEST(every_range_of_concatenated_frames) {
    const blob content = generated("dna", 150, 1);
    const blob empty = compressed(blank(0), with_threads(1));
    const blob archive = JOINED(empty, compressed_in_chunks(slice(content, 0, 50), 20), empty, empty,
                                compressed(slice(content, 50, 140), with_threads(1)),
                                compressed_in_chunks(slice(content, 140, 150), 1), empty);
    opened file;
    const hfl_archive_info *info = open_archive(&file, archive);
    assert_int_equal(info->content_size, content.size);
    assert_int_equal(info->frames, 7);
    assert_int_equal(info->chunks, 3 + 1 + 10);
    const blob room = blank(content.size);
    for (size_t start = 0; start <= content.size; start++) {
        for (size_t end = start; end <= content.size; end++) {
            assert_range(&file, content, start, end, room);
        }
    }
    assert_int_equal(hfl_archive_read(file.archive, 151, 0, NULL), HFL_ERROR_RANGE);
    assert_int_equal(hfl_archive_read(file.archive, 100, 51, NULL), HFL_ERROR_RANGE);
    assert_int_equal(hfl_archive_read(file.archive, 100, UINT64_MAX - 50, NULL), HFL_ERROR_RANGE);
    close_archive(&file);
}

static void check_random_ranges(blob content, blob archive, uint64_t frames, uint64_t chunks) {
    opened file;
    const hfl_archive_info *info = open_archive(&file, archive);
    assert_int_equal(info->frames, frames);
    assert_int_equal(info->chunks, chunks);
    const blob room = blank(content.size);
    corpus_random random = {2};
    for (size_t i = 0; i < 200; i++) {
        const size_t start = corpus_random_below(&random, content.size + 1);
        assert_range(&file, content, start, hfl_min(start + corpus_random_below(&random, 3000), content.size),
                     room);
    }
    assert_range(&file, content, 0, content.size, room);
    close_archive(&file);
}

UNIT_TEST(ranges_cross_the_sections_of_a_frame) {
    const size_t chunks = 3 * (size_t)HFL_SECTION_CHUNKS;
    const blob content = generated("prose", 2 * chunks, 3);
    const blob frame = compressed_in_chunks(content, 2);
    check_random_ranges(JOINED(content, content), JOINED(frame, frame), 2, 2 * chunks);
}

UNIT_TEST(ranges_are_found_among_more_frames_than_are_remembered) {
    const blob content = generated("uniform", 20000, 4);
    const blob room = blank(content.size * hfl_compress_bound(1));
    hfl_encoder *encoder = new_encoder(with_threads(1));
    size_t used = 0;
    for (size_t i = 0, size = 0; i < content.size; i++, used += size) {
        assert_int_equal(
            hfl_encode(encoder, room.bytes + used, room.size - used, &size, content.bytes + i, 1), HFL_OK);
    }
    check_random_ranges(content, slice(room, 0, used), content.size, content.size);
}

UNIT_TEST(a_dropped_section_is_detected) {
    const size_t section = HFL_SECTION_CHUNKS + 1;
    const blob archive = compressed_in_chunks(generated("prose", 2 * section + 5, 5), 1);
    const blob tail = records(archive, 2 * section, SIZE_MAX);
    const blob damaged[] = {tail, JOINED(records(archive, 0, section), tail)};
    for (size_t i = 0; i < COUNT(damaged); i++) {
        assert_int_equal(read_range(new_decoder(with_threads(1)), damaged[i], 0, 1, blank(1)).status,
                         HFL_ERROR_CHUNK_ORDER);
    }
}

UNIT_TEST(only_the_index_and_the_chunks_needed_are_read) {
    const blob content = mixed(100000, 10000, 6);
    const blob archive = compressed_in_chunks(content, 10000);
    const size_t index_size = records(archive, 10, 11).size;
    opened file;
    open_archive(&file, archive);
    assert_int_equal(file.input.bytes_read, index_size);
    file.input.bytes_read = 0;
    assert_range(&file, content, 48000, 52096, blank(4096));
    assert_int_equal(file.input.bytes_read, index_size + records(archive, 4, 6).size);
    file.input.bytes_read = 0;
    assert_range(&file, content, 70000, 80000, blank(10000));
    assert_int_equal(file.input.bytes_read, index_size + records(archive, 7, 8).size);
    close_archive(&file);
}

UNIT_TEST(sequential_reads_take_each_chunk_once) {
    const blob content = mixed(40000, 10000, 9);
    const blob archive = compressed_in_chunks(content, 10000);
    const blob room = blank(content.size);
    opened file;
    open_archive(&file, archive);
    file.input.bytes_read = 0;
    for (size_t at = 0; at < content.size; at += 333) {
        assert_range(&file, content, at, hfl_min(at + 333, content.size), room);
    }
    assert_int_equal(file.input.bytes_read, records(archive, 0, 4).size + 4 * records(archive, 4, 5).size);
    close_archive(&file);
}

UNIT_TEST(a_kept_chunk_outlasts_other_work_but_not_a_failure) {
    const blob content = generated("prose", 3000, 10);
    const blob intact = compressed_in_chunks(content, 1000);
    const blob archive = flipped(intact, record_start(intact, 1) + 100);
    const blob other = compressed(generated("log", 50000, 11), with_threads(1));
    const blob room = blank(100);
    hfl_decoder *decoder = new_decoder(with_threads(1));
    hfl_archive *file = NULL;
    assert_int_equal(hfl_archive_open_buffer(&file, decoder, archive.bytes, archive.size), HFL_OK);
    for (size_t at = 0; at < 900; at += 100) {
        assert_int_equal(hfl_archive_read_buffer(file, at, room.size, room.bytes), HFL_OK);
        assert_same(room, slice(content, at, at + room.size));
        if (at % 200 == 0) {
            assert_int_equal(decode_by(BY_PIPE, decoder, other, blank(50000)).status, HFL_OK);
        } else {
            assert_int_not_equal(hfl_archive_read_buffer(file, 1500, room.size, room.bytes), HFL_OK);
            assert_int_not_equal(hfl_archive_read_buffer(file, 1500, room.size, room.bytes), HFL_OK);
        }
    }
    hfl_archive_free(file);
}

UNIT_TEST(damage_spoils_only_the_ranges_that_touch_it) {
    const blob content = generated("uniform", 3000, 7);
    const blob intact = compressed_in_chunks(content, 1000);
    const blob archive = flipped(intact, record_start(intact, 1) + 500);
    hfl_decoder *decoder = new_decoder(with_threads(1));
    const blob room = blank(content.size);
    assert_same(read_range(decoder, archive, 0, 1000, room).content, slice(content, 0, 1000));
    assert_same(read_range(decoder, archive, 2000, 1000, room).content, slice(content, 2000, 3000));
    const outcome spoiled = read_range(decoder, archive, 1000, 1, room);
    assert_int_equal(spoiled.status, HFL_ERROR_CHECKSUM);
    assert_int_equal(spoiled.error_offset, record_start(intact, 1));
}

UNIT_TEST(a_read_error_is_not_taken_for_damage) {
    const blob archive = compressed_in_chunks(generated("prose", 3000, 8), 1000);
    const hfl_source source =
        source_of(&(test_source){.data = archive, .random_access = true, .fails_at = archive.size - 10});
    hfl_archive *unopened = NULL;
    assert_int_equal(hfl_archive_open(&unopened, new_decoder(with_threads(1)), &source, archive.size),
                     HFL_ERROR_READ);
    assert_null(unopened);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(every_range_of_concatenated_frames),
        FRAME_TEST(ranges_cross_the_sections_of_a_frame),
        FRAME_TEST(ranges_are_found_among_more_frames_than_are_remembered),
        FRAME_TEST(a_dropped_section_is_detected),
        FRAME_TEST(only_the_index_and_the_chunks_needed_are_read),
        FRAME_TEST(sequential_reads_take_each_chunk_once),
        FRAME_TEST(a_kept_chunk_outlasts_other_work_but_not_a_failure),
        FRAME_TEST(damage_spoils_only_the_ranges_that_touch_it),
        FRAME_TEST(a_read_error_is_not_taken_for_damage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
