/* What a filter would make of some data, judged from a small sample in integer arithmetic. */
#ifndef HFL_MODEL_SAMPLE_H
#define HFL_MODEL_SAMPLE_H

#include "kernels/kernels.h"
#include "model/filter.h"

enum {
    HFL_SAMPLE_VALUES = 2048
};

typedef struct {
    const hfl_kernels *kernels;
    size_t count;                                              /* of the values in the latest sample */
    _Alignas(64) uint32_t counts[HFL_PLANES_MAX][HFL_SYMBOLS]; /* its histogram of each plane */
    uint8_t values[HFL_PLANES_MAX * HFL_SAMPLE_VALUES];
    uint8_t planes[HFL_PLANES_MAX][HFL_SAMPLE_VALUES];
} hfl_sampler;

/* Samples `count` values, at least one: all of them, or short strips spread over them. */
void hfl_sample(hfl_sampler *sampler, hfl_filter filter, const uint8_t *values, size_t count);

/* The entropy of the source that the counted bytes came from, in bits for all of them. */
size_t hfl_estimate_bits(const hfl_kernels *kernels, const uint32_t counts[HFL_SYMBOLS]);

/* The same for the first `width` planes of the latest sample together. */
size_t hfl_sample_bits(const hfl_sampler *sampler, unsigned width);

/* The entropy of the latest sample of plain bytes, with a code for each of `pieces` equal parts of it. */
size_t hfl_sample_bits_in_pieces(const hfl_sampler *sampler, size_t pieces);

typedef struct {
    uint8_t commonest[HFL_NIBBLES]; /* in falling order; bytes that did not occur fill it up */
    size_t total;
    size_t sparse_escapes; /* the bytes other than the commonest */
    size_t pair_escapes;   /* the bytes that pairs would have no nibble for */
} hfl_ranking;

hfl_ranking hfl_rank_bytes(const uint32_t counts[HFL_SYMBOLS]);

#endif
