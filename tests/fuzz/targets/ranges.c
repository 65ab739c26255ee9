/* Seeking: a range of a sound archive is that part of its content, and on any archive every set does what
 * the reference does. */
#include "fuzz/contexts.h"
#include "fuzz/transfers.h"

enum {
    RANGES = 3,
    /* Small chunks: the other targets look inside them. */
    PIECE_SIZE_BITS = 12
};

static void read_range(fuzz_input *usage, hfl_archive *archive, const hfl_decoder *decoder,
                       const outcome *whole, outcome *result) {
    const uint64_t content_size = hfl_archive_describe(archive)->content_size;
    const uint64_t offset = (content_size + 2) * choose_below(usage, 1 << 16) >> 16;
    const uint64_t size = choose_size(usage, 16) % (content_size + 3 - offset);
    const size_t before = result->size;
    const hfl_sink sink = sink_into(result);
    const bool also_into_buffer = size <= OUTPUT_SIZE_MAX && choose_one_in(usage, 2);
    uint8_t *buffer = fenced_output(also_into_buffer ? (size_t)size : 0);
    const hfl_status first =
        also_into_buffer ? hfl_archive_read_buffer(archive, offset, (size_t)size, buffer) : HFL_OK;
    const hfl_status status = hfl_archive_read(archive, offset, size, &sink);
    const size_t written = result->size - before;

    REQUIRE((status == HFL_ERROR_RANGE) == (offset + size > content_size));
    REQUIRE(status == HFL_OK ? written == size : written <= size);
    if (also_into_buffer) {
        REQUIRE(first == status);
        REQUIRE(status != HFL_OK || memcmp(buffer, result->bytes + before, written) == 0);
    }
    if (whole->status == HFL_OK && status != HFL_ERROR_RANGE) {
        REQUIRE(status == HFL_OK && memcmp(result->bytes + before, whole->bytes + offset, written) == 0);
    }
    if (status != HFL_OK) {
        settle(result, status, decoder);
    }
}

/* The outcome has all the ranges, one after another, and the last failure. */
static outcome read_ranges(fuzz_input usage, memory_source memory, hfl_options options, size_t set,
                           const outcome *whole) {
    outcome result = empty_outcome(set == 0 ? OUTCOME_EXPECTED : OUTCOME_ACTUAL);
    const hfl_source source = source_of(&memory);
    hfl_decoder *decoder = create_decoder(options, set);
    hfl_archive *archive;
    const hfl_status status =
        set % 2 == 0 ? hfl_archive_open(&archive, decoder, &source, memory.size)
                     : hfl_archive_open_buffer(&archive, decoder, fenced_input(memory.bytes, memory.size),
                                               memory.size);
    settle(&result, status, decoder);
    REQUIRE((result.status == HFL_OK) == (archive != NULL));
    REQUIRE(whole->status != HFL_OK ||
            (archive != NULL && hfl_archive_describe(archive)->content_size == whole->size));
    for (size_t i = 0; archive != NULL && i < RANGES; i++) {
        read_range(&usage, archive, decoder, whole, &result);
    }
    hfl_archive_free(archive);
    hfl_decoder_free(decoder);
    return result;
}

static void run(fuzz_input *input) {
    fuzz_input usage = choose_bytes(input, 24);
    const hfl_options options = choose_decoder_options(&usage);
    const fuzz_archive archive = choose_archive(input, PIECE_SIZE_BITS);
    const outcome whole = decode_whole(&archive, options);
    memory_source memory = choose_source(&usage, archive.bytes, archive.size);
    memory.random_access = true;

    const outcome expected = read_ranges(usage, memory, options, 0, &whole);
    for (size_t set = 1; kernel_set(set) != NULL; set++) {
        const outcome actual = read_ranges(usage, memory, options, set, &whole);
        require_same_outcome(&actual, &expected);
    }
}

const fuzz_target fuzz_ranges = {"ranges", run, NULL};
