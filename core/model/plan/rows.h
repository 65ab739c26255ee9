/* Finds the length of the rows of an image or a grid from its values. */
#ifndef HFL_MODEL_PLAN_ROWS_H
#define HFL_MODEL_PLAN_ROWS_H

#include "model/plan/sample.h"

/* The likeliest row, in records and up to `row_max`, as seen from a place in part `index` of `parts` of the
 * values; 0 if that part gives nothing to go by. It is only a guess: data without rows gets one too. */
size_t hfl_find_row(hfl_sampler *sampler, const hfl_filter *shape, const uint8_t *src, size_t size,
                    size_t row_max, size_t index, size_t parts);

#endif
