/* Frames with any copies, held against a model that goes byte by byte: every route gives its content or
 * refuses the same chunk, any range is right, and a salvage recovers exactly the bytes that owe nothing to a
 * lost chunk. Then the encoder makes its own patch of that content. */
#include "fuzz/content.h"
#include "fuzz/contexts.h"
#include "fuzz/pump.h"
#include "support/forge.h"
#include "support/forge_copies.h"

enum {
    CHUNKS_MAX = 16,
    CHUNK_SIZE_BITS = 14,
    COPIES_MAX = 64,
    BYTES_MAX = (CHUNKS_MAX + 1) << CHUNK_SIZE_BITS
};

/* The reference and then the content, as distances count them. */
static uint8_t bytes[BYTES_MAX];
static bool is_lost[BYTES_MAX];
static uint8_t archive[2 * BYTES_MAX];

typedef struct {
    size_t reference_size;
    size_t window;
    size_t end;       /* of the bytes so far */
    size_t sound_end; /* of those before the first chunk with a copy that is out of reach */
    size_t lost_chunk;
    size_t archive_size;
} model;

static bool is_in_reach(const model *frame, size_t at, const hfl_copy *copy) {
    if (copy->distance > at) {
        return false;
    }
    const size_t source = at - (size_t)copy->distance;
    return source < frame->reference_size ? source + copy->length <= frame->reference_size
                                          : copy->length <= copy->distance && copy->distance <= frame->window;
}

/* Most are in reach, and some miss it by a little. */
static hfl_copy choose_copy(corpus_random *random, const model *frame, size_t start, size_t room,
                            bool is_careless) {
    const size_t at = frame->end + start;
    const size_t longest = hfl_min(room, (size_t)32 << corpus_random_below(random, 9));
    const size_t length =
        HFL_COPY_LENGTH_MIN + corpus_random_below(random, longest - HFL_COPY_LENGTH_MIN + 1);
    const size_t edges[] = {length, frame->window, at - frame->reference_size,
                            at - frame->reference_size + length, at};
    const size_t edge = edges[corpus_random_below(random, COUNT_OF(edges))];
    const size_t distance = corpus_random_below(random, 3) == 0
                                ? edge + corpus_random_below(random, 3) - (edge != 0)
                                : corpus_random_below(random, edge + 1);
    const hfl_copy copy = {(uint32_t)start, (uint32_t)length, distance};
    return is_careless || is_in_reach(frame, at, &copy) ? copy : (hfl_copy){.length = 0};
}

static hfl_copies choose_copies(fuzz_input *input, const model *frame, size_t size) {
    static hfl_copy all[COPIES_MAX];
    hfl_copies copies = {all, 0};
    corpus_random random = choose_random(input);
    const size_t gap_max = choose_size(input, 12);
    const bool is_careless = choose_one_in(input, 32);
    size_t start = 0;
    for (size_t tries = choose_below(input, COPIES_MAX); tries > 0; tries--) {
        start += corpus_random_below(&random, gap_max + 1);
        if (start + HFL_COPY_LENGTH_MIN <= size) {
            all[copies.count] = choose_copy(&random, frame, start, size - start, is_careless);
            start += all[copies.count].length;
            copies.count += all[copies.count].length != 0;
        }
    }
    return copies;
}

static void add_chunk(fuzz_input *input, model *frame, forged_frame *forged, bool is_the_lost_one) {
    const size_t start = frame->end;
    const size_t size = 1 + choose_size(input, CHUNK_SIZE_BITS);
    choose_filling(input, bytes + start, size);
    const hfl_copies copies = choose_copies(input, frame, size);
    bool is_sound = true;
    memset(is_lost + start, false, size);
    for (const hfl_copy *copy = copies.all; copy < copies.all + copies.count; copy++) {
        const size_t at = start + copy->start;
        is_sound &= is_in_reach(frame, at, copy);
        if (is_sound) {
            memcpy(bytes + at, bytes + at - copy->distance, copy->length);
            memcpy(is_lost + at, is_lost + at - copy->distance, copy->length);
        }
    }
    const bool has_copies = forge_chunk(forged, (hfl_span){bytes + start, size}, copies);
    if (is_the_lost_one || !has_copies) {
        memset(is_lost + start, is_the_lost_one, size);
    }
    frame->end += size;
    frame->sound_end += frame->sound_end == start && (is_sound || !has_copies) ? size : 0;
}

static model choose_frame(fuzz_input *input) {
    const unsigned window_bits = HFL_WINDOW_BITS_MIN + (unsigned)choose_below(input, 8);
    const size_t reference_size = choose_one_in(input, 2) ? choose_size(input, CHUNK_SIZE_BITS) : 0;
    const size_t chunks = 1 + choose_below(input, CHUNKS_MAX);
    model frame = {reference_size, (size_t)1 << window_bits,    reference_size,
                   reference_size, choose_below(input, chunks), 0};
    choose_filling(input, bytes, reference_size);
    memset(is_lost, false, reference_size);
    forged_frame forged = {.out = hfl_writer_over(archive, sizeof archive),
                           .window_bits = window_bits,
                           .reference = {bytes, reference_size}};
    for (size_t i = 0; i < chunks; i++) {
        add_chunk(input, &frame, &forged, i == frame.lost_chunk);
    }
    forge_end(&forged);
    frame.archive_size = (size_t)(forged.out.at - archive);
    return frame;
}

static void require_sound_content(const outcome *result, const model *frame) {
    REQUIRE(result->status == (frame->sound_end == frame->end ? HFL_OK : HFL_ERROR_CORRUPT));
    REQUIRE(result->size == frame->sound_end - frame->reference_size);
    REQUIRE(memcmp(result->bytes, bytes + frame->reference_size, result->size) == 0);
}

static void check_whole(fuzz_input *usage, hfl_decoder *decoder, const model *frame) {
    outcome result =
        pump_decoder(decoder, archive, frame->archive_size, choose_buffer_sizes(usage, frame->end));
    require_sound_content(&result, frame);

    result = empty_outcome(OUTCOME_ACTUAL);
    memory_source memory = choose_source(usage, archive, frame->archive_size);
    const hfl_source source = source_of(&memory);
    const hfl_sink sink = sink_into(&result);
    const hfl_source written =
        source_of(&(memory_source){result.bytes, OUTPUT_SIZE_MAX, SIZE_MAX, true, 0, false});
    result.status = hfl_decode_transfer_rereading(decoder, &source, &sink, &written);
    require_sound_content(&result, frame);

    const size_t size = frame->end - frame->reference_size;
    result.bytes = fenced_output(size);
    const uint8_t *src = fenced_input(archive, frame->archive_size);
    REQUIRE(hfl_decode(decoder, result.bytes, size, &result.size, src, frame->archive_size) == result.status);
    REQUIRE(memcmp(result.bytes, bytes + frame->reference_size, result.size) == 0);
}

/* A range may fail only in an archive that is not sound. */
static void check_ranges(fuzz_input *usage, hfl_decoder *decoder, const model *frame, bool is_sound) {
    const size_t content_size = frame->end - frame->reference_size;
    corpus_random random = choose_random(usage);
    hfl_archive *opened = NULL;
    REQUIRE(hfl_archive_open_buffer(&opened, decoder, archive, frame->archive_size) == HFL_OK);
    for (size_t offset = 0, left = 8; left > 0; left--) {
        offset =
            corpus_random_below(&random, 2) == 0 ? offset : corpus_random_below(&random, content_size + 1);
        const size_t size = hfl_min(corpus_random_below(&random, 5000), content_size - offset);
        uint8_t *dst = fenced_output(size);
        const hfl_status status = hfl_archive_read_buffer(opened, offset, size, dst);
        REQUIRE(status == HFL_OK ? memcmp(dst, bytes + frame->reference_size + offset, size) == 0
                                 : !is_sound);
        offset += size;
    }
    hfl_archive_free(opened);
}

static void note_loss(void *opaque, const hfl_loss *loss) {
    REQUIRE(loss->zeros == loss->content_size);
    *(uint64_t *)opaque += loss->zeros;
}

static void check_salvage(hfl_decoder *decoder, const model *frame) {
    outcome result = empty_outcome(OUTCOME_ACTUAL);
    const hfl_source source =
        source_of(&(memory_source){archive, frame->archive_size, SIZE_MAX, true, 0, false});
    const hfl_sink sink = sink_into(&result);
    uint64_t reported = 0;
    REQUIRE(hfl_salvage(decoder, &source, &sink, note_loss, &reported) == HFL_ERROR_CHECKSUM);
    REQUIRE(result.size == frame->end - frame->reference_size);
    for (size_t at = frame->reference_size; at < frame->end; at++) {
        REQUIRE(result.bytes[at - frame->reference_size] == (is_lost[at] ? 0 : bytes[at]));
        reported -= is_lost[at];
    }
    REQUIRE(reported == 0);
}

static void check_encoder(fuzz_input *usage, hfl_options options, hfl_decoder *decoder, model frame) {
    options.level = 1 + (int)choose_below(usage, 3);
    options.window = frame.window;
    options.chunk_size = HFL_CHUNK_SIZE_MIN;
    hfl_encoder *encoder = create_encoder(options, fastest_set());
    REQUIRE(hfl_encode(encoder, archive, sizeof archive, &frame.archive_size, bytes + frame.reference_size,
                       frame.end - frame.reference_size) == HFL_OK);
    hfl_encoder_free(encoder);
    frame.sound_end = frame.end;
    check_whole(usage, decoder, &frame);
}

static void run(fuzz_input *input) {
    fuzz_input usage = choose_bytes(input, 24);
    const model frame = choose_frame(input);
    const hfl_options options = {.threads = choose_one_in(&usage, 4) ? 3 : 1,
                                 .reference = bytes,
                                 .reference_size = frame.reference_size};
    hfl_decoder *decoder = create_decoder(options, fastest_set());
    const bool is_sound = frame.sound_end == frame.end;
    check_whole(&usage, decoder, &frame);
    check_ranges(&usage, decoder, &frame, is_sound);
    if (is_sound) {
        archive[forge_find_record(archive, frame.archive_size, frame.lost_chunk) + HFL_HEADER_SIZE] ^= 1;
        check_ranges(&usage, decoder, &frame, false);
        check_salvage(decoder, &frame);
    }
    check_encoder(&usage, options, decoder, frame);
    hfl_decoder_free(decoder);
}

const fuzz_target fuzz_copies = {"copies", run, NULL};
