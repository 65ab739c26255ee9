/* Recovery from damaged archives. */
#include "frame/harness.h"
#define PIECE ((size_t)1000)

typedef struct {
    hfl_status status;
    blob content;
    size_t loss_count;
    hfl_loss losses[8];
} rescue;

static void note_loss(void *opaque, const hfl_loss *loss) {
    rescue *result = opaque;
    assert_true(result->loss_count < COUNT(result->losses));
    result->losses[result->loss_count++] = *loss;
}

static rescue salvage_with(hfl_decoder *decoder, blob archive, blob room) {
    test_sink output = {.room = room};
    const hfl_source source = source_of(&(test_source){.data = archive, .read_max = 777});
    const hfl_sink sink = sink_of(&output);
    rescue result = {.loss_count = 0};
    result.status = hfl_salvage(decoder, &source, &sink, note_loss, &result);
    result.content = written(&output);
    assert_int_equal(result.status, result.loss_count != 0 ? result.losses[0].cause : HFL_OK);
    for (size_t i = 0; i < result.loss_count; i++) {
        assert_in_range(result.losses[i].archive_size, 0, archive.size - result.losses[i].archive_offset);
    }
    return result;
}

static rescue assert_salvages(blob archive, blob expected, size_t losses) {
    const rescue result =
        salvage_with(new_decoder(with_threads(1)), archive, blank(expected.size + 10 * PIECE));
    assert_same(result.content, expected);
    assert_int_equal(result.loss_count, losses);
    return result;
}

static blob with_zeros(blob content, size_t start, size_t end) {
    return JOINED(slice(content, 0, start), blank(end - start), slice(content, end, content.size));
}

static blob from(blob whole, size_t start) {
    return slice(whole, start, whole.size);
}

typedef struct {
    blob content;
    blob archive;
} frame;

static frame frame_of(blob content, size_t chunk_size) {
    return (frame){content, compressed_in_chunks(content, chunk_size)};
}

static frame five_chunks(uint64_t seed) {
    return frame_of(mixed(5 * PIECE, PIECE, seed), PIECE);
}

static frame one_chunk(blob content) {
    return (frame){content, compressed(content, with_threads(1))};
}

UNIT_TEST(an_intact_archive_loses_nothing) {
    const frame a = five_chunks(1);
    const frame b = one_chunk(generated("prose", PIECE, 2));
    const blob empty = one_chunk(blank(0)).archive;
    assert_salvages(JOINED(empty, a.archive, a.archive, b.archive, b.archive, empty),
                    JOINED(a.content, a.content, b.content, b.content), 0);
}

UNIT_TEST(a_damaged_byte_costs_its_chunk_and_no_more) {
    const frame a = frame_of(mixed(400, 100, 3), 100);
    const frame b = one_chunk(generated("prose", 100, 4));
    const blob archive = JOINED(a.archive, b.archive);
    hfl_decoder *decoder = new_decoder(with_threads(1));
    const blob room = blank(PIECE);
    for (size_t chunk = 0; chunk < 4; chunk++) {
        const blob expected = JOINED(with_zeros(a.content, 100 * chunk, 100 * chunk + 100), b.content);
        for (size_t at = record_start(archive, chunk); at < record_start(archive, chunk + 1); at++) {
            const rescue result = salvage_with(decoder, flipped(archive, at), room);
            assert_same(result.content, expected);
            assert_int_equal(result.loss_count, 1);
            assert_int_equal(result.losses[0].archive_offset, record_start(archive, chunk));
            assert_int_equal(result.losses[0].archive_size, records(archive, chunk, chunk + 1).size);
            assert_int_equal(result.losses[0].output_offset, 100 * chunk);
            assert_int_equal(result.losses[0].content_size, 100);
            assert_int_equal(result.losses[0].zeros, 100);
        }
    }
    for (size_t at = record_start(archive, 4); at < a.archive.size; at++) {
        const rescue result = salvage_with(decoder, flipped(archive, at), room);
        assert_same(result.content, JOINED(a.content, b.content));
        assert_int_equal(result.loss_count, 1);
    }
}

UNIT_TEST(a_cut_at_either_end_keeps_the_whole_chunks) {
    const frame a = frame_of(mixed(400, 100, 5), 100);
    hfl_decoder *decoder = new_decoder(with_threads(1));
    const blob room = blank(PIECE);
    for (size_t chunk = 0; chunk < 4; chunk++) {
        for (size_t at = record_start(a.archive, chunk); at < record_start(a.archive, chunk + 1); at++) {
            const rescue head = salvage_with(decoder, slice(a.archive, 0, at), room);
            assert_same(head.content, slice(a.content, 0, 100 * chunk));
            assert_int_equal(head.status, HFL_ERROR_TRUNCATED);
            assert_int_equal(head.losses[0].content_size, HFL_SIZE_UNKNOWN);
            const rescue tail = salvage_with(decoder, from(a.archive, at + 1), room);
            assert_same(tail.content, with_zeros(a.content, 0, 100 * chunk + 100));
            assert_int_equal(tail.loss_count, 1);
        }
    }
}

UNIT_TEST(missing_and_added_bytes_are_stepped_over) {
    const frame a = five_chunks(6);
    const size_t middle = record_start(a.archive, 1) + 100;
    const blob head = slice(a.archive, 0, middle);
    const blob expected = with_zeros(a.content, PIECE, 2 * PIECE);
    assert_salvages(JOINED(head, from(a.archive, middle + 700)), expected, 1);
    assert_salvages(JOINED(head, generated("uniform", 300000, 7), from(a.archive, middle)), expected, 1);
    assert_salvages(JOINED(records(a.archive, 0, 1), records(a.archive, 2, 6)), expected, 1);
    assert_salvages(JOINED(records(a.archive, 0, 3), records(a.archive, 2, 6)), a.content, 1);
    assert_salvages(JOINED(blank(10), a.archive, blank(10)), a.content, 2);
    assert_salvages(generated("prose", 200000, 8), blank(0), 1);
}

UNIT_TEST(frames_after_a_cut_one_are_recovered) {
    const frame a = five_chunks(9);
    const blob stump = slice(a.archive, 0, record_start(a.archive, 3) + 100);
    const blob saved = slice(a.content, 0, 3 * PIECE);
    const frame followers[] = {five_chunks(10), a, one_chunk(generated("prose", 50, 11))};
    for (size_t i = 0; i < COUNT(followers); i++) {
        const rescue result =
            assert_salvages(JOINED(stump, followers[i].archive), JOINED(saved, followers[i].content), 1);
        assert_int_equal(result.losses[0].content_size, HFL_SIZE_UNKNOWN);
    }
    const frame b = followers[0];
    assert_salvages(JOINED(stump, from(b.archive, 100)), JOINED(saved, with_zeros(b.content, 0, PIECE)), 2);
}

UNIT_TEST(each_lost_frame_is_reported) {
    const frame a = one_chunk(generated("prose", PIECE, 12));
    const frame b = five_chunks(13);
    const rescue result =
        assert_salvages(JOINED(flipped(a.archive, 100), flipped(a.archive, 10), flipped(b.archive, 10)),
                        JOINED(blank(PIECE), with_zeros(b.content, 0, PIECE)), 3);
    assert_int_equal(result.losses[0].content_size, PIECE);
    assert_int_equal(result.losses[1].content_size, HFL_SIZE_UNKNOWN);
    assert_int_equal(result.losses[1].archive_size, a.archive.size);
    assert_int_equal(result.losses[2].content_size, PIECE);
}

/* Noise, so that the outer frame stores it and its records are there to be found. */
static blob inner_archive(size_t size, size_t chunk_size) {
    return compressed_in_chunks(generated("uniform", size, 14), chunk_size);
}

UNIT_TEST(an_archive_within_an_archive_is_content) {
    const size_t chunk = 4 * PIECE;
    const blob inner = inner_archive(20 * PIECE, PIECE);
    const frame outer = frame_of(inner, chunk);
    for (size_t i = 0; i < 5; i++) {
        const size_t start = record_start(outer.archive, i);
        assert_int_equal(outer.archive.bytes[start + HFL_AT_KIND], HFL_RECORD_STORED);
        const blob expected = with_zeros(inner, i * chunk, (i + 1) * chunk);
        assert_salvages(flipped(outer.archive, start + 10), expected, 1);
        assert_salvages(flipped(outer.archive, start + 2000), expected, 1);
        assert_salvages(from(outer.archive, start + 100), with_zeros(inner, 0, (i + 1) * chunk), 1);
        assert_salvages(slice(outer.archive, 0, start + 3500), slice(inner, 0, i * chunk), 1);
    }
    const blob twice = from(flipped(outer.archive, record_start(outer.archive, 3) + 10), 100);
    assert_salvages(twice, with_zeros(with_zeros(inner, 0, chunk), 3 * chunk, 4 * chunk), 2);
}

UNIT_TEST(a_whole_archive_within_one_chunk_is_content) {
    const frame outer = one_chunk(JOINED(generated("uniform", PIECE, 15), inner_archive(3 * PIECE, PIECE)));
    const frame next = five_chunks(16);
    assert_int_equal(outer.archive.bytes[HFL_AT_KIND], HFL_RECORD_STORED);
    const blob zeros = blank(outer.content.size);
    assert_salvages(flipped(outer.archive, 100), zeros, 1);
    assert_salvages(JOINED(flipped(outer.archive, 100), next.archive), JOINED(zeros, next.content), 1);
    assert_salvages(flipped(outer.archive, 10), blank(0), 1);
    assert_salvages(from(outer.archive, 10), blank(0), 1);
    assert_salvages(JOINED(next.archive, flipped(outer.archive, 10), next.archive),
                    JOINED(next.content, next.content), 1);
}

typedef enum {
    HEADER_ZEROED,
    HEADER_FLIPPED,
    START_CUT,
    END_CUT,
    HARMS
} harm;

static blob harmed(blob archive, harm kind) {
    switch (kind) {
    case HEADER_ZEROED:
        return with_zeros(archive, 0, 64);
    case HEADER_FLIPPED:
        return flipped(archive, 10);
    case START_CUT:
        return from(archive, 7 * PIECE);
    default:
        return slice(archive, 0, PIECE / 2);
    }
}

static bool contains(blob whole, blob part) {
    for (size_t at = 0; at + part.size <= whole.size; at++) {
        if (whole.bytes[at] == part.bytes[0] && memcmp(whole.bytes + at, part.bytes, part.size) == 0) {
            return true;
        }
    }
    return false;
}

UNIT_TEST(intact_frames_between_two_damaged_ones_are_recovered) {
    const frame a = one_chunk(generated("prose", 300, 20));
    const frame b = frame_of(mixed(300, 100, 21), 100);
    const frame middles[] = {
        a, b, {JOINED(a.content, b.content, a.content), JOINED(a.archive, b.archive, a.archive)}};
    const blob firsts[] = {one_chunk(generated("uniform", 8 * PIECE, 22)).archive,
                           compressed_in_chunks(generated("uniform", 24 * PIECE, 23), 8 * PIECE)};
    const blob lasts[] = {one_chunk(generated("uniform", 9 * PIECE, 24)).archive,
                          compressed_in_chunks(generated("uniform", 27 * PIECE, 25), 9 * PIECE)};
    hfl_decoder *decoder = new_decoder(with_threads(1));
    const blob room = blank(100 * PIECE);
    for (size_t pair = 0; pair < 4 * HARMS * HARMS; pair++) {
        const blob first = harmed(firsts[pair % 2], (harm)(pair / 4 % HARMS));
        const blob last = harmed(lasts[pair / 2 % 2], (harm)(pair / 4 / HARMS));
        for (size_t i = 0; i < COUNT(middles); i++) {
            const rescue result = salvage_with(decoder, JOINED(first, middles[i].archive, last), room);
            assert_true(contains(result.content, middles[i].content));
            assert_in_range(result.loss_count, 2, 4);
        }
    }
}

/* Whole archives as tar holds them: on block boundaries, with zeros between. */
static blob container_of_archives(void) {
    const blob container = generated("uniform", 12 * PIECE, 26);
    for (size_t i = 0; i < 12; i++) {
        const blob member = JOINED(blank(8), one_chunk(generated("uniform", 500, i)).archive, blank(8));
        memcpy(container.bytes + i * PIECE + 200, member.bytes, member.size);
    }
    return container;
}

UNIT_TEST(archives_in_a_damaged_container_stay_content) {
    const blob content = container_of_archives();
    const frame outer = frame_of(content, 4 * PIECE);
    const size_t second = record_start(outer.archive, 1);
    assert_int_equal(outer.archive.bytes[HFL_AT_KIND], HFL_RECORD_STORED);
    assert_salvages(slice(outer.archive, 0, second + 3 * PIECE), slice(content, 0, 4 * PIECE), 1);
    assert_salvages(with_zeros(outer.archive, 0, 64), with_zeros(content, 0, 4 * PIECE), 1);
    assert_salvages(JOINED(slice(outer.archive, 0, second), from(outer.archive, second + 100)),
                    with_zeros(content, 4 * PIECE, 8 * PIECE), 1);

    /* Nothing proves that these frames were content, so their stretch is reported as a loss of its own. */
    const rescue result = assert_salvages(from(outer.archive, 100), with_zeros(content, 0, 4 * PIECE), 2);
    assert_int_equal(result.losses[0].archive_size, second - 100);
    assert_int_equal(result.losses[0].content_size, HFL_SIZE_UNKNOWN);
    assert_int_equal(result.losses[1].zeros, 4 * PIECE);
}

UNIT_TEST(a_row_of_frames_stays_content_where_the_outer_frame_is_certain) {
    const blob member = one_chunk(generated("uniform", 500, 27)).archive;
    const blob content = JOINED(member, member, member, member, member, member, member, member);
    const frame outer = frame_of(JOINED(generated("uniform", 100, 28), content), 2 * PIECE);
    for (size_t i = 0; i < 2; i++) {
        const size_t start = record_start(outer.archive, i);
        const blob expected = with_zeros(outer.content, 2 * PIECE * i, 2 * PIECE * (i + 1));
        assert_int_equal(outer.archive.bytes[start + HFL_AT_KIND], HFL_RECORD_STORED);
        assert_salvages(flipped(outer.archive, start + 60), expected, 1);
        assert_salvages(with_zeros(outer.archive, start, start + 64), expected, 1);
    }
}

/* Each is a frame of its own that lacks its end, so none is filled with zeros. */
UNIT_TEST(the_output_limit_bounds_what_is_decoded_in_vain) {
    const blob chunk = records(compressed_in_chunks(blank(10 * PIECE), 10 * PIECE), 0, 1);
    const blob archive = blank(7 * chunk.size);
    for (size_t i = 0; i < 7; i++) {
        uint8_t *header = memcpy(archive.bytes + i * chunk.size, chunk.bytes, chunk.size);
        hfl_store_le64(header + HFL_AT_HASH, i);
        hfl_store_le32(header + HFL_AT_FRAME_ID, (uint32_t)i);
        forge_seal_header(header);
    }
    const uint64_t limits[] = {PIECE, 70 * PIECE - 1, 70 * PIECE};
    for (size_t i = 0; i < COUNT(limits); i++) {
        hfl_options options = with_threads(1);
        options.max_output = limits[i];
        const hfl_source source = source_of(&(test_source){.data = archive});
        assert_int_equal(hfl_salvage(new_decoder(options), &source, NULL, NULL, NULL),
                         i < 2 ? HFL_ERROR_OUTPUT_LIMIT : HFL_ERROR_CHECKSUM);
    }
}

UNIT_TEST(a_damaged_chunk_of_the_highest_level_costs_no_other) {
    hfl_options options = with_threads(1);
    options.level = HFL_LEVEL_MAX;
    options.chunk_size = HFL_CHUNK_SIZE_MIN;
    const blob content = generated("prose", 3 * HFL_CHUNK_SIZE_MIN, 29);
    const blob archive = compressed(content, options);
    assert_salvages(flipped(archive, record_start(archive, 1) + PIECE),
                    with_zeros(content, HFL_CHUNK_SIZE_MIN, 2 * HFL_CHUNK_SIZE_MIN), 1);
}

UNIT_TEST(a_forged_offset_is_reported_and_not_filled) {
    const frame a = five_chunks(17);
    const blob forged = JOINED(records(a.archive, 0, 2));
    uint8_t *header = forged.bytes + record_start(forged, 1);
    const uint64_t terabyte = (uint64_t)1 << 40;
    hfl_store_le64(header + HFL_AT_CONTENT_OFFSET, PIECE + terabyte);
    forge_seal_header(header);
    const rescue result = assert_salvages(forged, slice(a.content, 0, 2 * PIECE), 2);
    assert_int_equal(result.losses[0].content_size, terabyte);
    assert_int_equal(result.losses[0].zeros, 0);
}

/* Checking each of these in full would mean hashing 4 TB; CTest's time limit is what fails then. */
UNIT_TEST(overlapping_forged_headers_take_linear_time) {
    const size_t count = 500000;
    const size_t size = HFL_CHUNK_SIZE_MAX;
    const blob archive = blank(count * HFL_HEADER_SIZE + size);
    const hfl_kernels *kernels = NULL;
    assert_int_equal(hfl_kernels_select(NULL, &kernels), HFL_OK);
    for (size_t i = 0; i < count; i++) {
        hfl_record record = {.kind = HFL_RECORD_STORED, .content_size = size, .body_size = size};
        hfl_header_write(kernels, archive.bytes + i * HFL_HEADER_SIZE, &record);
    }
    assert_salvages(archive, blank(0), 1);
}

UNIT_TEST(the_window_slides_over_a_long_archive) {
    const frame a = frame_of(generated("uniform", 30 * MIB, 18), MIB);
    const blob archive = from(flipped(a.archive, record_start(a.archive, 20)), 10);
    assert_salvages(archive, with_zeros(with_zeros(a.content, 0, MIB), 20 * MIB, 21 * MIB), 2);
}

UNIT_TEST(failing_callbacks_stop_the_salvage) {
    const frame a = five_chunks(19);
    const blob archive = flipped(a.archive, 10);
    hfl_decoder *decoder = new_decoder(with_threads(1));
    const hfl_source failing = source_of(&(test_source){.data = archive, .fails_at = archive.size - 1});
    assert_int_equal(hfl_salvage(decoder, &failing, NULL, NULL, NULL), HFL_ERROR_READ);
    const hfl_source source = source_of(&(test_source){.data = archive});
    const hfl_sink full = sink_of(&(test_sink){.room = blank(10)});
    assert_int_equal(hfl_salvage(decoder, &source, &full, NULL, NULL), HFL_ERROR_WRITE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(an_intact_archive_loses_nothing),
        FRAME_TEST(a_damaged_byte_costs_its_chunk_and_no_more),
        FRAME_TEST(a_cut_at_either_end_keeps_the_whole_chunks),
        FRAME_TEST(missing_and_added_bytes_are_stepped_over),
        FRAME_TEST(frames_after_a_cut_one_are_recovered),
        FRAME_TEST(each_lost_frame_is_reported),
        FRAME_TEST(an_archive_within_an_archive_is_content),
        FRAME_TEST(a_whole_archive_within_one_chunk_is_content),
        FRAME_TEST(intact_frames_between_two_damaged_ones_are_recovered),
        FRAME_TEST(archives_in_a_damaged_container_stay_content),
        FRAME_TEST(a_row_of_frames_stays_content_where_the_outer_frame_is_certain),
        FRAME_TEST(the_output_limit_bounds_what_is_decoded_in_vain),
        FRAME_TEST(a_damaged_chunk_of_the_highest_level_costs_no_other),
        FRAME_TEST(a_forged_offset_is_reported_and_not_filled),
        FRAME_TEST(overlapping_forged_headers_take_linear_time),
        FRAME_TEST(the_window_slides_over_a_long_archive),
        FRAME_TEST(failing_callbacks_stop_the_salvage),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
