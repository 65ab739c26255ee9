/* Block sorting: a byte stream as the runs of its Burrows-Wheeler transform. */
#ifndef HFL_MODEL_SORTING_SORTING_H
#define HFL_MODEL_SORTING_SORTING_H

#include "block/block.h"

enum {
    HFL_SORTING_SIZE_MAX = 8 << 20
};

typedef struct hfl_sorting_encoder hfl_sorting_encoder;

/* Takes a little over 6 bytes for each byte of the longest stream. NULL while measuring. */
hfl_sorting_encoder *hfl_sorting_encoder_in(hfl_arena *arena, const hfl_block_encoder *blocks);

/* `size` is at least 1 and at most hfl_arena_fit(arena, HFL_SORTING_SIZE_MAX). It is not written. */
void hfl_sorting_encode(hfl_sorting_encoder *encoder, hfl_sections_writer *out, const uint8_t *src,
                        size_t size);

/* Writes exactly `size` bytes, 1 to HFL_SORTING_SIZE_MAX, or fails. It reserves up to 4.25 bytes for each of
 * them, and two huge pages more if that fills one. It fails with HFL_ERROR_MEMORY if it cannot. */
hfl_status hfl_sorting_decode(const hfl_block_decoder *blocks, hfl_workspace workspace,
                              hfl_sections_reader *in, uint8_t *dst, size_t size);

#endif
