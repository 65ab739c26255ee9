/* Zeros after the last frame, with which tapes and some programs fill up their last block. */
#ifndef HFL_FRAME_PADDING_H
#define HFL_FRAME_PADDING_H

#include "frame/io.h"

/* Whether an input of this size can have been padded. */
static inline bool hfl_is_padded_size(uint64_t size) {
    return size % 512 == 0;
}

size_t hfl_leading_zeros(hfl_span span);

/* Reads an input to its end from `start`, where the bytes of `head` were already read, and gives their
 * number. HFL_ERROR_TRAILING_DATA unless they are padding. */
hfl_status hfl_padding_read(const hfl_input *input, uint64_t start, hfl_span head, uint64_t *size);

/* Finds where the zeros at the end of an input of `size` bytes begin. It needs random access. */
hfl_status hfl_find_final_zeros(const hfl_input *input, uint64_t size, uint64_t *start);

#endif
