/* Where frames and archives end: frames inside other data, what a stream consumes, and padding. */
#include "frame/harness.h"

enum {
    BLOCK = 512
};

typedef struct {
    blob content;
    blob archive;
} frame;

static frame sample_frame(size_t number) {
    const blob content = mixed(number == 0 ? 0 : 3000, 1000, number);
    return (frame){content,
                   number < 2 ? compressed(content, with_threads(1)) : compressed_in_chunks(content, 1000)};
}

UNIT_TEST(a_frame_is_measured_whatever_follows_it) {
    for (size_t i = 0; i < 3; i++) {
        const frame a = sample_frame(i);
        const blob followers[] = {blank(0), blank(100), a.archive, generated("prose", 10, 1)};
        size_t size = 0;
        uint64_t content_size = 0;
        for (size_t j = 0; j < COUNT(followers); j++) {
            const blob page = JOINED(a.archive, followers[j]);
            assert_int_equal(hfl_frame_size(&size, &content_size, page.bytes, page.size), HFL_OK);
            assert_int_equal(size, a.archive.size);
            assert_int_equal(content_size, a.content.size);
        }
        for (size_t cut = 0; cut < a.archive.size; cut++) {
            assert_int_equal(hfl_frame_size(&size, NULL, a.archive.bytes, cut), HFL_ERROR_TRUNCATED);
            assert_int_equal(size, 0);
        }
    }
    assert_int_equal(hfl_frame_size(NULL, NULL, "other", 5), HFL_ERROR_NOT_HUFFLANE);
}

/* Decodes one frame from the start of `*input`, which it moves past what was consumed. */
static outcome decode_frame(hfl_decoder *decoder, blob *input, size_t input_piece, size_t output_piece) {
    const blob room = blank(10000);
    hfl_buffers buffers = {input->bytes, 0, room.bytes, 0};
    hfl_status status = HFL_OK;
    for (bool ended = false; !ended && status == HFL_OK;) {
        const hfl_buffers before = buffers;
        buffers.src_size = hfl_min(input_piece, input->size);
        buffers.dst_capacity = hfl_min(output_piece, room.size - (size_t)(buffers.dst - room.bytes));
        status = hfl_decode_frame(decoder, &buffers, &ended);
        assert_true(status != HFL_OK || ended || buffers.src != before.src || buffers.dst != before.dst);
        assert_true(status != HFL_OK || ended || buffers.src_size == 0 || buffers.dst_capacity == 0);
        *input = slice(*input, (size_t)(buffers.src - before.src), input->size);
    }
    return (outcome){status, hfl_decoder_error_offset(decoder),
                     slice(room, 0, (size_t)(buffers.dst - room.bytes))};
}

UNIT_TEST(a_stream_stops_at_the_end_of_each_frame) {
    const frame frames[] = {sample_frame(2), sample_frame(0), sample_frame(1), sample_frame(2)};
    const blob container =
        JOINED(frames[0].archive, frames[1].archive, frames[2].archive, frames[3].archive, blank(99));
    const size_t pieces[] = {1, 7, 1000, SIZE_MAX};
    hfl_options options = with_threads(2);
    options.max_output = 3000;
    hfl_decoder *decoder = new_decoder(options);
    for (size_t pair = 0; pair < COUNT(pieces) * COUNT(pieces); pair++) {
        blob rest = container;
        for (size_t i = 0; i < COUNT(frames); i++) {
            const size_t before = rest.size;
            assert_gives(
                decode_frame(decoder, &rest, pieces[pair / COUNT(pieces)], pieces[pair % COUNT(pieces)]),
                frames[i].content);
            assert_int_equal(before - rest.size, frames[i].archive.size);
        }
    }
}

static size_t consumed_by_failure(hfl_decoder *decoder, blob input, size_t start) {
    const blob room = blank(10000);
    hfl_buffers buffers = {input.bytes, start, room.bytes, room.size};
    bool done = false;
    hfl_decoder_reset(decoder);
    assert_int_equal(hfl_decode_stream(decoder, &buffers, HFL_CONTINUE, &done), HFL_OK);
    buffers.src_size = input.size - start;
    for (int repeat = 0; repeat < 2; repeat++) {
        assert_int_not_equal(hfl_decode_stream(decoder, &buffers, HFL_FINISH, &done), HFL_OK);
    }
    assert_ptr_equal(buffers.src + buffers.src_size, input.bytes + input.size);
    return input.size - buffers.src_size;
}

UNIT_TEST(a_failed_stream_has_consumed_what_came_before_the_damage) {
    const blob archive = sample_frame(2).archive;
    const size_t third = record_start(archive, 2);
    const struct {
        blob input;
        size_t damage;
    } cases[] = {{flipped(archive, third + 10), third},
                 {flipped(archive, third + 100), third},
                 {JOINED(archive, generated("prose", 20, 2)), archive.size},
                 {JOINED(archive, blank(200)), archive.size},
                 {slice(archive, 0, third + 100), third + 100}};
    hfl_decoder *decoder = new_decoder(with_threads(1));
    for (size_t i = 0; i < COUNT(cases); i++) {
        const size_t damage = cases[i].damage;
        assert_int_equal(consumed_by_failure(decoder, cases[i].input, 0), damage);
        assert_int_equal(consumed_by_failure(decoder, cases[i].input, damage - 5), damage);
        if (damage + 5 < cases[i].input.size) {
            assert_int_equal(consumed_by_failure(decoder, cases[i].input, damage + 5), damage + 5);
        }
    }
    blob rest = cases[1].input;
    hfl_decoder_reset(decoder);
    assert_int_equal(decode_frame(decoder, &rest, SIZE_MAX, SIZE_MAX).content.size, 2000);
    assert_int_equal(rest.size, archive.size - third);
}

static hfl_decoder *tolerant_decoder(void) {
    hfl_options options = with_threads(2);
    options.accept_padding = 1;
    return new_decoder(options);
}

/* Every way of reading `input`, which starts with `a`, gives this verdict. */
static void assert_verdict(hfl_decoder *decoder, frame a, blob input, hfl_status verdict) {
    const blob room = blank(a.content.size);
    const size_t padding = verdict == HFL_OK ? input.size - a.archive.size : 0;
    for (route way = 0; way <= ROUTES; way++) {
        const outcome result = way < ROUTES ? decode_by(way, decoder, input, room)
                                            : read_range(decoder, input, 0, room.size, room);
        assert_int_equal(result.status, verdict);
        assert_int_equal(hfl_decoder_padding(decoder), padding);
        if (verdict == HFL_OK) {
            assert_same(result.content, a.content);
        } else {
            assert_int_equal(result.error_offset, a.archive.size);
        }
    }
    const hfl_source source = source_of(&(test_source){.data = input});
    assert_int_equal(hfl_salvage(decoder, &source, NULL, NULL, NULL), verdict);
    assert_int_equal(hfl_decoder_padding(decoder), padding);
}

static blob padded(blob archive, size_t block) {
    return JOINED(archive, blank(hfl_round_up(archive.size, block) - archive.size));
}

UNIT_TEST(padding_to_a_block_is_accepted_on_request) {
    hfl_decoder *decoder = tolerant_decoder();
    const blob noise = generated("uniform", 70000, 3);
    for (size_t size = 0; size <= BLOCK + 1; size++) {
        const blob content = slice(noise, 0, size <= BLOCK ? size : noise.size);
        const frame a = {content, compressed(content, with_threads(1))};
        assert_verdict(decoder, a, padded(a.archive, BLOCK), HFL_OK);
    }
    const frame a = sample_frame(2);
    assert_verdict(decoder, a, a.archive, HFL_OK);
    for (size_t block = 2; block <= MIB; block *= 2) {
        assert_verdict(decoder, a, padded(a.archive, block), HFL_OK);
    }
    assert_verdict(decoder, a, padded(a.archive, 20 * BLOCK), HFL_OK);
    assert_verdict(new_decoder(with_threads(1)), a, padded(a.archive, BLOCK), HFL_ERROR_TRAILING_DATA);
}

UNIT_TEST(other_trailing_bytes_are_no_padding) {
    hfl_decoder *decoder = tolerant_decoder();
    const frame a = sample_frame(2);
    const blob tape = padded(a.archive, 20 * BLOCK);
    const blob others[] = {slice(tape, 0, tape.size - 1), slice(tape, 0, (a.archive.size + 1) | 1),
                           flipped(tape, a.archive.size + 1), flipped(tape, a.archive.size + 100),
                           flipped(tape, tape.size - 1)};
    for (size_t i = 0; i < COUNT(others); i++) {
        assert_verdict(decoder, a, others[i], HFL_ERROR_TRAILING_DATA);
    }
    const blob unfinished[] = {blank(BLOCK), padded(records(a.archive, 0, 3), BLOCK), JOINED(tape, tape)};
    for (size_t i = 0; i < COUNT(unfinished); i++) {
        for (route way = 0; way < ROUTES; way++) {
            assert_int_not_equal(decode_by(way, decoder, unfinished[i], blank(6000)).status, HFL_OK);
        }
        assert_int_not_equal(read_range(decoder, unfinished[i], 0, 1, blank(1)).status, HFL_OK);
    }
}

UNIT_TEST(a_block_of_zeros_or_more_is_damage) {
    hfl_decoder *decoder = tolerant_decoder();
    const blob content = generated("uniform", 2 * BLOCK - HFL_HEADER_SIZE - HFL_FOOTER_SIZE, 4);
    const frame a = {content, compressed(content, with_threads(1))};
    assert_int_equal(a.archive.size, 2 * BLOCK);
    const size_t sizes[] = {3 * BLOCK, 6 * BLOCK, 40 * BLOCK, MIB - BLOCK, MIB + 2 * BLOCK, 2 * MIB};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        assert_verdict(decoder, a, padded(a.archive, sizes[i]), HFL_ERROR_TRAILING_DATA);
    }
}

static void note_loss(void *opaque, const hfl_loss *loss) {
    *(hfl_loss *)opaque = *loss;
}

UNIT_TEST(salvage_gets_past_zeros_where_a_frame_was) {
    hfl_decoder *decoder = tolerant_decoder();
    const frame a = sample_frame(1);
    const frame b = sample_frame(2);
    const blob sound = JOINED(a.archive, blank(3 * MIB), b.archive);
    const blob tape = padded(sound, 20 * BLOCK);
    test_sink output = {.room = blank(10000)};
    const hfl_source source = source_of(&(test_source){.data = tape});
    const hfl_sink sink = sink_of(&output);
    hfl_loss loss = {.cause = HFL_OK};
    assert_int_equal(hfl_salvage(decoder, &source, &sink, note_loss, &loss), HFL_ERROR_TRAILING_DATA);
    assert_same(written(&output), JOINED(a.content, b.content));
    assert_int_equal(loss.archive_offset, a.archive.size);
    assert_int_equal(loss.archive_size, 3 * MIB);
    assert_int_equal(hfl_decoder_padding(decoder), tape.size - sound.size);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        FRAME_TEST(a_frame_is_measured_whatever_follows_it),
        FRAME_TEST(a_stream_stops_at_the_end_of_each_frame),
        FRAME_TEST(a_failed_stream_has_consumed_what_came_before_the_damage),
        FRAME_TEST(padding_to_a_block_is_accepted_on_request),
        FRAME_TEST(other_trailing_bytes_are_no_padding),
        FRAME_TEST(a_block_of_zeros_or_more_is_damage),
        FRAME_TEST(salvage_gets_past_zeros_where_a_frame_was),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
