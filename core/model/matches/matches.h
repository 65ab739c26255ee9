/* A chunk as literals and matches (LZ77), stored as byte streams that the block layer codes. */
#ifndef HFL_MODEL_MATCHES_MATCHES_H
#define HFL_MODEL_MATCHES_MATCHES_H

#include "block/block.h"

enum {
    HFL_MATCH_LEVEL_MIN = 2
};

/* Sequences are stored in groups, each with its own streams. These caps of the format bound the decoder's
 * scratch, whatever the size of the chunk. */
enum {
    HFL_GROUP_STREAM_MAX = 32 * 1024,
    HFL_GROUP_LITERALS_MAX = 128 * 1024
};

typedef struct hfl_matches_encoder hfl_matches_encoder;
typedef struct hfl_matches_decoder hfl_matches_decoder;

/* Here and below, `level` is HFL_MATCH_LEVEL_MIN to HFL_LEVEL_MAX. */
size_t hfl_matches_chunk_size(int level);

/* Both return NULL while the arena is measuring. `blocks` must outlive the result. */
hfl_matches_encoder *hfl_matches_encoder_in(hfl_arena *arena, const hfl_block_encoder *blocks, int level);
hfl_matches_decoder *hfl_matches_decoder_in(hfl_arena *arena, const hfl_block_decoder *blocks);

/* `size` is 1 to hfl_matches_chunk_size. */
void hfl_matches_encode(hfl_matches_encoder *encoder, hfl_sections_writer *out, const uint8_t *content,
                        size_t size);

/* Writes exactly `size` bytes, or fails with HFL_ERROR_CORRUPT or HFL_ERROR_NEWER_VERSION. */
hfl_status hfl_matches_decode(hfl_matches_decoder *decoder, hfl_sections_reader *in, uint8_t *content,
                              size_t size);

#endif
