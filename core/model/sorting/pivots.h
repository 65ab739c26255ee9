/* Sorts the suffixes of a text whose symbols seldom repeat, which is faster done directly than by induction.
 */
#ifndef HFL_MODEL_SORTING_PIVOTS_H
#define HFL_MODEL_SORTING_PIVOTS_H

#include <stdbool.h>

#include "base/bytes.h"

/* On entry `ranks` has the first slot of each position's bucket, and `bucket_bits` a bit at each such slot
 * and at `size`. The last position is alone in its bucket. Both are overwritten. Fills `slots` with the
 * sorted positions, or gives up and returns false rather than make more than `budget` comparisons. */
bool hfl_sort_by_pivots(uint32_t *slots, uint32_t *ranks, uint64_t *bucket_bits, size_t size, size_t budget);

#endif
