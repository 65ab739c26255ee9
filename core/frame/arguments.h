/* The checks that public functions make on their arguments. */
#ifndef HFL_FRAME_ARGUMENTS_H
#define HFL_FRAME_ARGUMENTS_H

#include "hufflane.h"

static inline bool hfl_buffer_is_valid(const void *bytes, size_t size) {
    return bytes != NULL || size == 0;
}

/* For a call from one whole buffer to another: clears `*dst_size` and tells whether the arguments are valid.
 */
static inline bool hfl_start_call(const void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                                  size_t src_size) {
    if (dst_size == NULL) {
        return false;
    }
    *dst_size = 0;
    return hfl_buffer_is_valid(dst, dst_capacity) && hfl_buffer_is_valid(src, src_size);
}

static inline bool hfl_source_is_valid(const hfl_source *source) {
    return source != NULL && source->read != NULL;
}

/* No sink at all is valid: it discards the output. */
static inline bool hfl_sink_is_valid(const hfl_sink *sink) {
    return sink == NULL || sink->write != NULL;
}

static inline bool hfl_step_is_valid(const hfl_buffers *buffers, hfl_step step) {
    return buffers != NULL && hfl_buffer_is_valid(buffers->src, buffers->src_size) &&
           hfl_buffer_is_valid(buffers->dst, buffers->dst_capacity) && (unsigned)step <= HFL_FINISH;
}

#endif
