/* Measures how much of a stream repeats earlier bytes from far back, which no sample can show. */
#ifndef HFL_MODEL_PLAN_REPEATS_H
#define HFL_MODEL_PLAN_REPEATS_H

#include "model/plan/choose.h"

/* What matches would save, as numbers of the stream's average bytes. */
typedef struct {
    size_t copied;   /* by long repeats from further back than a sample reaches */
    size_t repeated; /* by all repeats, at a guess that is more often too high than too low */
} hfl_repeats;

/* Given the `count` parts of the stream, only repeats of an earlier part count. */
hfl_repeats hfl_find_repeats(const hfl_look *look, const hfl_span *parts, size_t count);

#endif
