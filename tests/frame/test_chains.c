/* Ranges and salvage where chunks copy from each other, in frames whose copies are chosen here. */
#include "frame/harness.h"
#include "support/forge_copies.h"

#define PIECE ((size_t)1000)

typedef struct {
    blob content;
    blob archive;
} frame;

/* Chunks of PIECE bytes. Each is noise, but for the copy that `copy_of` gives it, if that has a length. */
static frame forged(size_t chunks, uint64_t seed, hfl_copy (*copy_of)(size_t chunk)) {
    const frame result = {generated("uniform", chunks * PIECE, seed), blank(chunks * 2 * PIECE)};
    forged_frame writer = {.out = hfl_writer_over(result.archive.bytes, result.archive.size),
                           .window_bits = 13};
    for (size_t i = 0; i < chunks; i++) {
        hfl_copy copy = copy_of(i);
        const size_t start = i * PIECE + copy.start;
        if (copy.distance <= start) {
            memmove(result.content.bytes + start, result.content.bytes + start - copy.distance, copy.length);
        }
        forge_chunk(&writer, (hfl_span){result.content.bytes + i * PIECE, PIECE},
                    (hfl_copies){&copy, copy.length != 0});
    }
    forge_end(&writer);
    return (frame){result.content, slice(result.archive, 0, (size_t)(writer.out.at - result.archive.bytes))};
}

static blob damaged(frame sound, size_t chunk) {
    return flipped(sound.archive, record_start(sound.archive, chunk) + HFL_HEADER_SIZE);
}

static hfl_copy last_copy;

static hfl_copy only_in_chunk_9(size_t chunk) {
    return chunk == 9 ? last_copy : (hfl_copy){.length = 0};
}

UNIT_TEST(a_source_lies_before_its_copy_and_within_the_window) {
    const struct {
        uint64_t distance;
        hfl_status verdict;
    } cases[] = {{0, HFL_ERROR_CORRUPT},
                 {99, HFL_ERROR_CORRUPT},
                 {100, HFL_OK},
                 {550, HFL_OK},
                 {8192, HFL_OK},
                 {8193, HFL_ERROR_CORRUPT},
                 {9501, HFL_ERROR_CORRUPT},
                 {9600, HFL_ERROR_CORRUPT},
                 {UINT64_C(1) << 59, HFL_ERROR_CORRUPT}};
    /* A reference that the frame did not ask for is out of reach. */
    const blob reference = blank(PIECE);
    hfl_decoder *decoder = new_decoder((hfl_options){.reference = reference.bytes, .reference_size = PIECE});
    for (size_t i = 0; i < COUNT(cases); i++) {
        last_copy = (hfl_copy){500, 100, cases[i].distance};
        const frame a = forged(10, i, only_in_chunk_9);
        const blob room = blank(a.content.size);
        for (route way = 0; way < ROUTES; way++) {
            assert_int_equal(decode_by(way, decoder, a.archive, room).status, cases[i].verdict);
        }
        assert_int_equal(read_range(decoder, a.archive, 9 * PIECE, 1, room).status, cases[i].verdict);
        const hfl_source source = source_of(&(test_source){.data = a.archive});
        assert_int_equal(hfl_salvage(decoder, &source, NULL, NULL, NULL), cases[i].verdict);
    }
}

/* Chunk 5 copies from 3, and 7 from 5 what 5 did not copy. Chunk 6 copies from 5 some of both. */
static hfl_copy branching(size_t chunk) {
    const hfl_copy copies[8] = {[5] = {0, 400, 2 * PIECE}, [6] = {100, 200, 800}, [7] = {0, 500, 1500}};
    return copies[chunk];
}

UNIT_TEST(a_range_needs_the_chunks_that_its_bytes_come_from_and_no_other) {
    const frame a = forged(8, 1, branching);
    const unsigned needed[8] = {[5] = 1 << 3, [6] = 1 << 3 | 1 << 5, [7] = 1 << 5};
    hfl_decoder *decoder = new_decoder(with_threads(2));
    for (size_t lost = 0; lost < 8; lost++) {
        for (size_t chunk = 0; chunk < 8; chunk++) {
            const outcome result = read_range(decoder, damaged(a, lost), chunk * PIECE + 1, 900, blank(900));
            if (lost == chunk || (needed[chunk] >> lost & 1) != 0) {
                assert_int_equal(result.status, HFL_ERROR_CHECKSUM);
                assert_int_equal(result.error_offset, record_start(a.archive, lost));
            } else {
                assert_gives(result, slice(a.content, chunk * PIECE + 1, chunk * PIECE + 901));
            }
        }
    }
    assert_same(read_range(decoder, damaged(a, 7), 5 * PIECE, 3 * PIECE, blank(3 * PIECE)).content,
                slice(a.content, 5 * PIECE, 7 * PIECE));
}

/* Each copy spans two earlier chunks, so the paths from the last chunk to the first double at every step. */
static hfl_copy doubling(size_t chunk) {
    return chunk >= 2 ? (hfl_copy){0, PIECE - 1, 3 * PIECE / 2} : (hfl_copy){.length = 0};
}

UNIT_TEST(no_chain_makes_reads_take_more_than_linear_time) {
    const frame a = forged(2500, 2, doubling);
    const blob room = blank(a.content.size);
    const size_t starts[] = {0, 1200 * PIECE, a.content.size - 300};
    for (size_t i = 0; i < COUNT(starts); i++) {
        test_source input = {.data = a.archive, .random_access = true};
        const hfl_source source = source_of(&input);
        hfl_archive *opened = NULL;
        assert_int_equal(hfl_archive_open(&opened, new_decoder(with_threads(1)), &source, a.archive.size),
                         HFL_OK);
        size_t reads = 0;
        for (size_t at = starts[i]; at < a.content.size; at += 100 * PIECE, reads++) {
            const size_t size = hfl_min(100 * PIECE, a.content.size - at);
            assert_int_equal(hfl_archive_read_buffer(opened, at, size, room.bytes), HFL_OK);
            assert_same(slice(room, 0, size), slice(a.content, at, at + size));
        }
        assert_in_range(input.bytes_read, 0, 3 * a.archive.size + reads * 4 * HFL_INDEX_SIZE_MAX);
        assert_int_equal(hfl_archive_read_buffer(opened, 50 * PIECE, PIECE, room.bytes), HFL_OK);
        assert_same(slice(room, 0, PIECE), slice(a.content, 50 * PIECE, 51 * PIECE));
        hfl_archive_free(opened);
    }
}

typedef struct {
    blob content;
    size_t loss_count;
    hfl_loss losses[4];
} rescue;

static void note_loss(void *opaque, const hfl_loss *loss) {
    rescue *result = opaque;
    assert_true(result->loss_count < COUNT(result->losses));
    result->losses[result->loss_count++] = *loss;
}

static rescue salvaged(blob archive, size_t room) {
    test_sink output = {.room = blank(room)};
    const hfl_source source = source_of(&(test_source){.data = archive});
    const hfl_sink sink = sink_of(&output);
    rescue result = {.loss_count = 0};
    assert_int_not_equal(hfl_salvage(new_decoder(with_threads(1)), &source, &sink, note_loss, &result),
                         HFL_OK);
    result.content = written(&output);
    return result;
}

/* `lost` has the start and the end of each loss. */
static void assert_loses(blob archive, blob content, const size_t (*lost)[2], size_t count) {
    const rescue result = salvaged(archive, content.size);
    const blob expected = JOINED(content);
    assert_int_equal(result.loss_count, count);
    for (size_t i = 0; i < count; i++) {
        memset(expected.bytes + lost[i][0], 0, lost[i][1] - lost[i][0]);
        assert_int_equal(result.losses[i].output_offset, lost[i][0]);
        assert_int_equal(result.losses[i].zeros, lost[i][1] - lost[i][0]);
        assert_int_equal(result.losses[i].cause == HFL_ERROR_SOURCE_LOST, i != 0);
    }
    assert_same(result.content, expected);
}

UNIT_TEST(salvage_loses_only_the_bytes_that_come_from_a_lost_chunk) {
    const frame a = forged(8, 3, branching);
    assert_loses(damaged(a, 2), a.content, (const size_t[][2]){{2000, 3000}}, 1);
    assert_loses(damaged(a, 3), a.content, (const size_t[][2]){{3000, 4000}, {5000, 5400}, {6100, 6200}}, 3);
    assert_loses(damaged(a, 5), a.content, (const size_t[][2]){{5000, 6000}, {6100, 6300}, {7000, 7500}}, 3);
    const blob without_4 = JOINED(records(a.archive, 0, 4), records(a.archive, 5, 9));
    assert_loses(without_4, a.content, (const size_t[][2]){{4000, 5000}}, 1);
}

static hfl_copy all_alike(size_t chunk) {
    return chunk != 0 ? (hfl_copy){0, PIECE, PIECE} : (hfl_copy){.length = 0};
}

UNIT_TEST(lost_copies_in_a_row_are_one_loss) {
    const frame a = forged(1500, 4, all_alike);
    assert_loses(damaged(a, 1), a.content,
                 (const size_t[][2]){{PIECE, 2 * PIECE}, {2 * PIECE, a.content.size}}, 2);
}

static hfl_copy from_chunks_1_and_2(size_t chunk) {
    return chunk == 3 ? (hfl_copy){0, 800, 1400} : (hfl_copy){.length = 0};
}

/* Two versions of a file often start alike, which gives their frames the same id. */
UNIT_TEST(salvage_does_not_copy_from_another_frame_with_the_same_id) {
    const frame a = forged(4, 5, from_chunks_1_and_2);
    const blob other = JOINED(slice(a.content, 0, PIECE), generated("uniform", 2 * PIECE, 6));
    const blob earlier = flushed_every(other, PIECE, (hfl_options){.window = 1 << 13});
    const rescue result = salvaged(JOINED(records(earlier, 0, 2), records(a.archive, 3, 5)), 4 * PIECE);
    assert_same(result.content,
                JOINED(slice(other, 0, 2 * PIECE), blank(PIECE + 800), slice(a.content, 3800, 4000)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(a_source_lies_before_its_copy_and_within_the_window),
        FRAME_TEST(a_range_needs_the_chunks_that_its_bytes_come_from_and_no_other),
        FRAME_TEST(no_chain_makes_reads_take_more_than_linear_time),
        FRAME_TEST(salvage_loses_only_the_bytes_that_come_from_a_lost_chunk),
        FRAME_TEST(lost_copies_in_a_row_are_one_loss),
        FRAME_TEST(salvage_does_not_copy_from_another_frame_with_the_same_id),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
