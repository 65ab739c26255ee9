/* Divides a chunk into regions of one kind of data each, by probing it here and there. */
#ifndef HFL_MODEL_PLAN_REGIONS_H
#define HFL_MODEL_PLAN_REGIONS_H

#include "model/plan/look.h"

typedef struct {
    size_t start;
    hfl_form guess;
    hfl_shape runner_up; /* the latest that was better somewhere, but not by enough to start a region */
} hfl_region;

/* Returns their number, from 1 to `most`. */
size_t hfl_find_regions(hfl_planner *planner, const hfl_stream *chunk, hfl_region *regions, size_t most);

#endif
