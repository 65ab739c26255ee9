/* The search for the filter that suits one short stretch of a chunk. It finds the shape of values: their
 * width, byte order, stride and decimal digits. The finer steps are chosen for whole segments, in tune.h. */
#ifndef HFL_MODEL_PLAN_PROBE_H
#define HFL_MODEL_PLAN_PROBE_H

#include "model/plan/sample.h"

/* A probe lies a multiple of every width into its chunk, and reads this far around that place. */
enum {
    HFL_PROBE_GRID = 24,
    HFL_PROBE_SIZE = 2048,
    HFL_PROBE_BEFORE = 6 * HFL_PROBE_GRID,
    HFL_PROBE_AFTER = HFL_PROBE_SIZE + HFL_WIDTH_MAX,
    HFL_PROFILE_LAGS = 5
};

/* Pairs stands for either packing here: the choice between them is made on a whole segment. */
typedef struct {
    hfl_filter filter;
    size_t phase; /* an offset in the chunk at which a value would start; under colours, a record */
} hfl_guess;

static inline bool hfl_guesses_equal(const hfl_guess *a, const hfl_guess *b) {
    return hfl_filters_equal(&a->filter, &b->filter) && a->phase == b->phase;
}

bool hfl_probe_is_text(const uint8_t *probe);

/* About the bits that the probe would take, plus a charge for the time that the filter takes. */
size_t hfl_probe_cost(hfl_sampler *sampler, const uint8_t *probe, const hfl_guess *guess);

/* The entropy of each plane of a probe under one guess, and its roughness at a few distances. While that
 * stays alike, so does the data. */
typedef struct {
    size_t bits[HFL_WIDTH_MAX + HFL_PROFILE_LAGS];
} hfl_profile;

hfl_profile hfl_probe_profile(hfl_sampler *sampler, const uint8_t *probe, const hfl_guess *guess);
size_t hfl_profile_distance(const hfl_profile *a, const hfl_profile *b);

/* The cheapest guess that the search comes across; no filter for text and for noise. */
hfl_guess hfl_probe_search(hfl_sampler *sampler, const uint8_t *probe);

/* The length of the probe's records, among all up to HFL_STRIDE_MAX; 0 for text, and if none stands out. */
unsigned hfl_probe_record_size(const hfl_sampler *sampler, const uint8_t *probe);

#endif
