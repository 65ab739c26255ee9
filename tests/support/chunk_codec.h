/* The model layer's encoder and decoder on their own, below the checksums. */
#ifndef TESTS_SUPPORT_CHUNK_CODEC_H
#define TESTS_SUPPORT_CHUNK_CODEC_H

#include "model/chunk.h"
#include "support/guarded.h"

typedef struct {
    hfl_block_encoder block_encoder;
    hfl_block_decoder block_decoder;
    hfl_chunk_encoder *encoder;
    hfl_chunk_decoder *decoder;
} chunk_codec;

static inline void *reserve_guarded(void *opaque, size_t size) {
    const guarded_region *region = opaque;
    const size_t aligned_size = hfl_round_up(size, HFL_ALIGNMENT);
    return aligned_size <= region->size ? guarded_place(*region, aligned_size, GUARD_AFTER) : NULL;
}

/* A workspace for sorted streams that ends at a guard page. */
static inline hfl_workspace guarded_workspace(guarded_region *region) {
    return (hfl_workspace){reserve_guarded, region};
}

/* Both return the size of the aligned `memory` that they take, and only measure if it is NULL. */
static inline size_t chunk_decoder_in(chunk_codec *codec, uint8_t *memory, const hfl_kernels *kernels) {
    hfl_arena arena = {.base = memory};
    codec->block_decoder = hfl_block_decoder_in(&arena, kernels);
    codec->decoder = hfl_chunk_decoder_in(&arena, &codec->block_decoder);
    return arena.used;
}

static inline size_t chunk_codec_in(chunk_codec *codec, uint8_t *memory, const hfl_kernels *kernels,
                                    int level) {
    const hfl_chunk_settings settings = {level, {.automatic = true}};
    hfl_arena arena = {.base = memory, .used = chunk_decoder_in(codec, memory, kernels)};
    codec->block_encoder = hfl_block_encoder_in(&arena, kernels);
    codec->encoder = hfl_chunk_encoder_in(&arena, &codec->block_encoder, &settings);
    return arena.used;
}

#endif
