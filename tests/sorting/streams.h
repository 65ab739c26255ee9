/* Texts that are hard to sort, and the sorting coder on its own, with guard pages after all that it uses. */
#ifndef TESTS_SORTING_STREAMS_H
#define TESTS_SORTING_STREAMS_H

#include "model/sorting/sorting.h"
#include "support/guarded.h"
#include "support/unit.h"

typedef enum {
    TEXT_RUN,
    TEXT_PERIOD,
    TEXT_FIBONACCI,
    TEXT_THUE_MORSE,
    TEXT_LONG_RUNS,
    TEXT_TWO_LETTERS,
    TEXT_NOISE,
    /* Every other suffix is LMS and nearly all of their substrings differ, which takes the most scratch. */
    TEXT_ZIGZAG,
    /* Few substrings repeat, so pivots look cheap, but those of the period take quadratic time. */
    TEXT_PERIOD_IN_NOISE,
    /* Most substrings are copies, and some differ only in their length or in bytes of 255. */
    TEXT_FEW_WORDS,
    TEXT_KINDS
} text_kind;

void fill_text(uint8_t *text, size_t size, text_kind kind);

/* `size` bytes that end at a guard page. They last until the next call with the same `region`, which starts
 * as zeros. */
uint8_t *fenced(guarded_region *region, size_t size);

const hfl_kernels *kernels_named(const char *name);

/* Both sections in one buffer, the bulk first. It lasts until the next stream is encoded. */
typedef struct {
    uint8_t *bytes;
    size_t bulk_size;
    size_t size;
} sorted_stream;

/* With an encoder that is laid out for just `size` bytes. */
sorted_stream encode_sorted(const hfl_kernels *kernels, const uint8_t *src, size_t size);

/* Input that is left over is corrupt. `*content` lasts until the next stream is decoded. */
hfl_status decode_sorted(const hfl_kernels *kernels, sorted_stream stream, size_t size,
                         const uint8_t **content);

/* What the decoder last asked of its workspace. */
extern size_t last_reserved;

#endif
