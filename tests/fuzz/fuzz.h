/* A fuzz target takes any bytes, and aborts if the code under test misbehaves on them. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "base/cursor.h"
#include "corpus/random.h"

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))
_Noreturn void fuzz_fail(const char *file, int line, const char *condition);

/* ---- An input is a row of choices, which are all 0 once it has run out ---- */

typedef hfl_reader fuzz_input;

/* From 0 to bound - 1, where bound is 1 to 2^32. */
size_t choose_below(fuzz_input *input, uint64_t bound);

/* Below 2^bits, with each number of digits as likely as any other. */
size_t choose_size(fuzz_input *input, unsigned bits);

/* True for one choice in `times`, and never once the input has run out. */
bool choose_one_in(fuzz_input *input, unsigned times);

/* Up to `most` bytes of the input as they are. */
hfl_reader choose_bytes(fuzz_input *input, size_t most);

/* For choices that are too many to spell out. */
corpus_random choose_random(fuzz_input *input);

/* ---- Targets ---- */

enum {
    FUZZ_SEED_COUNT = 64,
    FUZZ_SEED_SIZE_MAX = 256
};

typedef struct {
    const char *name;
    void (*run)(fuzz_input *input);
    /* Writes the input with this number. NULL where random choices make good seeds. */
    void (*write_seed)(hfl_writer *out, size_t number);
} fuzz_target;

extern const fuzz_target fuzz_blocks, fuzz_codes, fuzz_copies, fuzz_fields, fuzz_frames, fuzz_payloads,
    fuzz_ranges, fuzz_round_trips, fuzz_salvage, fuzz_streams, fuzz_tables;

/* NULL for an unknown name. */
const fuzz_target *fuzz_find_target(const char *name);

void fuzz_run(const fuzz_target *target, const uint8_t *bytes, size_t size);

/* Returns the size of the seed. */
size_t fuzz_make_seed(uint8_t seed[FUZZ_SEED_SIZE_MAX], const fuzz_target *target, size_t number);

#endif
