/* Any content at any level with any filter: every set writes the bytes of the reference, through any of the
 * calls, and reads the content back. */
#include "fuzz/content.h"
#include "fuzz/contexts.h"
#include "fuzz/pump.h"

static uint8_t content[CONTENT_SIZE_MAX];

static outcome encode_into(uint8_t *dst, size_t capacity, hfl_encoder *encoder, size_t size) {
    outcome result = {.bytes = dst};
    result.status = hfl_encode(encoder, dst, capacity, &result.size, fenced_input(content, size), size);
    return result;
}

static outcome encode_by_transfer(hfl_encoder *encoder, memory_source memory) {
    outcome result = empty_outcome(OUTCOME_ACTUAL);
    const hfl_source source = source_of(&memory);
    const hfl_sink sink = sink_into(&result);
    result.status = hfl_encode_transfer(encoder, &source, &sink);
    return result;
}

static void check_encoder(fuzz_input usage, hfl_encoder *encoder, size_t size, const outcome *expected) {
    const size_t way = choose_below(&usage, 8);
    outcome actual;
    if (way == 0) {
        actual = pump_encoder(encoder, content, size, choose_buffer_sizes(&usage, size));
    } else if (way == 1) {
        actual = encode_by_transfer(encoder, choose_source(&usage, content, size));
    } else {
        if (way == 2) {
            const size_t too_little = expected->size - 1 - choose_size(&usage, 16) % expected->size;
            REQUIRE(encode_into(fenced_output(too_little), too_little, encoder, size).status ==
                    HFL_ERROR_DST_TOO_SMALL);
        }
        const size_t capacity = expected->size + choose_size(&usage, 12);
        actual = encode_into(fenced_output(capacity), capacity, encoder, size);
    }
    require_same_outcome(&actual, expected);
}

static void check_decoder(hfl_decoder *decoder, const outcome *archive, size_t size) {
    uint8_t *decoded = fenced_output(size);
    size_t decoded_size;
    REQUIRE(hfl_decode(decoder, decoded, size, &decoded_size, fenced_input(archive->bytes, archive->size),
                       archive->size) == HFL_OK);
    REQUIRE(decoded_size == size && memcmp(decoded, content, size) == 0);
}

static void run(fuzz_input *input) {
    const fuzz_input usage = choose_bytes(input, 9);
    const hfl_options options = choose_options(input);
    const size_t size = choose_content(input, content, sizeof content, choose_size_bits(input));

    hfl_encoder *reference = create_encoder(options, 0);
    const outcome expected =
        encode_into(empty_outcome(OUTCOME_EXPECTED).bytes, hfl_compress_bound(size), reference, size);
    REQUIRE(expected.status == HFL_OK);
    hfl_encoder_free(reference);

    for (size_t set = 0; kernel_set(set) != NULL; set++) {
        if (set != 0) {
            hfl_encoder *encoder = create_encoder(options, set);
            check_encoder(usage, encoder, size, &expected);
            hfl_encoder_free(encoder);
        }
        hfl_decoder *decoder = create_decoder(options, set);
        check_decoder(decoder, &expected, size);
        hfl_decoder_free(decoder);
    }
}

const fuzz_target fuzz_round_trips = {"round_trips", run, NULL};
