/* Zeros after the last frame, with which tapes and some programs fill up their last block. */
#ifndef HFL_FRAME_PADDING_H
#define HFL_FRAME_PADDING_H

#include "frame/io.h"

/* No block is larger, so padding is shorter. */
#define HFL_PADDED_BLOCK_MAX ((size_t)1 << 20)

/* Whether the `zeros` that end an input of `size` bytes are fewer than a block size that divides it. More
 * zeros than that stand where something else was. */
bool hfl_is_padding(uint64_t zeros, uint64_t size);

size_t hfl_leading_zeros(hfl_span span);

/* Reads an input to its end from `start`, where the bytes of `head` were already read, and gives their
 * number. HFL_ERROR_TRAILING_DATA unless they are padding. */
hfl_status hfl_padding_read(const hfl_input *input, uint64_t start, hfl_span head, uint64_t *size);

/* Finds where the zeros at the end of an input of `size` bytes begin, or a place among them if they are far
 * too many for padding. It needs random access. */
hfl_status hfl_find_final_zeros(const hfl_input *input, uint64_t size, uint64_t *start);

#endif
