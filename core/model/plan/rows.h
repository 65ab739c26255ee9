/* Finds the length of the rows of an image or a grid from its values. */
#ifndef HFL_MODEL_PLAN_ROWS_H
#define HFL_MODEL_PLAN_ROWS_H

#include "model/plan/sample.h"

enum {
    HFL_ROW_SEARCHES_MAX = 4
};

/* The likeliest row, in records; 0 if there is nothing to go by. Each `search` looks at other places. It is
 * only a guess: data without rows gets one too. */
size_t hfl_find_row(hfl_sampler *sampler, const hfl_filter *shape, const uint8_t *src, size_t size,
                    unsigned search);

#endif
