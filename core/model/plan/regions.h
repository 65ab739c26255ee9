/* Divides a chunk into regions of one kind of data each, by probing it here and there. */
#ifndef HFL_MODEL_PLAN_REGIONS_H
#define HFL_MODEL_PLAN_REGIONS_H

#include "model/plan/choose.h"

typedef struct {
    size_t start;
    size_t end;
    hfl_form guess;
    hfl_shape runner_up; /* the latest shape that was better somewhere, but not by enough to start a region */
} hfl_region;

enum {
    HFL_MEASURES = 6
};

/* Starts as zeros but for its first three members. */
typedef struct {
    hfl_planner *planner;
    const uint8_t *content;
    size_t size;
    hfl_region open; /* its end is not known yet */
    size_t probed;   /* the place of the latest probe that belongs to it */
    size_t interval; /* from there to the next */
    /* The range of the measures at which searches have confirmed its guess. Within that there is none for a
     * while. */
    size_t least[HFL_MEASURES];
    size_t most[HFL_MEASURES];
    unsigned patience;
} hfl_prober;

/* Regions are not empty and follow each other; the last ends at the size of the chunk. */
hfl_region hfl_next_region(hfl_prober *prober);

#endif
