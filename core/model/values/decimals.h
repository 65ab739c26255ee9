/* Recognizes floats that were made from numbers with a few decimal digits. */
#ifndef HFL_MODEL_VALUES_DECIMALS_H
#define HFL_MODEL_VALUES_DECIMALS_H

#include "model/values/sample.h"

/* The shape under which most of `size` bytes, at least 512, are such floats; of width 0 if there is none. Its
 * phase counts from `bytes`. */
hfl_shape hfl_detect_decimals(const hfl_filter_kernels *kernels, const uint8_t *bytes, size_t size);

#endif
