/* The checks that public functions make on their arguments. */
#ifndef HFL_FRAME_ARGUMENTS_H
#define HFL_FRAME_ARGUMENTS_H

#include "frame/settings.h"

static inline bool hfl_source_is_valid(const hfl_source *source) {
    return source != NULL && source->read != NULL;
}

/* No sink at all is valid: it discards the output. */
static inline bool hfl_sink_is_valid(const hfl_sink *sink) {
    return sink == NULL || sink->write != NULL;
}

static inline bool hfl_step_is_valid(const hfl_settings *settings, const hfl_buffers *buffers,
                                     hfl_step step) {
    return buffers != NULL && (unsigned)step <= HFL_FINISH &&
           hfl_buffers_are_valid(buffers->dst, buffers->dst_capacity, buffers->src, buffers->src_size) &&
           !hfl_overwrites_reference(settings, buffers->dst, buffers->dst_capacity);
}

#endif
