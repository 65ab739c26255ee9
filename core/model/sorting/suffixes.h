/* Sorts the suffixes of a text in linear time. */
#ifndef HFL_MODEL_SORTING_SUFFIXES_H
#define HFL_MODEL_SORTING_SUFFIXES_H

#include "model/sorting/suffix_word.h"

/* A little over 2 bytes for each byte of text, of which most texts touch a fraction. */
size_t hfl_suffix_scratch_size(size_t size);

/* Fills `size` words, 1 to HFL_SUFFIX_POSITIONS. A suffix comes before the longer ones that start with it.
 * `scratch` is aligned to 8 bytes. */
void hfl_sort_suffixes(uint32_t *suffixes, const uint8_t *text, size_t size, void *scratch);

#endif
