/* The last part of a plan, which can be made only once a filter has produced a stream. */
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

#endif
