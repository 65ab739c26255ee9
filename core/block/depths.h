/* The codewords of a block by depth: its stages, each a row of tiles. */
#ifndef HFL_BLOCK_DEPTHS_H
#define HFL_BLOCK_DEPTHS_H

#include "block/block.h"
#include "block/stages.h"

enum {
    HFL_DEPTHS_BYTES_MAX = HFL_STAGES_MAX * (1 + 2 * HFL_VARINT_BYTES_MAX),
    /* What a kernel may touch for one tile. */
    HFL_DEPTHS_REACH = HFL_DEPTH_TILE + HFL_DEPTH_MARGIN,
    HFL_DEPTHS_ENCODER_BYTES = HFL_DEPTH_WORK_BYTES + HFL_DEPTHS_REACH,
    HFL_DEPTHS_DECODER_BYTES = HFL_DEPTH_WORK_BYTES + 4 * HFL_DEPTHS_REACH
};

/* `out` says if the stages do not fit. The spill of the encoder must hold `size` bytes. */
void hfl_write_depths(const hfl_block_encoder *encoder, hfl_sections_writer *out, const hfl_sorted_code *code,
                      const hfl_staging *staging, const uint8_t *src, size_t size);

/* Writes exactly `size` bytes, or fails. */
bool hfl_read_depths(const hfl_block_decoder *decoder, hfl_sections_reader *in,
                     const uint8_t lengths[HFL_SYMBOLS], uint8_t *dst, size_t size);

#endif
