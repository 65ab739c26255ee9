/* A plan, and the writer that follows it. */
#ifndef HFL_MODEL_WRITE_H
#define HFL_MODEL_WRITE_H

#include "model/method.h"

/* How one stream is written: by a coder, or as a transform's header and the plans of its streams. */
typedef struct hfl_plan {
    hfl_stream stream;
    hfl_form form; /* without a method if the stream was written in a trial: the header is then all of it */
    hfl_sections_writer header_start;
    hfl_sections_writer header_end;
    struct hfl_plan *streams;
    size_t count;
    bool loose_bulk; /* of any method in the tree */
} hfl_plan;

/* Fields take a few hundred bytes a block. What would need more than this counts as not fitting. */
static inline size_t hfl_fields_capacity(size_t content_size) {
    return hfl_min(2 * content_size + 1024, 128 * 1024) + content_size / 8;
}

/* Adds what other sections got between `start` and `end`. Those may be the same memory, further on. */
void hfl_append_sections(hfl_sections_writer *out, const hfl_sections_writer *start,
                         const hfl_sections_writer *end);

/* As with hfl_stream_encode, the room in `out` decides only whether the result fits. */
void hfl_write_plan(const hfl_coding *with, hfl_sections_writer *out, const hfl_plan *plan);

#endif
