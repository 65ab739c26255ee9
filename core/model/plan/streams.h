/* The plan for the streams of a filter, most of which can be made only once they have been produced. */
#ifndef HFL_MODEL_PLAN_STREAMS_H
#define HFL_MODEL_PLAN_STREAMS_H

#include "model/plan/plan.h"

typedef struct {
    hfl_filter_kind kind; /* none, pairs, sparse or matches */
    uint8_t map[HFL_NIBBLES];
    hfl_kinds rivals;
} hfl_stream_plan;

/* For a stream of a segment's filter. */
hfl_stream_plan hfl_plan_stream(hfl_planner *planner, bool may_repeat, const hfl_filter *filter,
                                const uint8_t *bytes, size_t size);

/* For the groups and the escapes of a stream that has now been packed `depth` times. */
void hfl_plan_packed(hfl_planner *planner, hfl_stream_plan parts[2], const hfl_packed *packed,
                     unsigned depth);

/* Where whole residuals repeat, planes would each tell the same story. So a segment of values may get one
 * mixed stream instead, or as a rival. */
void hfl_consider_mixing(hfl_planner *planner, hfl_segment *segment, const uint8_t *content);

#endif
