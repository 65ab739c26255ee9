/* Measures a probe, which is one short stretch of a chunk, under a guess at its filter. */
#ifndef HFL_MODEL_PLAN_GAUGE_H
#define HFL_MODEL_PLAN_GAUGE_H

#include "model/plan/sample.h"

/* A probe lies a multiple of every width into its chunk, and reads this far around that place. */
enum {
    HFL_PROBE_GRID = 24,
    HFL_PROBE_SIZE = 2048,
    HFL_PROBE_BEFORE = 6 * HFL_PROBE_GRID,
    HFL_PROBE_AFTER = HFL_PROBE_SIZE + HFL_WIDTH_MAX,
    HFL_PROFILE_LAGS = 5,
    HFL_READINGS = 12
};

/* Pairs stands for either packing here: the choice between them is made on a whole segment. */
typedef struct {
    hfl_filter filter;
    size_t phase; /* an offset in the chunk at which a value would start; under colours, a record */
} hfl_guess;

static inline bool hfl_guesses_equal(const hfl_guess *a, const hfl_guess *b) {
    return hfl_filters_equal(&a->filter, &b->filter) && a->phase == b->phase;
}

/* Of one guess of values, or of all the other guesses at once. */
typedef struct {
    const uint8_t *probe;
    hfl_guess guess;
    uint32_t bits[HFL_WIDTH_MAX]; /* the entropy of each plane */
    uint32_t plain_cost;
    uint32_t packed_cost;
    uint32_t cost;   /* as values, or else as a sequence */
    bool signs_vary; /* if the values are rotated */
} hfl_reading;

/* The planner asks the same things again and again, so the latest readings are kept. It starts with none, for
 * each chunk. */
typedef struct {
    hfl_sampler *sampler;
    size_t count; /* of all readings so far */
    hfl_reading readings[HFL_READINGS];
} hfl_gauge;

/* The result lasts until the next reading. */
const hfl_reading *hfl_read_probe(hfl_gauge *gauge, const uint8_t *probe, const hfl_guess *guess);

/* Leaves the planes of a guess of values in the sampler, and returns their entropy. */
size_t hfl_sample_probe(hfl_sampler *sampler, const uint8_t *probe, const hfl_guess *guess);

size_t hfl_charge_for_planes(size_t bits, unsigned width);

/* About the bits that the probe would take, plus a charge for the time that the filter takes. */
size_t hfl_probe_cost(hfl_gauge *gauge, const uint8_t *probe, const hfl_guess *guess);

/* The entropy of each plane of a probe under one guess, and its roughness at a few distances. While that
 * stays alike, so does the data. */
typedef struct {
    size_t bits[HFL_WIDTH_MAX + HFL_PROFILE_LAGS];
} hfl_profile;

hfl_profile hfl_probe_profile(hfl_gauge *gauge, const uint8_t *probe, const hfl_guess *guess);
size_t hfl_profile_distance(const hfl_profile *a, const hfl_profile *b);

#endif
