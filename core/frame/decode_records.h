/* The one routine through which a decoder's calls read an undamaged archive. */
#ifndef HFL_FRAME_DECODE_RECORDS_H
#define HFL_FRAME_DECODE_RECORDS_H

#include "frame/decoder.h"
#include "frame/section.h"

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
    /* Where copies find earlier content: in `written`, which is the output, or else in these pages. They are
     * the decoder's own if NULL. */
    const hfl_input *written;
    hfl_pages *window;
    hfl_leftover leftover; /* a result: the last chunk of a range, unless it went straight to the output */
} hfl_decode_task;

/* Goes on from where the decoder's walk stands. Without a range, input and output in memory leave the
 * workers' buffers alone. A failure sets the decoder's error offset; all content before the damage has then
 * been put out. */
hfl_status hfl_decode_records(hfl_decoder *decoder, hfl_decode_task *task);

#endif
