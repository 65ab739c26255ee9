/* Salvage: it saves at least what an ordinary decoding does, its losses add up, and neither the set nor the
 * kind of source changes anything. */
#include "fuzz/contexts.h"
#include "fuzz/transfers.h"

enum {
    /* Small chunks: the other targets look inside them. */
    PIECE_SIZE_BITS = 12
};

typedef struct {
    outcome output;
    size_t archive_size;
    hfl_loss last;
    hfl_status first_cause;
    uint64_t digest; /* of all the losses */
} salvaged;

static void note_loss(void *opaque, const hfl_loss *loss) {
    salvaged *result = opaque;
    REQUIRE(loss->cause != HFL_OK);
    REQUIRE(loss->archive_offset >= result->last.archive_offset);
    REQUIRE(loss->archive_offset <= result->archive_size);
    REQUIRE(loss->archive_size <= result->archive_size - loss->archive_offset);
    REQUIRE(loss->output_offset == result->output.size);
    REQUIRE(loss->zeros == (loss->content_size != HFL_SIZE_UNKNOWN ? loss->content_size : 0));

    const uint64_t facts[] = {loss->cause, loss->archive_offset, loss->archive_size, loss->output_offset,
                              loss->content_size};
    for (size_t i = 0; i < COUNT_OF(facts); i++) {
        result->digest = corpus_random_next(&(corpus_random){result->digest ^ facts[i]});
    }
    result->first_cause = result->first_cause != HFL_OK ? result->first_cause : loss->cause;
    result->last = *loss;
}

static salvaged salvage(memory_source memory, hfl_options options, size_t set) {
    salvaged result = {.output = empty_outcome(set == 0 ? OUTCOME_EXPECTED : OUTCOME_ACTUAL),
                       .archive_size = memory.size};
    const hfl_source source = source_of(&memory);
    const hfl_sink sink = sink_into(&result.output);
    hfl_decoder *decoder = create_decoder(options, set);
    settle(&result.output, hfl_salvage(decoder, &source, &sink, note_loss, &result), decoder);
    hfl_decoder_free(decoder);
    return result;
}

static void run(fuzz_input *input) {
    fuzz_input usage = choose_bytes(input, 12);
    const hfl_options options = choose_decoder_options(&usage);
    const fuzz_archive archive = choose_archive(input, PIECE_SIZE_BITS);
    const outcome whole = decode_whole(&archive, options);

    const salvaged expected =
        salvage((memory_source){archive.bytes, archive.size, SIZE_MAX, true, 0, false}, options, 0);
    const outcome *output = &expected.output;
    REQUIRE((output->status == HFL_OK) == (whole.status == HFL_OK));
    REQUIRE(output->status == expected.first_cause || output->status == HFL_ERROR_OUTPUT_LIMIT ||
            output->status == HFL_ERROR_WINDOW_LIMIT || output->status == HFL_ERROR_REFERENCE_MISSING);
    REQUIRE(output->size <= options.max_output);
    REQUIRE(whole.status == HFL_OK ? output->size == whole.size : output->size >= whole.size);
    REQUIRE(memcmp(output->bytes, whole.bytes, whole.size) == 0);

    const memory_source memory = choose_source(&usage, archive.bytes, archive.size);
    for (size_t set = 1; kernel_set(set) != NULL; set++) {
        const salvaged actual = salvage(memory, options, set);
        require_same_outcome(&actual.output, output);
        REQUIRE(actual.digest == expected.digest);
    }
}

const fuzz_target fuzz_salvage = {"salvage", run, NULL};
