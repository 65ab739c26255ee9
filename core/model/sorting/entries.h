/* Entry points: the rows of the suffixes at every multiple of a stride, from which a decoder can follow many
 * chains at once. Row 0 is the empty suffix, so the others have rows 1 to the size. */
#ifndef HFL_MODEL_SORTING_ENTRIES_H
#define HFL_MODEL_SORTING_ENTRIES_H

#include "base/cursor.h"
#include "kernels/sorting.h"

/* Sets all but the rows, for as many chains as a stream of this size could use. */
void hfl_plan_entries(hfl_chains *entries, size_t size);

/* Leaves out those that a stream of only `runs` runs does not pay for. */
void hfl_write_entries(hfl_writer *out, const hfl_chains *entries, size_t runs);

/* False if the stride or a row is out of range. */
bool hfl_read_entries(hfl_reader *in, hfl_chains *entries, size_t size);

#endif
