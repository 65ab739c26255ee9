/* Settles the filter of one segment, by estimates from a sample that is spread over it. */
#ifndef HFL_MODEL_PLAN_TUNE_H
#define HFL_MODEL_PLAN_TUNE_H

#include "model/plan/boundaries.h"
#include "model/plan/plan.h"

/* What the segments before have shown. It starts as zeros. */
typedef struct {
    hfl_guess origin;  /* the guess for a stretch */
    hfl_guess guess;   /* what the latest search made of that, if it had values */
    size_t rate;       /* and what this made of 1024 bytes */
    unsigned searches; /* how many there have been from that origin */
    unsigned credit;   /* how many segments may follow without another */
} hfl_precedent;

/* Both fill in a segment whose start and end are set. The first starts from the guesses for its stretch, and
 * may end with no filter. `alone` says that the segment's region is all of its chunk. */
void hfl_tune_segment(hfl_planner *planner, hfl_segment *segment, const uint8_t *content,
                      const hfl_stretch *stretch, hfl_precedent *precedent, bool alone);
void hfl_force_segment(hfl_planner *planner, hfl_segment *segment, const uint8_t *content);

#endif
