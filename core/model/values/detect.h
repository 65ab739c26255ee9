/* Finds the shape of values in one short window: their width, phase, byte order, stride and decimal digits.
 * The finer steps are chosen on a whole segment, in tune.h. */
#ifndef HFL_MODEL_VALUES_DETECT_H
#define HFL_MODEL_VALUES_DETECT_H

#include "model/plan/look.h"

/* In the middle of the stream; of width 0 for text, for noise and where there is too little to go by. */
hfl_shape hfl_detect_shape(const hfl_look *look);

/* The length of the records there, among all up to HFL_STRIDE_MAX; 0 if none stands out. */
unsigned hfl_detect_record_size(const hfl_look *look);

/* The cost by which the search compares shapes. It adds a charge for the signs of a wrong guess. */
hfl_cost hfl_window_cost(const hfl_look *look, const hfl_shape *shape);

#endif
