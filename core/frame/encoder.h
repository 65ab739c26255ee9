/* The encoder context, and the one routine through which all its calls write chunks. */
#ifndef HFL_FRAME_ENCODER_H
#define HFL_FRAME_ENCODER_H

#include "frame/frame.h"
#include "frame/io.h"
#include "frame/settings.h"

/* One thread's tools, and the chunk that it is working on. */
typedef struct {
    _Alignas(HFL_ALIGNMENT) hfl_block_encoder blocks;
    hfl_chunk_encoder *model;
    uint8_t *input;  /* holds a chunk */
    uint8_t *output; /* holds hfl_encoded_size_max of a chunk */

    hfl_status status;
    uint64_t offset;
    bool fetched;
    hfl_span content;
    uint8_t *record_start;
    size_t body_room;
    hfl_record record;
} hfl_encode_worker;

/* A stream gathers a chunk in the input buffer of worker 0, and keeps output back in its output buffer. */
typedef struct {
    hfl_status failure;
    size_t gathered;
    hfl_span pending;
    bool ended; /* the end of the frame is written, and is what is pending */
} hfl_encode_stream_state;

struct hfl_encoder {
    hfl_settings settings;
    size_t chunk_size;
    hfl_encode_worker *workers;
    hfl_encode_stream_state stream;
    hfl_frame frame;
};

/* The most that hfl_encode_chunks writes for `size` bytes in mid-frame, where an index may fall due. */
static inline size_t hfl_encoded_size_max(size_t size) {
    return hfl_compress_bound(size) + HFL_INDEX_SIZE_MAX + HFL_HEADER_SIZE + HFL_FOOTER_SIZE;
}

/* Adds all of `input` to the encoder's frame, and ends the frame if `finish`. Input and output in memory
 * leave the workers' buffers alone when there is one thread or one chunk. */
hfl_status hfl_encode_chunks(hfl_encoder *encoder, const hfl_input *input, hfl_output *output, bool finish);

#endif
