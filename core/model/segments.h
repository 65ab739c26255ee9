/* A chunk as a row of segments, each under the filter that suits it. */
#ifndef HFL_MODEL_SEGMENTS_H
#define HFL_MODEL_SEGMENTS_H

#include "block/block.h"
#include "model/filter.h"

typedef struct {
    bool automatic;
    hfl_filter forced; /* if not automatic */
} hfl_filter_choice;

/* Reads the `filter` option; NULL means "auto". Fails with HFL_ERROR_FILTER_UNKNOWN. */
hfl_status hfl_filter_choice_parse(hfl_filter_choice *choice, const char *name);

/* Told of each part of a chunk as it is decoded, in order. `model` is a name such as "none" or "pairs". */
typedef struct {
    void (*part)(void *opaque, const char *model, size_t content_size, size_t coded_size);
    void *opaque;
} hfl_model_observer;

typedef struct hfl_segments_encoder hfl_segments_encoder;
typedef struct hfl_segments_decoder hfl_segments_decoder;

/* Both return NULL while the arena is measuring. `blocks` must outlive the result. */
hfl_segments_encoder *hfl_segments_encoder_in(hfl_arena *arena, const hfl_block_encoder *blocks);
hfl_segments_decoder *hfl_segments_decoder_in(hfl_arena *arena, const hfl_block_decoder *blocks);

/* As with hfl_stream_encode, the room in `out` decides only whether the result fits. */
void hfl_segments_encode(hfl_segments_encoder *encoder, hfl_sections_writer *out, const uint8_t *content,
                         size_t size, const hfl_filter_choice *choice);

/* `observer` may be NULL. */
hfl_status hfl_segments_decode(hfl_segments_decoder *decoder, hfl_sections_reader *in, uint8_t *content,
                               size_t size, const hfl_model_observer *observer);

#endif
