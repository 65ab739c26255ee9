/* Sources and sinks in memory, and what came of a decoding, in a form that can be compared. */
#ifndef TESTS_FUZZ_TRANSFERS_H
#define TESTS_FUZZ_TRANSFERS_H

#include "fuzz/archives.h"
#include "hufflane.h"

typedef struct {
    const uint8_t *bytes;
    size_t size;
    size_t read_size_max;
    bool random_access;
    uint64_t next_offset; /* without random access, where the next read must start */
    bool was_idle;        /* without random access, every other read gives nothing */
} memory_source;

/* Chooses the size of the reads and the kind of access. Each transfer needs a fresh copy of the result. */
memory_source choose_source(fuzz_input *input, const uint8_t *bytes, size_t size);
hfl_source source_of(memory_source *memory);

enum {
    /* Holds the largest chunk of the format. */
    OUTPUT_SIZE_MAX = 9 << 20
};

typedef struct {
    hfl_status status;
    uint64_t error_offset;
    uint8_t *bytes;
    size_t size;
} outcome;

typedef enum {
    OUTCOME_WHOLE,    /* of an ordinary decoding with the reference */
    OUTCOME_EXPECTED, /* of the call under test with the reference */
    OUTCOME_ACTUAL,
    OUTCOME_ROLES
} outcome_role;

/* Each role has one buffer of OUTPUT_SIZE_MAX bytes. The sink appends to it, and fails when it is full. */
outcome empty_outcome(outcome_role role);
hfl_sink sink_into(outcome *result);
void settle(outcome *result, hfl_status status, const hfl_decoder *decoder);

void require_same_verdict(const outcome *actual, const outcome *expected);
void require_same_outcome(const outcome *actual, const outcome *expected);

/* Options whose limit on the output is at most OUTPUT_SIZE_MAX. */
hfl_options choose_decoder_options(fuzz_input *input);

/* Decodes with the reference, and checks that an undamaged archive gives its content. */
outcome decode_whole(const fuzz_archive *archive, hfl_options options);

#endif
