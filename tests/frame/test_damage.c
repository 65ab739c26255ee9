/* Damaged and forged archives: every way of reading one gives the same error, at the same offset, and hands
 * over nothing wrong. */
#include "frame/harness.h"

enum {
    PIECE = 200
};

typedef struct {
    blob content;
    blob archive;
    blob room;
    hfl_decoder *decoder;
} sample;

static sample sample_of(blob content, blob archive) {
    return (sample){content, archive, blank(content.size + 4 * PIECE), new_decoder(with_threads(1))};
}

/* Coded and stored chunks, and an index. */
static sample indexed_sample(void) {
    const blob content =
        JOINED(generated("dna", PIECE, 1), generated("uniform", PIECE, 2), generated("dna", PIECE, 3));
    return sample_of(content, compressed_in_chunks(content, PIECE));
}

static sample single_chunk_sample(const char *kind, size_t size, int level) {
    hfl_options options = with_threads(1);
    options.level = level;
    const blob content = generated(kind, size, 4);
    return sample_of(content, compressed(content, options));
}

static outcome refusal(const sample *test, blob damaged) {
    const outcome first = decode_by(BY_BUFFER, test->decoder, damaged, test->room);
    assert_int_not_equal(first.status, HFL_OK);
    for (route way = BY_FILE; way < ROUTES; way++) {
        const outcome result = decode_by(way, test->decoder, damaged, test->room);
        assert_int_equal(result.status, first.status);
        assert_int_equal(result.error_offset, first.error_offset);
        assert_same(result.content, slice(test->content, 0, result.content.size));
    }
    const hfl_source source = source_of(&(test_source){.data = damaged});
    assert_int_not_equal(hfl_salvage(test->decoder, &source, NULL, NULL, NULL), HFL_OK);
    return first;
}

static void assert_refused(const sample *test, blob damaged, hfl_status cause, uint64_t offset) {
    const outcome result = refusal(test, damaged);
    assert_int_equal(result.status, cause);
    assert_int_equal(result.error_offset, offset);
}

/* For damage that shows without decoding a chunk. */
static void assert_refused_early(const sample *test, blob damaged, hfl_status cause, uint64_t offset) {
    assert_refused(test, damaged, cause, offset);
    uint64_t size = 0;
    assert_int_equal(hfl_content_size(&size, damaged.bytes, damaged.size), cause);
    const outcome result = read_range(test->decoder, damaged, 0, test->content.size, test->room);
    assert_int_equal(result.status, cause);
    assert_int_equal(result.error_offset, offset);
}

static void for_each_sample(void (*check)(const sample *test)) {
    const sample samples[] = {indexed_sample(), single_chunk_sample("prose", 0, 1),
                              single_chunk_sample("prose", 700, 1), single_chunk_sample("uniform", 20, 1),
                              single_chunk_sample("log", 1000, 3)};
    for (size_t i = 0; i < COUNT(samples); i++) {
        check(&samples[i]);
    }
}

static void check_truncations(const sample *test) {
    for (size_t size = 0; size < test->archive.size; size++) {
        assert_refused_early(test, JOINED(slice(test->archive, 0, size)), HFL_ERROR_TRUNCATED, size);
    }
}

UNIT_TEST(every_truncation_is_named) {
    for_each_sample(check_truncations);
}

static void check_bit_flips(const sample *test) {
    const blob archive = test->archive;
    size_t record = 0;
    for (size_t bit = 0; bit < 8 * archive.size; bit++) {
        record += bit / 8 == record_start(archive, record + 1);
        archive.bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
        const outcome result = refusal(test, archive);
        assert_true(result.status == HFL_ERROR_CHECKSUM || result.status == HFL_ERROR_CORRUPT);
        assert_int_equal(result.error_offset, record_start(archive, record));
        if (test->content.size != 0) {
            assert_int_not_equal(read_range(test->decoder, archive, 0, test->content.size, test->room).status,
                                 HFL_OK);
        }
        archive.bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
}

UNIT_TEST(every_bit_flip_is_reported_as_damage_to_its_record) {
    for_each_sample(check_bit_flips);
}

UNIT_TEST(foreign_data_is_named) {
    const sample test = indexed_sample();
    const size_t sizes[] = {1, HFL_HEADER_SIZE - 1, HFL_HEADER_SIZE, 500};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        assert_refused_early(&test, generated("prose", sizes[i], 5), HFL_ERROR_NOT_HUFFLANE, 0);
        assert_refused_early(&test, JOINED(test.archive, blank(sizes[i])), HFL_ERROR_TRAILING_DATA,
                             test.archive.size);
    }
}

UNIT_TEST(dropped_repeated_and_swapped_chunks_are_detected) {
    const sample test = indexed_sample();
    const blob a = records(test.archive, 0, 1);
    const blob b = records(test.archive, 1, 2);
    const blob c = records(test.archive, 2, 3);
    const blob index = records(test.archive, 3, 4);
    assert_refused_early(&test, JOINED(b, c, index), HFL_ERROR_CHUNK_ORDER, 0);
    assert_refused_early(&test, JOINED(a, c, index), HFL_ERROR_CHUNK_ORDER, a.size);
    assert_refused_early(&test, JOINED(a, b, index), HFL_ERROR_CHUNK_ORDER, a.size + b.size);
    assert_refused_early(&test, JOINED(a, a, b, c, index), HFL_ERROR_CHUNK_ORDER, a.size);
    assert_refused_early(&test, JOINED(a, b, b, c, index), HFL_ERROR_CHUNK_ORDER, a.size + b.size);
    assert_refused_early(&test, JOINED(a, c, b, index), HFL_ERROR_CHUNK_ORDER, a.size);
    assert_refused_early(&test, JOINED(b, a, c, index), HFL_ERROR_CHUNK_ORDER, 0);
    assert_refused_early(&test, JOINED(test.archive, index), HFL_ERROR_CHUNK_ORDER, test.archive.size);
    const blob other = compressed(generated("prose", PIECE, 6), with_threads(1));
    assert_refused_early(&test, JOINED(a, b, other), HFL_ERROR_TRUNCATED, a.size + b.size);
}

/* The two frames differ only in their second chunks, which are of one size: only the index can tell. */
UNIT_TEST(a_chunk_from_a_twin_frame_is_detected) {
    const sample test = indexed_sample();
    const blob twin = compressed_in_chunks(flipped(test.content, PIECE + 1), PIECE);
    const blob spliced =
        JOINED(records(test.archive, 0, 1), records(twin, 1, 2), records(test.archive, 2, 4));
    for (route way = 0; way < ROUTES; way++) {
        assert_int_equal(decode_by(way, test.decoder, spliced, test.room).status, HFL_ERROR_CHUNK_ORDER);
    }
    const outcome result = read_range(test.decoder, spliced, PIECE, 10, test.room);
    assert_int_equal(result.status, HFL_ERROR_CHUNK_ORDER);
    assert_int_equal(result.content.size, 0);
}

UNIT_TEST(intact_records_of_a_later_format_are_named) {
    const sample test = indexed_sample();
    const size_t fields[] = {HFL_AT_VERSION, HFL_AT_KIND, HFL_AT_FLAGS};
    for (size_t i = 0; i < COUNT(fields); i++) {
        for (size_t record = 0; record < 4; record++) {
            const blob later = JOINED(test.archive);
            const size_t start = record_start(later, record);
            later.bytes[start + fields[i]] |= 4;
            forge_seal_header(later.bytes + start);
            assert_refused_early(&test, later, HFL_ERROR_NEWER_VERSION, start);
        }
    }
}

UNIT_TEST(sealing_makes_a_tampered_archive_valid) {
    const sample test = indexed_sample();
    const blob resealed = JOINED(test.archive);
    forge_seal(resealed.bytes, resealed.size);
    assert_same(resealed, test.archive);
    const blob tampered = flipped(test.archive, record_start(test.archive, 1) + HFL_HEADER_SIZE);
    forge_seal(tampered.bytes, tampered.size);
    assert_same(tampered, compressed_in_chunks(flipped(test.content, PIECE), PIECE));
}

/* Fields that hold a hash would be put right by forge_seal, so only their header is sealed. */
static void check_forged_field(const sample *test, size_t start, size_t at, size_t width, uint64_t value) {
    const blob forged = JOINED(test->archive);
    forge_store(forged.bytes + start + at, width, value);
    if (memcmp(forged.bytes, test->archive.bytes, forged.size) == 0) {
        return;
    }
    const bool holds_hash = at == HFL_AT_HASH || at == HFL_AT_FRAME_ID || at == HFL_AT_BODY_CHECK;
    if (holds_hash) {
        forge_seal_header(forged.bytes + start);
    } else {
        forge_seal(forged.bytes, forged.size);
    }
    refusal(test, forged);
    const outcome range = read_range(test->decoder, forged, 0, test->content.size, test->room);
    assert_same(range.content, slice(test->content, 0, range.content.size));
}

static void check_extreme_fields(const sample *test) {
    static const size_t boundaries[] = {
        HFL_AT_MAGIC,     HFL_AT_VERSION,     HFL_AT_KIND,           HFL_AT_FLAGS, HFL_AT_CONTENT_SIZE,
        HFL_AT_BODY_SIZE, HFL_AT_FIELDS_SIZE, HFL_AT_CONTENT_OFFSET, HFL_AT_HASH,  HFL_AT_FRAME_ID,
        HFL_AT_DISTANCE,  HFL_AT_BODY_CHECK,  HFL_AT_HEADER_CHECK};
    for (size_t record = 0; record_start(test->archive, record) < test->archive.size; record++) {
        const size_t start = record_start(test->archive, record);
        for (size_t i = 0; i + 1 < COUNT(boundaries); i++) {
            check_forged_field(test, start, boundaries[i], boundaries[i + 1] - boundaries[i], 0);
            check_forged_field(test, start, boundaries[i], boundaries[i + 1] - boundaries[i], UINT64_MAX);
        }
    }
}

UNIT_TEST(every_header_field_at_its_extremes_is_refused) {
    for_each_sample(check_extreme_fields);
}

UNIT_TEST(every_index_size_at_its_extremes_is_refused) {
    const sample test = indexed_sample();
    const size_t index = record_start(test.archive, 3);
    const uint64_t values[] = {0, 1, HFL_CHUNK_SIZE_MAX, UINT64_MAX};
    for (size_t field = 0; field < 3 * 2; field++) {
        for (size_t i = 0; i < COUNT(values); i++) {
            const blob forged = JOINED(test.archive);
            const size_t at = index + HFL_HEADER_SIZE + field / 2 * HFL_ENTRY_SIZE + field % 2 * 3;
            forge_store(forged.bytes + at, 3, values[i]);
            forge_seal(forged.bytes, forged.size);
            assert_refused_early(&test, forged, HFL_ERROR_CHUNK_ORDER, index);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(every_truncation_is_named),
        FRAME_TEST(every_bit_flip_is_reported_as_damage_to_its_record),
        FRAME_TEST(foreign_data_is_named),
        FRAME_TEST(dropped_repeated_and_swapped_chunks_are_detected),
        FRAME_TEST(a_chunk_from_a_twin_frame_is_detected),
        FRAME_TEST(intact_records_of_a_later_format_are_named),
        FRAME_TEST(sealing_makes_a_tampered_archive_valid),
        FRAME_TEST(every_header_field_at_its_extremes_is_refused),
        FRAME_TEST(every_index_size_at_its_extremes_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
