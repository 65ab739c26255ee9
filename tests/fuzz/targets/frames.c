/* Whole archives in memory: every set gives the verdict, the place of the damage and the content of the
 * reference, and the calls that only inspect an archive agree. */
#include "frame/record.h"
#include "fuzz/content.h"
#include "fuzz/contexts.h"
#include "fuzz/transfers.h"

static outcome decode(const fuzz_archive *archive, hfl_options options, size_t set, size_t capacity) {
    outcome result = {.bytes = fenced_output(capacity)};
    const uint8_t *src = fenced_input(archive->bytes, archive->size);
    hfl_decoder *decoder = create_decoder(options, set);
    settle(&result, hfl_decode(decoder, result.bytes, capacity, &result.size, src, archive->size), decoder);
    hfl_decoder_free(decoder);
    return result;
}

/* Up to the end of the damaged chunk and no more, so that a write past that chunk faults. */
static size_t room_needed(const fuzz_archive *archive, const outcome *whole) {
    size_t room = 0;
    for (size_t at = 0; at + HFL_HEADER_SIZE <= archive->size;) {
        const hfl_record record = hfl_header_unpack(archive->bytes + at);
        if (whole->status != HFL_OK && at > whole->error_offset) {
            break;
        }
        room += record.content_size;
        at += hfl_record_size(&record);
    }
    return hfl_min(room, OUTPUT_SIZE_MAX);
}

static void add_part(void *opaque, const hfl_part *part) {
    size_t *surveyed = opaque;
    REQUIRE(part->content_offset == *surveyed && part->content_size > 0 && strlen(part->model) > 0);
    *surveyed += (size_t)part->content_size;
}

static void check_survey(memory_source memory, hfl_options options, const outcome *whole) {
    const hfl_source source = source_of(&memory);
    hfl_decoder *decoder = create_decoder(options, fastest_set());
    outcome survey = {.size = 0};
    settle(&survey, hfl_survey(decoder, &source, add_part, &survey.size), decoder);
    hfl_decoder_free(decoder);
    require_same_verdict(&survey, whole);
    REQUIRE(whole->status != HFL_OK || survey.size == whole->size);
}

/* hfl_decompress lays out its context for the chunks that the headers claim. */
static void check_calls_without_context(const fuzz_archive *archive, const outcome *whole) {
    const uint8_t *src = fenced_input(archive->bytes, archive->size);
    const size_t capacity = room_needed(archive, whole);
    uint8_t *dst = fenced_output(capacity);
    size_t size;
    const hfl_status decoded = hfl_decompress(dst, capacity, &size, src, archive->size);
    REQUIRE(decoded == (whole->status == HFL_ERROR_OUTPUT_LIMIT ? HFL_ERROR_DST_TOO_SMALL : whole->status));
    REQUIRE(memcmp(dst, whole->bytes, size) == 0);
    uint64_t content_size;
    const hfl_status measured = hfl_content_size(&content_size, src, archive->size);
    REQUIRE(whole->status != HFL_OK || (measured == HFL_OK && content_size == whole->size));
}

/* Both ways to find the end of a frame agree, and the frames add up to the archive. */
static void check_frame_by_frame(const fuzz_archive *archive, hfl_options options, const outcome *whole) {
    const size_t capacity = room_needed(archive, whole);
    uint8_t *dst = fenced_output(capacity);
    hfl_buffers buffers = {fenced_input(archive->bytes, archive->size), archive->size, dst, capacity};
    hfl_decoder *decoder = create_decoder(options, fastest_set());
    bool ended;
    do {
        const hfl_buffers before = buffers;
        size_t frame_size;
        uint64_t content_size;
        const hfl_status measured = hfl_frame_size(&frame_size, &content_size, buffers.src, buffers.src_size);
        const hfl_status decoded = hfl_decode_frame(decoder, &buffers, &ended);
        REQUIRE(!ended ||
                (measured == HFL_OK && decoded == HFL_OK && buffers.src == before.src + frame_size &&
                 buffers.dst == before.dst + content_size));
    } while (ended && buffers.src_size != 0);
    hfl_decoder_free(decoder);
    REQUIRE(ended == (whole->status == HFL_OK));
    REQUIRE(capacity - buffers.dst_capacity >= whole->size && memcmp(dst, whole->bytes, whole->size) == 0);
}

static void run(fuzz_input *input) {
    fuzz_input usage = choose_bytes(input, 16);
    const hfl_options options = choose_decoder_options(&usage);
    const fuzz_archive archive = choose_archive(input, choose_size_bits(&usage));
    const outcome whole = decode_whole(&archive, options);

    for (size_t set = 1; kernel_set(set) != NULL; set++) {
        const outcome actual = decode(&archive, options, set, room_needed(&archive, &whole));
        require_same_verdict(&actual, &whole);
        REQUIRE(actual.size == (whole.status == HFL_OK ? whole.size : 0));
        REQUIRE(memcmp(actual.bytes, whole.bytes, actual.size) == 0);
    }
    if (!options.accept_padding && options.max_output == OUTPUT_SIZE_MAX) {
        check_calls_without_context(&archive, &whole);
        check_frame_by_frame(&archive, options, &whole);
    }

    if (choose_one_in(&usage, 4) && whole.status != HFL_ERROR_REFERENCE_MISSING) {
        check_survey(choose_source(&usage, archive.bytes, archive.size), options, &whole);
    } else if (choose_one_in(&usage, 4) && whole.size > 0) {
        const size_t too_little = whole.size - 1 - choose_size(&usage, 16) % whole.size;
        REQUIRE(decode(&archive, options, fastest_set(), too_little).status == HFL_ERROR_DST_TOO_SMALL);
    }
}

const fuzz_target fuzz_frames = {"frames", run, NULL};
