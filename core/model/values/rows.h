/* Finds the length of the rows of an image or a grid from its values. */
#ifndef HFL_MODEL_VALUES_ROWS_H
#define HFL_MODEL_VALUES_ROWS_H

#include "model/values/sample.h"

enum {
    HFL_ROW_SEARCHES_MAX = 4
};

/* The likeliest row, in records; 0 if there is nothing to go by. Each `search` looks at other places. It is
 * only a guess: data without rows gets one too. */
unsigned hfl_find_row(const hfl_look *look, hfl_shape shape, unsigned search);

#endif
