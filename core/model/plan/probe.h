/* The search for the filter that suits one short stretch of a chunk. It finds the shape of values: their
 * width, byte order, stride and decimal digits. The finer steps are chosen for whole segments, in tune.h. */
#ifndef HFL_MODEL_PLAN_PROBE_H
#define HFL_MODEL_PLAN_PROBE_H

#include "model/plan/gauge.h"

bool hfl_probe_is_text(const uint8_t *probe);

/* The cheapest guess that the search comes across; no filter for text and for noise. */
hfl_guess hfl_probe_search(hfl_gauge *gauge, const uint8_t *probe);

/* The length of the probe's records, among all up to HFL_STRIDE_MAX; 0 for text, and if none stands out. */
unsigned hfl_probe_record_size(const hfl_sampler *sampler, const uint8_t *probe);

#endif
