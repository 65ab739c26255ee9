/* The search for the best filter of values for one segment, by estimates from a sample that is spread over
 * it. */
#ifndef HFL_MODEL_PLAN_TUNE_H
#define HFL_MODEL_PLAN_TUNE_H

#include "model/plan/boundaries.h"
#include "model/plan/plan.h"

enum {
    HFL_SHORT_SEGMENT_SIZE = 64 * 1024
};

typedef struct {
    hfl_guess guess;
    size_t head;
    hfl_stored_mask stored;
    unsigned lively_streams;
    size_t size; /* SIZE_MAX if the guess cannot be used */
} hfl_estimate;

typedef struct {
    hfl_planner *planner;
    const uint8_t *bytes;
    size_t start;
    size_t size;
    hfl_estimate best;
    /* The smallest of other filters, in rising order, if the level tries rival forms. */
    hfl_estimate others[HFL_RIVAL_FORMS + 1];
    size_t other_count;
} hfl_tuner;

/* What the segments before have shown. It starts as zeros. */
typedef struct {
    hfl_guess origin;  /* the guess for a stretch */
    hfl_guess guess;   /* what the latest search made of that, if it had values */
    size_t rate;       /* and what this made of 1024 bytes */
    unsigned searches; /* how many there have been from that origin */
    unsigned credit;   /* how many segments may follow without another */
} hfl_precedent;

static inline hfl_tuner hfl_tuner_over(hfl_planner *planner, const uint8_t *content, size_t start,
                                       size_t end) {
    return (hfl_tuner){planner, content + start, start, end - start, .best = {.size = SIZE_MAX}};
}

/* Both leave `best` without a filter if they find none. The first starts from the guesses for the segment's
 * stretch. Where those have no values, it has to beat `size_as_bytes`. */
void hfl_tune_values(hfl_tuner *self, const hfl_stretch *stretch, hfl_precedent *precedent,
                     size_t size_as_bytes);
/* A name says what the values are, but not where they start. */
void hfl_tune_phase(hfl_tuner *self, const hfl_filter *filter);

#endif
