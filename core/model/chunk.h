/* The model layer as the frame sees it: the content of one chunk to a payload, and back. */
#ifndef HFL_MODEL_CHUNK_H
#define HFL_MODEL_CHUNK_H

#include "model/methods.h"
#include "model/plan/levels.h"
#include "model/read.h"

typedef struct {
    int level; /* HFL_LEVEL_MIN to HFL_LEVEL_MAX */
    hfl_filter_choice filter;
} hfl_chunk_settings;

/* A payload is its bulk followed by its fields. */
typedef struct {
    size_t bulk_size;
    size_t fields_size;
    /* Another bulk could give the same content (matches can copy from either of two places), so the
     * checksum of the fields has to cover the bulk too. */
    bool bulk_needs_check;
} hfl_payload_layout;

typedef struct hfl_chunk_encoder hfl_chunk_encoder;
typedef struct hfl_chunk_decoder hfl_chunk_decoder;

/* Both return NULL while the arena is measuring. `blocks` must outlive the result. */
hfl_chunk_encoder *hfl_chunk_encoder_in(hfl_arena *arena, const hfl_block_encoder *blocks,
                                        const hfl_chunk_settings *settings);
hfl_chunk_decoder *hfl_chunk_decoder_in(hfl_arena *arena, const hfl_block_decoder *blocks);

/* Without a workspace, a chunk that needs one fails with HFL_ERROR_MEMORY. */
void hfl_chunk_decoder_lend(hfl_chunk_decoder *decoder, hfl_workspace workspace);

/* Codes 1 to hfl_chunk_size_of_level bytes. The payload depends on them and on the settings alone.
 * Returns false if it is longer than `capacity`. All of `payload` may be overwritten. */
bool hfl_chunk_encode(hfl_chunk_encoder *encoder, uint8_t *payload, size_t capacity,
                      hfl_payload_layout *layout, const uint8_t *content, size_t content_size);

/* Writes exactly `content_size` bytes from an untrusted payload, or fails with HFL_ERROR_CORRUPT or
 * HFL_ERROR_NEWER_VERSION. `observer` may be NULL. */
hfl_status hfl_chunk_decode(hfl_chunk_decoder *decoder, uint8_t *content, size_t content_size,
                            const uint8_t *payload, const hfl_payload_layout *layout,
                            const hfl_model_observer *observer);

#endif
