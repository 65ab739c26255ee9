/* The decoder context, and the one routine through which its calls read an undamaged archive. */
#ifndef HFL_FRAME_DECODER_H
#define HFL_FRAME_DECODER_H

#include "frame/section.h"
#include "frame/settings.h"

/* One thread's tools, and the record that it is working on. */
typedef struct {
    _Alignas(HFL_ALIGNMENT) hfl_block_decoder blocks;
    hfl_chunk_decoder *model;
    hfl_scratch input;  /* takes a body from a source */
    hfl_scratch output; /* takes content on its way to a sink */

    hfl_status status;
    uint64_t position;     /* of the record; after a failure, of the damage */
    size_t claimed_before; /* of the output in memory, by earlier records */
    hfl_record record;
    hfl_span body;
    uint8_t *destination;
    const uint8_t *content;
} hfl_decode_worker;

/* A stream gathers a record in the input buffer of worker 0, and keeps content back in its output buffer. */
typedef struct {
    bool begun;
    hfl_status failure;
    size_t gathered;
    hfl_span pending;
} hfl_decode_stream_state;

struct hfl_decoder {
    hfl_settings settings;
    hfl_decode_worker *workers;
    uint64_t error_offset;
    hfl_decode_stream_state stream;
    hfl_walk walk;
};

/* A part of the content: `size` bytes, the first `skip` bytes into the next chunk. */
typedef struct {
    size_t skip;
    uint64_t size;
    const hfl_section *last_section; /* its index is not reached, so its chunks are held against this */
} hfl_range;

typedef struct {
    hfl_input input;
    hfl_output output;
    /* For input and output in memory: stop with HFL_OK before a record that is not all there, or whose
     * content does not fit. */
    bool piecemeal;
    const hfl_range *range;             /* NULL for all that is left */
    const hfl_model_observer *observer; /* keeps the work on the calling thread */
} hfl_decode_task;

/* Goes on from where the decoder's walk stands. Input and output in memory leave the workers' buffers alone.
 * A failure sets the decoder's error offset; all content before the damage has then been put out. */
hfl_status hfl_decode_records(hfl_decoder *decoder, hfl_decode_task *task);

#endif
