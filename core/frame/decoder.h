/* The decoder context. */
#ifndef HFL_FRAME_DECODER_H
#define HFL_FRAME_DECODER_H

#include "frame/far/copy_body.h"
#include "frame/far/copying.h"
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
    hfl_scratch copy_list;

    hfl_status status;
    uint64_t position;     /* of the record; after a failure, of the damage */
    size_t claimed_before; /* of the output in memory, by earlier records */
    hfl_record record;
    size_t skip;   /* a range leaves out this much of the content, */
    size_t wanted; /* and takes this much */
    hfl_span body;
    uint8_t *destination;
    const uint8_t *content;
    uint64_t content_position; /* in the content of the archive */
    hfl_copies copies;         /* that are still to be done */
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
    hfl_needs needs;
    bool knows_reference_id; /* it is found when the first patch comes */
    uint32_t reference_id;
    hfl_pages window; /* for the calls whose output cannot be read again */
    hfl_decode_stream_state stream;
    hfl_walk walk;
};

/* `content_max` is as in hfl_arena. */
hfl_status hfl_decoder_make(hfl_decoder **decoder, const hfl_settings *settings, size_t content_max);

/* Adds the frame of `record` to the decoder's needs. */
void hfl_decoder_note_needs(hfl_decoder *decoder, const hfl_record *record);

/* Does so too, and tells whether the decoder has the reference and may take the window. */
hfl_status hfl_decoder_admit(hfl_decoder *decoder, const hfl_record *record);

/* Only a survey goes on with such a record. Its copies can then be neither checked nor done. */
static inline bool hfl_decoder_lacks_reference(const hfl_decoder *decoder, const hfl_record *record) {
    return record->is_patch && decoder->settings.reference.bytes == NULL;
}

/* Both take a body that passed hfl_body_verify. The first reads one with copies, and checks their reach. The
 * second is hfl_body_decode for any kind, but leaves the copies in worker->copies and their places unfilled.
 */
hfl_status hfl_decoder_read_copies(const hfl_decoder *decoder, hfl_decode_worker *worker,
                                   const hfl_record *record, const uint8_t *body, hfl_copy_body *parts);
hfl_status hfl_decoder_unpack(const hfl_decoder *decoder, hfl_decode_worker *worker, const hfl_record *record,
                              const uint8_t *body, uint8_t *content, const hfl_model_observer *observer);

#endif
