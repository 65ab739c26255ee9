/* The tokens of the runs as streams, one for each context, so that each gets a Huffman code of its own. */
#ifndef HFL_MODEL_SORTING_TOKENS_H
#define HFL_MODEL_SORTING_TOKENS_H

#include "block/block.h"

/* The number of tokens is not written. `scratch` has room for twice as many bytes. */
void hfl_write_run_tokens(const hfl_block_encoder *blocks, hfl_sections_writer *out, const uint8_t *tokens,
                          size_t count, uint8_t *scratch);

/* The same for `scratch`. On success every token is below HFL_RUN_TOKENS. */
hfl_status hfl_read_run_tokens(const hfl_block_decoder *blocks, hfl_sections_reader *in, uint8_t *tokens,
                               size_t count, uint8_t *scratch);

static inline uint8_t hfl_largest_byte(const uint8_t *bytes, size_t size) {
    uint8_t largest = 0;
    for (size_t i = 0; i < size; i++) {
        largest = bytes[i] > largest ? bytes[i] : largest;
    }
    return largest;
}

#endif
