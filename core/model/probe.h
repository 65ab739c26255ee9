/* The search for the filter that suits one short stretch of a chunk. */
#ifndef HFL_MODEL_PROBE_H
#define HFL_MODEL_PROBE_H

#include "model/sample.h"

/* A probe lies a multiple of HFL_PLANES_MAX bytes into its chunk, and reads this far around that place. */
enum {
    HFL_PROBE_SIZE = 2048,
    HFL_PROBE_BEFORE = HFL_STRIDE_MAX,
    HFL_PROBE_AFTER = HFL_PROBE_SIZE + HFL_PLANES_MAX
};

/* Pairs stands for either packing here: the choice between them is made on a whole segment. */
typedef struct {
    hfl_filter filter;
    unsigned phase; /* values start at this offset in the chunk, modulo their width */
} hfl_guess;

/* About the bits that the probe would take, plus a charge for the time that the filter takes. */
size_t hfl_probe_cost(hfl_sampler *sampler, const uint8_t *probe, hfl_guess guess);

/* The entropy of each plane of a probe under one guess. While it stays alike, so does the data. */
typedef struct {
    size_t bits[HFL_PLANES_MAX];
} hfl_profile;

hfl_profile hfl_probe_profile(hfl_sampler *sampler, const uint8_t *probe, hfl_guess guess);
bool hfl_profiles_alike(const hfl_profile *a, const hfl_profile *b);

/* The cheapest guess that the search comes across; no filter for text and for noise. */
hfl_guess hfl_probe_search(hfl_sampler *sampler, const uint8_t *probe);

#endif
