/* A chunk as literals and matches (LZ77), stored as byte streams that the block layer codes. */
#ifndef HFL_MODEL_MATCHES_MATCHES_H
#define HFL_MODEL_MATCHES_MATCHES_H

#include "block/block.h"

enum {
    HFL_MATCH_LEVEL_MIN = 2,
    HFL_MATCH_LEVEL_MAX = 9,
    /* The most content that one call takes, at any level. */
    HFL_MATCHES_SIZE_MAX = 8 << 20
};

/* Sequences are stored in groups, each with its own streams. These caps of the format bound the decoder's
 * scratch, whatever the size of the chunk. */
enum {
    HFL_GROUP_STREAM_MAX = 32 * 1024,
    HFL_GROUP_LITERALS_MAX = 128 * 1024
};

/* The content bounds a valid group too. A sequence makes at least two bytes, and puts more than one byte into
 * a stream only if it makes hundreds. */
static inline size_t hfl_group_stream_max(size_t content_size) {
    return hfl_min(HFL_GROUP_STREAM_MAX, content_size / HFL_MATCH_LENGTH_MIN);
}

static inline size_t hfl_group_literals_max(size_t content_size) {
    return hfl_min(HFL_GROUP_LITERALS_MAX, content_size);
}

typedef struct hfl_matches_encoder hfl_matches_encoder;
typedef struct hfl_matches_decoder hfl_matches_decoder;

/* Here and below, `level` is at least HFL_MATCH_LEVEL_MIN, and any above HFL_MATCH_LEVEL_MAX stands for that.
 */
size_t hfl_matches_chunk_size(int level);

/* Both return NULL while the arena is measuring. `blocks` must outlive the result. */
hfl_matches_encoder *hfl_matches_encoder_in(hfl_arena *arena, const hfl_block_encoder *blocks, int level);
hfl_matches_decoder *hfl_matches_decoder_in(hfl_arena *arena, const hfl_block_decoder *blocks);

/* `level` is any up to the encoder's own. `size` is 1 to HFL_MATCHES_SIZE_MAX, and within the arena's
 * content_max. What is written depends on the content and `level` alone. */
void hfl_matches_encode(hfl_matches_encoder *encoder, hfl_sections_writer *out, const uint8_t *content,
                        size_t size, int level);

/* Writes exactly `size` bytes, or fails with HFL_ERROR_CORRUPT or HFL_ERROR_NEWER_VERSION. */
hfl_status hfl_matches_decode(hfl_matches_decoder *decoder, hfl_sections_reader *in, uint8_t *content,
                              size_t size);

#endif
