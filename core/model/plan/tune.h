/* Settles the filter of one segment, by estimates from a sample that is spread over it. */
#ifndef HFL_MODEL_PLAN_TUNE_H
#define HFL_MODEL_PLAN_TUNE_H

#include "model/plan/plan.h"
#include "model/plan/probe.h"

/* What the segments before have shown. It starts as zeros. */
typedef struct {
    hfl_guess guess; /* the latest that had values */
    size_t rate;     /* what it made of 1024 bytes, when it was last searched for */
} hfl_precedent;

/* Both fill in a segment whose start and end are set. The first starts from `guess`, and may end with no
 * filter. `alone` says that the segment's region is all of its chunk. */
void hfl_tune_segment(hfl_planner *planner, hfl_segment *segment, const uint8_t *content,
                      const hfl_guess *guess, hfl_precedent *precedent, bool alone);
void hfl_force_segment(hfl_planner *planner, hfl_segment *segment, const uint8_t *content);

/* The values of a segment that has them. */
hfl_planes_layout hfl_segment_layout(const hfl_segment *segment);

#endif
