/* Settles the filter of one segment: values, a sequence, a packing or none. */
#ifndef HFL_MODEL_PLAN_SEGMENTS_H
#define HFL_MODEL_PLAN_SEGMENTS_H

#include "model/plan/tune.h"

/* Both fill in a segment whose start and end are set. `alone` says that its stretch is all of the chunk. */
void hfl_plan_segment(hfl_planner *planner, hfl_segment *segment, const uint8_t *content,
                      const hfl_stretch *stretch, hfl_precedent *precedent, bool alone);
void hfl_force_segment(hfl_planner *planner, hfl_segment *segment, const uint8_t *content);

#endif
