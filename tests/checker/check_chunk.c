/* All kernels together, on whole chunks. This is below the checksums, so damage reaches the decoders. */
#include <stdlib.h>

#include "checker/checker.h"
#include "support/chunk_codec.h"
#include "support/values.h"

enum {
    CONTENT,
    EXPECTED_PAYLOAD,
    PAYLOAD,
    EXPECTED_OUTPUT,
    OUTPUT,
    WORKSPACE
};

enum {
    DAMAGE_ROUNDS = 4
};

typedef struct {
    const char *kind;
    int level;
    size_t content_size;
    uint8_t *bytes;
    hfl_payload_layout layout;
} payload;

static size_t size_of(const payload *coded) {
    return coded->layout.bulk_size + coded->layout.fields_size;
}

/* Returns the memory to free. */
static void *open_codec(checker *check, chunk_codec *made, const hfl_kernels *kernels, int level) {
    uint8_t *memory = aligned_alloc(HFL_ALIGNMENT, chunk_codec_in(made, NULL, kernels, level));
    if (memory == NULL) {
        abort();
    }
    chunk_codec_in(made, memory, kernels, level);
    hfl_chunk_decoder_lend(made->decoder, guarded_workspace(&check->regions[WORKSPACE]));
    return memory;
}

static bool encode(checker *check, const chunk_codec *coder, payload *coded, unsigned region,
                   const uint8_t *content) {
    const size_t capacity = coded->content_size + 1024;
    coded->bytes = checker_buffer(check, region, capacity);
    return hfl_chunk_encode(coder->encoder, coded->bytes, capacity, &coded->layout, content,
                            coded->content_size);
}

/* Returns the output if both decoders accept the payload and agree. */
static const uint8_t *compare_decoding(checker *check, const chunk_codec *reference,
                                       const chunk_codec *candidate, const payload *coded) {
    const size_t size = coded->content_size;
    uint8_t *expected = checker_buffer(check, EXPECTED_OUTPUT, size);
    uint8_t *output = checker_buffer(check, OUTPUT, size);
    const hfl_status verdict =
        hfl_chunk_decode(reference->decoder, expected, size, coded->bytes, &coded->layout, NULL);
    const hfl_status status =
        hfl_chunk_decode(candidate->decoder, output, size, coded->bytes, &coded->layout, NULL);
    const bool agree = status == verdict && (status != HFL_OK || memcmp(output, expected, size) == 0);
    checker_expect(check, agree, "decoding %zu bytes of %s, level %d", size, coded->kind, coded->level);
    return agree && status == HFL_OK ? output : NULL;
}

static void compare_damaged(checker *check, const chunk_codec *reference, const chunk_codec *candidate,
                            const payload *coded, const uint8_t *content) {
    for (unsigned round = 0; round < DAMAGE_ROUNDS; round++) {
        const size_t start = round % 2 == 0 ? coded->layout.bulk_size : 0;
        const size_t at = start + checker_below(check, size_of(coded) - start);
        const uint8_t bit = (uint8_t)(1U << checker_below(check, 8));
        coded->bytes[at] ^= bit;
        const uint8_t *output = compare_decoding(check, reference, candidate, coded);
        if (at < coded->layout.bulk_size && !coded->layout.bulk_needs_check) {
            checker_expect(check, output == NULL || memcmp(output, content, coded->content_size) != 0,
                           "a flipped bit in the bulk of %s went unnoticed", coded->kind);
        }
        coded->bytes[at] ^= bit;
    }
}

static void compare_chunk(checker *check, const chunk_codec *reference, const chunk_codec *candidate,
                          payload expected) {
    const size_t size = expected.content_size;
    uint8_t *content = checker_buffer(check, CONTENT, size);
    generate_any(content, size, expected.kind, corpus_random_next(&check->random));
    payload coded = expected;
    const bool equal = encode(check, reference, &expected, EXPECTED_PAYLOAD, content) &&
                       encode(check, candidate, &coded, PAYLOAD, content) &&
                       coded.layout.bulk_size == expected.layout.bulk_size &&
                       size_of(&coded) == size_of(&expected) &&
                       memcmp(coded.bytes, expected.bytes, size_of(&coded)) == 0;
    if (!checker_expect(check, equal, "encoding %zu bytes of %s, level %d", size, coded.kind, coded.level)) {
        return;
    }
    /* The payloads are equal, so this feeds each encoder into each decoder. */
    coded.bytes = memcpy(checker_buffer(check, PAYLOAD, size_of(&coded)), expected.bytes, size_of(&coded));
    const uint8_t *output = compare_decoding(check, reference, candidate, &coded);
    checker_expect(check, output != NULL && memcmp(output, content, size) == 0,
                   "restoring %zu bytes of %s, level %d", size, coded.kind, coded.level);
    compare_damaged(check, reference, candidate, &coded, content);
}

static void compare_level(checker *check, int level, size_t size_max) {
    chunk_codec reference;
    chunk_codec candidate;
    void *reference_memory = open_codec(check, &reference, check->reference, level);
    void *candidate_memory = open_codec(check, &candidate, check->candidate, level);
    for (size_t kind = 0; any_kind_name(kind) != NULL; kind++) {
        const size_t size =
            checker_below(check, 3) == 0 ? checker_size(check, size_max) : 1 + checker_below(check, size_max);
        compare_chunk(check, &reference, &candidate,
                      (payload){.kind = any_kind_name(kind), .level = level, .content_size = size});
    }
    free(reference_memory);
    free(candidate_memory);
}

void check_chunk(checker *check) {
    for (unsigned round = 0; round < check->effort; round++) {
        compare_level(check, HFL_LEVEL_MIN, round % 4 == 3 ? 600000 : 80000);
        compare_level(check, HFL_LEVEL_MIN + 1 + (int)checker_below(check, HFL_LEVEL_MAX - HFL_LEVEL_MIN),
                      30000);
    }
}
