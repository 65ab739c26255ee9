/* What a filter would make of some data, judged from a small sample in integer arithmetic. */
#ifndef HFL_MODEL_PLAN_SAMPLE_H
#define HFL_MODEL_PLAN_SAMPLE_H

#include "kernels/kernels.h"
#include "model/filters/values.h"

enum {
    HFL_SAMPLE_BUFFER_SIZE = 64 * 1024
};

typedef struct {
    const hfl_kernels *kernels;
    bool thorough; /* whether size counts for more than the time that planning takes */
    hfl_tiles tiles;
    /* Each has room for HFL_SAMPLE_BUFFER_SIZE bytes or else for the whole content, widened. */
    uint8_t *bytes;
    uint8_t *streams;
    /* Of the latest sample: the bytes in each stream, the entropy of each, and the histograms of planes.
     */
    size_t count;
    uint32_t bits[HFL_STRIDE_MAX];
    _Alignas(64) uint32_t counts[HFL_WIDTH_MAX][HFL_SYMBOLS];
} hfl_sampler;

/* Fills in `sampler` unless the arena is measuring. */
void hfl_sampler_in(hfl_sampler *sampler, hfl_arena *arena, const hfl_kernels *kernels, bool thorough);

/* Both sample all of the data, which is not empty, or short strips spread over it. Plain bytes are only
 * counted: they stay in `bytes`, and their histogram is the first. */
void hfl_sample_bytes(hfl_sampler *sampler, const uint8_t *bytes, size_t size);
/* Returns the entropy of all the streams together. */
size_t hfl_sample_values(hfl_sampler *sampler, const hfl_values *values, const uint8_t *src);

/* Adds the histograms of the upper half of the planes to those of the lower. */
void hfl_fold_planes(hfl_sampler *sampler, unsigned planes);

/* The entropy of the source that the counted bytes came from, in bits for all of them. */
size_t hfl_estimate_bits(const hfl_kernels *kernels, const uint32_t counts[HFL_SYMBOLS]);

/* The same for some bytes, with a code for each of `pieces` equal parts of them. */
size_t hfl_bits_in_pieces(const hfl_kernels *kernels, const uint8_t *bytes, size_t size, size_t pieces);

/* Where part `index` of `parts` starts, if each is `length` long and lies in its own share of `size`. The
 * places follow no period of the data. */
size_t hfl_spread(size_t index, size_t parts, size_t length, size_t size);

static inline bool hfl_is_run(const uint8_t *bytes, size_t size) {
    return size == 0 || memcmp(bytes, bytes + 1, size - 1) == 0;
}

/* value * part / whole, without overflow for any sizes within a chunk. */
static inline size_t hfl_scale(size_t value, size_t part, size_t whole) {
    return (size_t)((uint64_t)value * part / whole);
}

#endif
