/* Sequence text, such as FASTA, as its letters in upper case, its line lengths and its runs of lower case. */
#ifndef HFL_MODEL_FILTERS_SEQUENCE_H
#define HFL_MODEL_FILTERS_SEQUENCE_H

#include "model/filters/filter.h"

typedef enum {
    HFL_SEQUENCE_LINES, /* pairs of varints: a length, and how many lines in a row have it */
    HFL_SEQUENCE_CASES, /* pairs of varints: how many letters keep their case, and how many then change it */
    HFL_SEQUENCE_LETTERS,
    HFL_SEQUENCE_PARTS
} hfl_sequence_part;

typedef struct {
    bool crlf; /* lines end with CR LF, not with LF */
    uint8_t *streams[HFL_SEQUENCE_PARTS];
    size_t sizes[HFL_SEQUENCE_PARTS];
} hfl_sequence;

/* The format's cap on a stream, for `size` bytes of text. */
static inline size_t hfl_sequence_stream_max(unsigned stream, size_t size) {
    return stream == HFL_SEQUENCE_LETTERS ? size : size / 4;
}

/* Gives each stream room for its cap, and returns the end of what they take of `scratch`. */
uint8_t *hfl_sequence_over(hfl_sequence *sequence, uint8_t *scratch, size_t size);

/* Takes any bytes. What does not fit the streams of lines and cases stays in the letters. */
void hfl_split_sequence(const hfl_filter_kernels *kernels, hfl_sequence *sequence, const uint8_t *src,
                        size_t size);

/* The streams are untrusted, and the letters get changed. False unless they make exactly `size` bytes. */
bool hfl_join_sequence(const hfl_filter_kernels *kernels, uint8_t *dst, size_t size,
                       const hfl_sequence *sequence);

#endif
