/* The decoder context, and the one routine through which its calls read an undamaged archive. */
#ifndef HFL_FRAME_DECODER_H
#define HFL_FRAME_DECODER_H

#include <pthread.h>

#include "frame/section.h"
#include "frame/settings.h"

/* One thread's tools, and the record that it is working on. */
typedef struct {
    _Alignas(HFL_ALIGNMENT) hfl_block_decoder blocks;
    hfl_chunk_decoder *model;
    hfl_decoder *decoder;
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
    pthread_mutex_t allocator_lock;
    uint64_t error_offset;
    uint64_t padding;
    hfl_decode_stream_state stream;
    hfl_walk walk;
};

/* Makes one of the workers' buffers hold `size` bytes, of which the first `keep` stay as they are. Any thread
 * may call it. */
hfl_status hfl_decoder_reserve(hfl_decoder *decoder, hfl_scratch *buffer, size_t size, size_t keep);

/* A decoded chunk that outlasts the call. */
typedef struct {
    hfl_span content;    /* empty if there is none */
    size_t used;         /* how far into it the range went */
    hfl_scratch *holder; /* the worker's buffer in which it lies; NULL if it lies in the input */
} hfl_leftover;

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
    bool one_frame;                     /* stop after the record that ends a frame */
    const hfl_range *range;             /* NULL for all that is left */
    const hfl_model_observer *observer; /* keeps the work on the calling thread */
    hfl_leftover leftover; /* a result: the last chunk of a range, unless it went straight to the output */
} hfl_decode_task;

/* Goes on from where the decoder's walk stands. Without a range, input and output in memory leave the
 * workers' buffers alone. A failure sets the decoder's error offset; all content before the damage has then
 * been put out. */
hfl_status hfl_decode_records(hfl_decoder *decoder, hfl_decode_task *task);

#endif
