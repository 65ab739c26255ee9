/* The encoder context, and the one routine through which all its calls write chunks. */
#ifndef HFL_FRAME_ENCODER_H
#define HFL_FRAME_ENCODER_H

#include "frame/far/copy_body.h"
#include "frame/far/finder.h"
#include "frame/frame.h"

/* A chunk on its way from the input to the output. */
typedef struct {
    hfl_status status;
    uint64_t number; /* in its frame */
    uint64_t offset;
    bool fetched;
    hfl_span content;
    bool ends_input;
    uint8_t *record_start;
    size_t body_room;
    hfl_record record;
    /* What is still to be copied to an output in memory, and where. */
    hfl_span undelivered;
    uint8_t *place;
} hfl_encode_job;

/* One thread's tools. Input in memory needs no buffer, so a second job is then coded into `input`. */
typedef struct {
    _Alignas(HFL_ALIGNMENT) hfl_block_encoder blocks;
    hfl_chunk_encoder *model;
    hfl_copy_body_writer copy_writer; /* with a window */
    uint8_t *input;                   /* holds a header and a chunk */
    uint8_t *output;                  /* holds hfl_encoded_size_max of a chunk */
    hfl_encode_job jobs[2];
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
    hfl_encode_worker *workers;
    hfl_copy_finder *finder; /* NULL without a window */
    uint64_t jobs_taken;     /* in this frame */
    hfl_encode_stream_state stream;
    hfl_frame frame;
};

/* The most that hfl_encode_chunks writes for `size` bytes in mid-frame, where an index may fall due. */
size_t hfl_encoded_size_max(const hfl_settings *settings, size_t size);

typedef struct {
    hfl_input input;
    hfl_output output;
    /* HFL_CONTINUE, for input in memory, leaves what is less than a full chunk. HFL_FINISH ends the frame. */
    hfl_step step;
    bool is_whole_frame;
    uint64_t taken; /* the result: how much of the input is now in the frame */
} hfl_encode_task;

/* Adds input to the encoder's frame. Input and output in memory leave the workers' buffers alone when there
 * is one thread or one chunk. */
hfl_status hfl_encode_chunks(hfl_encoder *encoder, hfl_encode_task *task);

#endif
