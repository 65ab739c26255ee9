#include "fuzz/transfers.h"

#include "frame/record.h"
#include "fuzz/contexts.h"

memory_source choose_source(fuzz_input *input, const uint8_t *bytes, size_t size) {
    const size_t read_size_max = 1 + size / 256 + choose_size(input, 20);
    return (memory_source){bytes, size, read_size_max, choose_one_in(input, 2), 0, false};
}

static bool read_memory(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    memory_source *memory = opaque;
    /* Within a header, a pause would give damage to its magic another name. */
    if (!memory->random_access && capacity >= HFL_HEADER_SIZE) {
        memory->was_idle = !memory->was_idle;
        if (memory->was_idle) {
            *size = HFL_READ_AGAIN;
            return true;
        }
    }
    const size_t start = offset < memory->size ? (size_t)offset : memory->size;
    *size = hfl_min(hfl_min(capacity, memory->read_size_max), memory->size - start);
    memcpy(dst, memory->bytes + start, *size);
    if (!memory->random_access) {
        REQUIRE(offset == memory->next_offset);
        memory->next_offset += *size;
    }
    return true;
}

hfl_source source_of(memory_source *memory) {
    return (hfl_source){read_memory, memory, memory->random_access};
}

outcome empty_outcome(outcome_role role) {
    static uint8_t buffers[OUTCOME_ROLES][OUTPUT_SIZE_MAX];
    return (outcome){.bytes = buffers[role]};
}

static bool write_memory(void *opaque, const void *src, size_t size) {
    outcome *result = opaque;
    REQUIRE(size > 0);
    if (size > OUTPUT_SIZE_MAX - result->size) {
        return false;
    }
    memcpy(result->bytes + result->size, src, size);
    result->size += size;
    return true;
}

hfl_sink sink_into(outcome *result) {
    return (hfl_sink){write_memory, result};
}

void settle(outcome *result, hfl_status status, const hfl_decoder *decoder) {
    result->status = status;
    result->error_offset = status != HFL_OK ? hfl_decoder_error_offset(decoder) : 0;
}

void require_same_verdict(const outcome *actual, const outcome *expected) {
    REQUIRE(actual->status == expected->status);
    REQUIRE(actual->error_offset == expected->error_offset);
}

void require_same_outcome(const outcome *actual, const outcome *expected) {
    require_same_verdict(actual, expected);
    REQUIRE(actual->size == expected->size);
    REQUIRE(memcmp(actual->bytes, expected->bytes, actual->size) == 0);
}

hfl_options choose_decoder_options(fuzz_input *input) {
    hfl_options options = HFL_OPTIONS_INIT;
    const size_t low_limit = 1 + choose_size(input, 18);
    options.max_output = choose_one_in(input, 16) ? low_limit : OUTPUT_SIZE_MAX;
    options.threads = choose_one_in(input, 4) ? 3 : 1;
    options.accept_padding = choose_one_in(input, 2);
    return options;
}

outcome decode_whole(const fuzz_archive *archive, hfl_options options) {
    memory_source memory = {archive->bytes, archive->size, SIZE_MAX, true, 0, false};
    outcome whole = empty_outcome(OUTCOME_WHOLE);
    const hfl_source source = source_of(&memory);
    const hfl_sink sink = sink_into(&whole);
    hfl_decoder *decoder = create_decoder(options, 0);
    settle(&whole, hfl_decode_transfer(decoder, &source, &sink), decoder);
    hfl_decoder_free(decoder);

    REQUIRE(whole.size <= options.max_output && whole.error_offset <= archive->size);
    if (archive->content != NULL) {
        const bool fits = archive->content_size <= options.max_output;
        REQUIRE(whole.status == (fits ? HFL_OK : HFL_ERROR_OUTPUT_LIMIT));
        REQUIRE(!fits || whole.size == archive->content_size);
        REQUIRE(memcmp(whole.bytes, archive->content, whole.size) == 0);
    }
    return whole;
}
