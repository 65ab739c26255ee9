#include "fuzz/fuzz.h"

#include <stdio.h>
#include <stdlib.h>

void fuzz_fail(const char *file, int line, const char *condition) {
    (void)fprintf(stderr, "%s:%d: does not hold: %s\n", file, line, condition);
    abort();
}

size_t choose_below(fuzz_input *input, uint64_t bound) {
    uint64_t value = 0;
    for (unsigned shift = 0; (bound - 1) >> shift != 0; shift += 8) {
        value |= (uint64_t)hfl_read_byte(input) << shift;
    }
    return (size_t)(value % bound);
}

size_t choose_size(fuzz_input *input, unsigned bits) {
    const size_t octave = (size_t)1 << choose_below(input, bits);
    /* Always two bytes, so that a change of octave leaves the later choices where they are. */
    const size_t fraction = choose_below(input, 1 << 16);
    return octave - 1 + (size_t)((uint64_t)octave * fraction >> 16);
}

bool choose_one_in(fuzz_input *input, unsigned times) {
    return choose_below(input, times) == times - 1;
}

hfl_reader choose_bytes(fuzz_input *input, size_t most) {
    const size_t size = hfl_min(most, hfl_reader_left(input));
    return hfl_reader_over(hfl_read_bytes(input, size), size);
}

corpus_random choose_random(fuzz_input *input) {
    return (corpus_random){choose_below(input, 1 << 16)};
}

const fuzz_target *fuzz_find_target(const char *name) {
    static const fuzz_target *const targets[] = {
        &fuzz_blocks, &fuzz_codes,       &fuzz_copies,  &fuzz_fields,  &fuzz_frames, &fuzz_payloads,
        &fuzz_ranges, &fuzz_round_trips, &fuzz_salvage, &fuzz_streams, &fuzz_tables};
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        if (strcmp(targets[i]->name, name) == 0) {
            return targets[i];
        }
    }
    return NULL;
}

void fuzz_run(const fuzz_target *target, const uint8_t *bytes, size_t size) {
    fuzz_input input = hfl_reader_over(bytes, size);
    target->run(&input);
}

size_t fuzz_make_seed(uint8_t seed[FUZZ_SEED_SIZE_MAX], const fuzz_target *target, size_t number) {
    hfl_writer out = hfl_writer_over(seed, FUZZ_SEED_SIZE_MAX);
    if (target->write_seed != NULL) {
        target->write_seed(&out, number);
    } else {
        corpus_random random = {number};
        for (size_t left = 32 + corpus_random_below(&random, 128); left > 0; left--) {
            hfl_write_byte(&out, (uint8_t)corpus_random_next(&random));
        }
    }
    REQUIRE(!out.failed);
    return (size_t)(out.at - seed);
}
