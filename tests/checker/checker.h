/* The kernel checker runs one kernel set, the candidate, beside the reference on seeded inputs. */
#ifndef TESTS_CHECKER_CHECKER_H
#define TESTS_CHECKER_CHECKER_H

#include "corpus/random.h"
#include "kernels/kernels.h"
#include "support/guarded.h"

enum {
    CHECKER_REGIONS = 6,
    CHECKER_REGION_SIZE = 2 << 20
};

typedef struct {
    const hfl_kernels *reference;
    const hfl_kernels *candidate;
    corpus_random random;
    unsigned effort; /* scales the number of cases; 1 must be quick even under emulation, 4 is the default */
    size_t checks;
    size_t failures;
    guarded_region regions[CHECKER_REGIONS];
} checker;

/* Counts one comparison, and describes it if it did not hold. Returns `holds`. */
bool checker_expect(checker *check, bool holds, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* From 0 to bound - 1. */
size_t checker_below(checker *check, size_t bound);

/* From 1 to `max`, small as often as large, and often next to a multiple of a vector's size. */
size_t checker_size(checker *check, size_t max);

/* `size` bytes of one region, against the guard page before or after it, or at a random alignment. */
uint8_t *checker_buffer(checker *check, unsigned region, size_t size);

/* Fills `bytes` from a random alphabet with a random skew. */
void checker_fill(checker *check, uint8_t *bytes, size_t size);

/* Both steps in one. */
uint8_t *checker_filled(checker *check, unsigned region, size_t size);

/* A code for `src`: mostly the optimal one, at times one made for other data. Returns the bits that it takes.
 */
uint32_t checker_code(checker *check, hfl_byte_code *code, const uint8_t *src, size_t size);

/* One function a family of kernels. */
void check_hash(checker *check);
void check_histogram(checker *check);
void check_bitstream(checker *check);
void check_depths(checker *check);
void check_packing(checker *check);
void check_values(checker *check);
void check_decimals(checker *check);
void check_text(checker *check);
void check_fields(checker *check);
void check_divisor(checker *check);
void check_machine_code(checker *check);
void check_search(checker *check);
void check_match(checker *check);
void check_sorting(checker *check);
void check_chunk(checker *check);

/* Gives one kernel of `kernels` a small fault, to show that the checker finds it.
 * False if there is no such `fault`; CMakeLists.txt lists them. */
bool sabotage(hfl_kernels *kernels, const char *fault);

#endif
