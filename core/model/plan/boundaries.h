/* Divides a chunk into stretches of one kind of data each, by probing it here and there. */
#ifndef HFL_MODEL_PLAN_BOUNDARIES_H
#define HFL_MODEL_PLAN_BOUNDARIES_H

#include "model/plan/probe.h"

enum {
    HFL_RUNNERS_UP = 2
};

typedef struct {
    size_t start;
    size_t end;
    hfl_guess guess;
    /* The latest guesses of values that were better somewhere, but not by enough to start a stretch. */
    hfl_guess runners_up[HFL_RUNNERS_UP];
} hfl_stretch;

typedef struct {
    hfl_gauge gauge;
    const uint8_t *content;
    size_t size;
    hfl_stretch open; /* its end is not known yet */
    size_t probed; /* the place of the latest probe, which belongs to the open stretch; 0 before the first */
    size_t interval;     /* from there to the next */
    size_t suspect;      /* a place ahead where the data has changed, which no probe may jump; 0 if none */
    hfl_profile profile; /* of the latest search */
    unsigned patience;   /* how many more probes may go by their profile alone */
    bool settled;        /* false if the next probe has to search, whatever its profile */
} hfl_boundary_finder;

hfl_boundary_finder hfl_boundary_finder_over(hfl_sampler *sampler, const uint8_t *content, size_t size);

/* The stretches are not empty and follow each other; the last ends at the size of the chunk. */
hfl_stretch hfl_next_stretch(hfl_boundary_finder *finder);

#endif
