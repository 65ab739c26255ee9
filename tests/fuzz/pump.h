/* Drives hfl_encode_stream or hfl_decode_stream with buffers of changing sizes. */
#ifndef TESTS_FUZZ_PUMP_H
#define TESTS_FUZZ_PUMP_H

#include "fuzz/transfers.h"

typedef struct {
    corpus_random random;
    size_t src_size_max;
    size_t dst_size_max;
} buffer_sizes;

/* Large enough that about `size` bytes do not take very many calls. */
buffer_sizes choose_buffer_sizes(fuzz_input *input, size_t size);

/* Each passes all of `src` through, or stops at a failure. */
outcome pump_encoder(hfl_encoder *encoder, const uint8_t *src, size_t src_size, buffer_sizes sizes);
outcome pump_decoder(hfl_decoder *decoder, const uint8_t *src, size_t src_size, buffer_sizes sizes);

#endif
