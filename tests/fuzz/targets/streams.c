/* Streams and transfers: however the bytes are split, every set puts out what the reference decodes from the
 * whole archive, up to the same damage. An encoder cuts the same chunks through every call. */
#include "fuzz/content.h"
#include "fuzz/contexts.h"
#include "fuzz/pump.h"

static void check_stream(hfl_decoder *decoder, const fuzz_archive *archive, buffer_sizes sizes,
                         const outcome *whole) {
    const outcome actual = pump_decoder(decoder, archive->bytes, archive->size, sizes);
    require_same_outcome(&actual, whole);
    if (actual.status != HFL_OK) {
        bool done;
        REQUIRE(hfl_decode_stream(decoder, &(hfl_buffers){0}, HFL_CONTINUE, &done) == actual.status);
    }
}

static void check_transfer(hfl_decoder *decoder, memory_source memory, const outcome *whole) {
    outcome actual = empty_outcome(OUTCOME_ACTUAL);
    const hfl_source source = source_of(&memory);
    const hfl_sink sink = sink_into(&actual);
    settle(&actual, hfl_decode_transfer(decoder, &source, &sink), decoder);
    require_same_outcome(&actual, whole);
}

static void check_cuts(fuzz_input *usage, fuzz_input *input) {
    static uint8_t content[4 * HFL_CHUNK_SIZE_MIN];
    hfl_options options = choose_options(input);
    options.chunk_size = HFL_CHUNK_SIZE_MIN + choose_size(usage, 16);
    options.rsyncable = choose_one_in(usage, 2);
    const size_t size = choose_content(input, content, sizeof content, 18);
    outcome expected = empty_outcome(OUTCOME_EXPECTED);
    REQUIRE(hfl_compress(expected.bytes, hfl_compress_bound_with(size, &options), &expected.size,
                         fenced_input(content, size), size, &options) == HFL_OK);

    hfl_encoder *encoder = create_encoder(options, fastest_set());
    outcome actual = pump_encoder(encoder, content, size, choose_buffer_sizes(usage, size));
    require_same_outcome(&actual, &expected);
    memory_source memory = choose_source(usage, content, size);
    actual = empty_outcome(OUTCOME_ACTUAL);
    const hfl_source source = source_of(&memory);
    const hfl_sink sink = sink_into(&actual);
    actual.status = hfl_encode_transfer(encoder, &source, &sink);
    require_same_outcome(&actual, &expected);
    hfl_encoder_free(encoder);
    decode_whole(&(fuzz_archive){expected.bytes, expected.size, content, size},
                 (hfl_options){.max_output = OUTPUT_SIZE_MAX});
}

static void run(fuzz_input *input) {
    fuzz_input usage = choose_bytes(input, 28);
    if (choose_one_in(&usage, 8)) {
        check_cuts(&usage, input);
        return;
    }
    const hfl_options options = choose_decoder_options(&usage);
    const fuzz_archive archive = choose_archive(input, choose_size_bits(&usage));
    const outcome whole = decode_whole(&archive, options);
    const buffer_sizes sizes = choose_buffer_sizes(&usage, hfl_max(archive.size, whole.size));
    const memory_source memory = choose_source(&usage, archive.bytes, archive.size);

    const bool transfers_first = choose_one_in(&usage, 4);
    for (size_t set = 1; kernel_set(set) != NULL; set++) {
        hfl_decoder *decoder = create_decoder(options, set);
        if (transfers_first) {
            check_transfer(decoder, memory, &whole);
        }
        check_stream(decoder, &archive, sizes, &whole);
        hfl_decoder_free(decoder);
    }
}

const fuzz_target fuzz_streams = {"streams", run, NULL};
