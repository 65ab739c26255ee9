/* The decoder context. */
#ifndef HFL_FRAME_DECODER_H
#define HFL_FRAME_DECODER_H

#include "frame/heap.h"
#include "frame/settings.h"
#include "frame/walk.h"

/* One thread's tools, and the record that it is working on. */
typedef struct {
    _Alignas(HFL_ALIGNMENT) hfl_block_decoder blocks;
    hfl_chunk_decoder *model;
    hfl_heap *heap;
    hfl_scratch workspace; /* lent to the model, for the chunks that need more than it has */
    hfl_scratch input;     /* takes a body from a source */
    hfl_scratch output;    /* takes content on its way to a sink */

    hfl_status status;
    uint64_t position;     /* of the record; after a failure, of the damage */
    size_t claimed_before; /* of the output in memory, by earlier records */
    hfl_record record;
    size_t skip;   /* a range leaves out this much of the content, */
    size_t wanted; /* and takes this much */
    hfl_span body;
    uint8_t *destination;
    const uint8_t *content;
} hfl_decode_worker;

/* A stream gathers a record in the input buffer of worker 0, and keeps content back in its output buffer. */
typedef struct {
    bool begun;
    bool one_frame;
    hfl_status failure;
    uint64_t taken; /* of the input, by earlier calls */
    size_t gathered;
    uint64_t zeros; /* that follow the last frame, once they fill a header */
    hfl_span pending;
} hfl_decode_stream_state;

struct hfl_decoder {
    hfl_settings settings;
    hfl_decode_worker *workers;
    hfl_heap heap;
    uint64_t error_offset;
    uint64_t padding;
    hfl_decode_stream_state stream;
    hfl_walk walk;
};

/* `content_max` is as in hfl_arena. */
hfl_status hfl_decoder_make(hfl_decoder **decoder, const hfl_settings *settings, size_t content_max);

#endif
