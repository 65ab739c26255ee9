/* The search for the best shape of a segment, one step at a time, by estimates from samples. */
#ifndef HFL_MODEL_VALUES_TUNE_H
#define HFL_MODEL_VALUES_TUNE_H

#include "model/values/sample.h"

/* Starts from the stream's own shape and the look's precedent. */
void hfl_propose_values(hfl_look *look);

#endif
