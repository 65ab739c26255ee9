/* Frames with a window, and patches: what the encoder finds, and what a decoder needs for it. */
#include <stdio.h>

#include "frame/harness.h"

#define CHUNK HFL_CHUNK_SIZE_MIN

/* A later version: every `step` bytes, one is changed, some are left out or some are put in. */
static blob edited(blob old, size_t step) {
    const blob result = blank(old.size + old.size / step * 8 + 8);
    size_t size = 0;
    for (size_t at = 0; at < old.size; at += step) {
        const size_t kept = hfl_min(step, old.size - at);
        memcpy(result.bytes + size, old.bytes + at, kept);
        size += kept - hfl_min(kept, at / step % 3 == 0 ? 1 : at / step % 3 == 1 ? 5 : 0);
        result.bytes[size++] = (uint8_t)at;
    }
    return slice(result, 0, size);
}

static blob three_versions(size_t size) {
    const blob first = mixed(size, 50000, 1);
    const blob second = edited(first, 9001);
    return JOINED(first, second, edited(second, 3001));
}

static hfl_options with_reference(hfl_options options, blob reference) {
    options.reference = reference.bytes;
    options.reference_size = reference.size;
    return options;
}

static void assert_every_route_gives(hfl_options options, blob archive, blob content) {
    const blob room = blank(content.size);
    for (options.threads = 1; options.threads <= 3; options.threads += 2) {
        hfl_decoder *decoder = new_decoder(options);
        for (route way = 0; way < ROUTES; way++) {
            assert_gives(decode_by(way, decoder, archive, room), content);
        }
        assert_gives(decode_rereading(decoder, archive, room), content);
        assert_gives(read_range(decoder, archive, content.size / 5 * 4, content.size / 5, room),
                     slice(content, content.size / 5 * 4, content.size / 5 * 5));
    }
}

/* Returns the size of the archive, which is the same by every route. */
static size_t round_trip(blob content, hfl_options options) {
    const blob archive = compressed(content, options);
    const blob room = blank(archive.size + HFL_HEADER_SIZE);
    options.threads = 3;
    hfl_encoder *encoder = new_encoder(options);
    assert_same(compressed(content, options), archive);
    assert_gives(encode_transfer(encoder, &(test_source){.data = content, .random_access = true}, room),
                 archive);
    assert_gives(encode_transfer(encoder, &(test_source){.data = content, .read_max = 5000}, room), archive);
    assert_gives(stream_through(encoder, NULL, content, 150000, room, 1000), archive);
    assert_every_route_gives(options, archive, content);
    return archive.size;
}

UNIT_TEST(later_versions_cost_little_at_any_level) {
    const blob content = three_versions(2 * CHUNK + 999);
    const int levels[] = {1, 3, 10};
    for (size_t i = 0; i < COUNT(levels); i++) {
        hfl_options options = {.level = levels[i], .chunk_size = CHUNK, .rsyncable = levels[i] == 3};
        const size_t first = compressed(slice(content, 0, content.size / 3), options).size;
        options.window = MIB;
        assert_in_range(round_trip(content, options), first / 2, first + first / 20);
    }
}

UNIT_TEST(copies_cross_the_pages_of_a_window_that_moves_on) {
    const blob piece = generated("uniform", MIB + 777, 2);
    const blob four = JOINED(piece, flipped(piece, 5), edited(piece, 500000), piece);
    assert_in_range(round_trip(JOINED(four, four, piece), (hfl_options){.window = 2 * MIB}), MIB, MIB + 5000);
}

UNIT_TEST(a_repeat_is_found_within_the_window_and_not_beyond) {
    const blob piece = generated("uniform", CHUNK, 3);
    const blob content = JOINED(piece, generated("uniform", 3 * CHUNK, 4), piece);
    assert_in_range(round_trip(content, (hfl_options){.chunk_size = CHUNK, .window = 3 * CHUNK}), 0,
                    4 * CHUNK + 1000);
    const blob farther = JOINED(piece, blank(1), slice(content, CHUNK, content.size));
    assert_true(round_trip(farther, (hfl_options){.chunk_size = CHUNK, .window = 4 * CHUNK}) > 5 * CHUNK);
}

UNIT_TEST(an_array_keeps_its_filter_and_its_copy_is_free) {
    const blob array = generated("float32", 3 * CHUNK, 5);
    const size_t chunk_sizes[] = {CHUNK + 5000, MIB};
    for (size_t i = 0; i < COUNT(chunk_sizes); i++) {
        const size_t alone = compressed(array, (hfl_options){.level = 3, .chunk_size = chunk_sizes[i]}).size;
        const hfl_options options = {.level = 3, .chunk_size = chunk_sizes[i], .window = MIB};
        assert_in_range(compressed(JOINED(array, array), options).size, 0, alone + alone / 100);
    }
}

UNIT_TEST(changed_values_cost_what_they_do_alone) {
    const blob old = generated("float32", 16 * CHUNK, 6);
    const blob fresh = generated("float32", 2 * CHUNK, 7);
    const blob changed = JOINED(old);
    for (size_t i = 0; i < 4; i++) {
        memcpy(changed.bytes + i * 200004, fresh.bytes + i * CHUNK / 2, CHUNK / 2);
    }
    const size_t alone = compressed(fresh, (hfl_options){.level = 3}).size;
    assert_in_range(compressed(changed, with_reference((hfl_options){.level = 3}, old)).size, 0,
                    alone + alone / 50);
}

UNIT_TEST(content_without_far_repeats_takes_no_more) {
    const char *const kinds[] = {"prose",   "log",      "uniform", "dna",
                                 "float32", "channels", "records", "bitmap"};
    for (size_t i = 0; i < 2 * COUNT(kinds); i++) {
        const blob content = generated(kinds[i / 2], 3 * CHUNK, i);
        hfl_options options = {.level = i % 2 == 0 ? 1 : 3, .chunk_size = CHUNK};
        const size_t without = compressed(content, options).size;
        options.window = MIB;
        assert_in_range(compressed(content, options).size, 0, without + without / 1000);
    }
}

/* Most of each line stands one chunk earlier too, which is cheap to copy and cheaper still to model. */
UNIT_TEST(a_table_is_not_cut_up_for_the_likeness_of_its_lines) {
    const blob room = blank(4 * CHUNK + 200);
    blob table = slice(room, 0, 0);
    for (unsigned line = 0; table.size < 4 * CHUNK; line++) {
        const unsigned item = line % 700;
        table.size += (size_t)snprintf(
            (char *)room.bytes + table.size, 200,
            "%07u,%07u,%07u,item %04u of the list,part %04u of the item,kept on shelf %04u,ok\n", line * 7,
            line * 131, line * 1009, item, item * 3, item * 5);
    }
    hfl_options options = {.level = 3, .chunk_size = CHUNK};
    const size_t without = compressed(table, options).size;
    options.window = MIB;
    assert_in_range(compressed(table, options).size, 0, without);
}

UNIT_TEST(every_capacity_that_the_archive_fits_will_do) {
    const blob piece = generated("log", 1500, 8);
    const blob content = JOINED(piece, piece, edited(piece, 200));
    for (int level = 1; level <= 3; level += 2) {
        const hfl_options options = {.level = level, .window = MIB};
        const blob archive = compressed(content, options);
        for (size_t capacity = archive.size - 60; capacity < archive.size + 60; capacity++) {
            blob room = blank(capacity);
            assert_int_equal(
                hfl_compress(room.bytes, capacity, &room.size, content.bytes, content.size, &options),
                capacity < archive.size ? HFL_ERROR_DST_TOO_SMALL : HFL_OK);
            assert_same(room, capacity < archive.size ? blank(0) : archive);
        }
    }
}

UNIT_TEST(a_patch_reaches_all_of_its_reference_whatever_its_window) {
    const blob old = mixed(9 * CHUNK, 50000, 9);
    const blob content = edited(JOINED(slice(old, 5 * CHUNK, old.size), slice(old, 0, 5 * CHUNK)), 9001);
    const hfl_options options = with_reference((hfl_options){.chunk_size = CHUNK, .window = 1}, old);
    assert_in_range(round_trip(content, options), 0, 2000);
    assert_in_range(round_trip(blank(0), options), 0, 100);
    assert_in_range(round_trip(slice(old, 0, 100), options), 0, 100);
}

static void ignore_part(void *opaque, const hfl_part *part) {
    (void)opaque;
    (void)part;
}

static void assert_refused_at_once(hfl_options options, blob archive, hfl_status verdict) {
    hfl_decoder *decoder = new_decoder(options);
    const blob room = blank(MIB);
    for (route way = 0; way <= ROUTES; way++) {
        const outcome result = way < ROUTES ? decode_by(way, decoder, archive, room)
                                            : read_range(decoder, archive, 2 * CHUNK, 1, room);
        assert_int_equal(result.status, verdict);
        assert_int_equal(result.content.size, 0);
        assert_int_equal(hfl_decoder_needs(decoder)->window, 256 * MIB);
    }
    hfl_decoder_reset(decoder);
    assert_int_equal(stream_through(NULL, decoder, slice(archive, 0, HFL_HEADER_SIZE), 1, room, 1).status,
                     verdict);
    const hfl_sink sink = sink_of(&(test_sink){.room = blank(0)});
    const hfl_source source = source_of(&(test_source){.data = flipped(archive, 10)});
    assert_int_equal(hfl_salvage(decoder, &source, &sink, NULL, NULL), verdict);
}

UNIT_TEST(a_decoder_says_what_it_lacks) {
    const blob old = mixed(3 * CHUNK, 50000, 10);
    const blob content = edited(old, 9001);
    const blob patch =
        compressed(content, with_reference((hfl_options){.chunk_size = CHUNK, .window = 200 * MIB}, old));
    const hfl_options roomy = {.max_window = 256 * MIB};
    assert_refused_at_once(with_reference(with_threads(1), old), patch, HFL_ERROR_WINDOW_LIMIT);
    assert_refused_at_once(roomy, patch, HFL_ERROR_REFERENCE_MISSING);
    const blob others[] = {flipped(old, 9000), slice(old, 0, old.size - 1), JOINED(old, blank(1)), blank(0)};
    for (size_t i = 0; i < COUNT(others); i++) {
        assert_refused_at_once(with_reference(roomy, others[i]), patch, HFL_ERROR_REFERENCE_WRONG);
    }
    assert_every_route_gives(with_reference(roomy, old), patch, content);

    hfl_decoder *decoder = new_decoder(roomy);
    const hfl_source source = source_of(&(test_source){.data = patch, .random_access = true});
    assert_int_equal(hfl_survey(decoder, &source, ignore_part, NULL), HFL_OK);
    assert_int_equal(read_range(decoder, patch, 0, 0, blank(0)).status, HFL_OK);
    assert_true(hfl_decoder_needs(decoder)->reference);
    assert_int_equal(hfl_decoder_needs(decoder)->reference_id,
                     hfl_load_le32(compressed(old, with_threads(1)).bytes + HFL_AT_HASH));
    assert_gives(decode_by(BY_FILE, decoder, compressed(old, with_threads(1)), blank(old.size)), old);
    assert_false(hfl_decoder_needs(decoder)->reference);
}

UNIT_TEST(a_reference_that_changes_gives_no_wrong_byte) {
    const blob old = mixed(3 * CHUNK, 50000, 11);
    const blob content = JOINED(old);
    const hfl_options options = with_reference((hfl_options){.chunk_size = CHUNK}, old);
    const blob patch = compressed(content, options);
    hfl_decoder *decoder = new_decoder(options);
    assert_gives(decode_by(BY_FILE, decoder, patch, blank(old.size)), content);
    old.bytes[CHUNK] ^= 1;
    const outcome result = decode_by(BY_FILE, decoder, patch, blank(old.size));
    assert_int_equal(result.status, HFL_ERROR_CHECKSUM);
    assert_same(result.content, slice(content, 0, CHUNK));
}

UNIT_TEST(frames_of_every_kind_concatenate) {
    const blob old = generated("prose", 20000, 12);
    const blob content = three_versions(CHUNK);
    const hfl_options patching = with_reference((hfl_options){.chunk_size = CHUNK}, old);
    const blob plain = compressed(content, (hfl_options){.chunk_size = CHUNK});
    const blob flushed = flushed_every(content, 7000, (hfl_options){.window = 2 * CHUNK});
    const blob patch = compressed(JOINED(old, content), patching);
    assert_every_route_gives(patching, JOINED(plain, flushed, patch, plain, flushed),
                             JOINED(content, content, old, content, content, content));
}

UNIT_TEST(arguments_for_copies_are_checked) {
    const blob old = generated("prose", 5000, 13);
    const hfl_options options = with_reference(with_threads(1), old);
    const blob patch = compressed(old, options);
    hfl_decoder *decoder = new_decoder(options);
    size_t size = 0;
    assert_int_equal(hfl_encoder_size(&(hfl_options){.window = HFL_WINDOW_MAX + 1}), 0);
    assert_int_equal(hfl_encoder_size(&(hfl_options){.reference_size = 1}), 0);
    assert_int_equal(hfl_compress(old.bytes, old.size, &size, "abc", 3, &options), HFL_ERROR_ARGUMENT);
    assert_int_equal(decode_by(BY_BUFFER, decoder, patch, old).status, HFL_ERROR_ARGUMENT);
    assert_int_equal(decode_by(BY_STREAM, decoder, patch, old).status, HFL_ERROR_ARGUMENT);
    const hfl_source source = source_of(&(test_source){.data = patch});
    const hfl_sink sink = sink_of(&(test_sink){.room = blank(old.size)});
    assert_int_equal(hfl_decode_transfer_rereading(decoder, &source, &sink, &source), HFL_ERROR_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(later_versions_cost_little_at_any_level),
        FRAME_TEST(copies_cross_the_pages_of_a_window_that_moves_on),
        FRAME_TEST(a_repeat_is_found_within_the_window_and_not_beyond),
        FRAME_TEST(an_array_keeps_its_filter_and_its_copy_is_free),
        FRAME_TEST(changed_values_cost_what_they_do_alone),
        FRAME_TEST(content_without_far_repeats_takes_no_more),
        FRAME_TEST(a_table_is_not_cut_up_for_the_likeness_of_its_lines),
        FRAME_TEST(every_capacity_that_the_archive_fits_will_do),
        FRAME_TEST(a_patch_reaches_all_of_its_reference_whatever_its_window),
        FRAME_TEST(a_decoder_says_what_it_lacks),
        FRAME_TEST(a_reference_that_changes_gives_no_wrong_byte),
        FRAME_TEST(frames_of_every_kind_concatenate),
        FRAME_TEST(arguments_for_copies_are_checked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
