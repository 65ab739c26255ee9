/* The checks that public functions make on the caller's buffers. */
#ifndef HFL_BASE_BUFFERS_H
#define HFL_BASE_BUFFERS_H

#include "hufflane.h"

static inline bool hfl_buffer_is_valid(const void *bytes, size_t size) {
    return bytes != NULL || size == 0;
}

/* A size may reach past the end of the address space, as when a caller gives SIZE_MAX for "enough". */
static inline bool hfl_buffers_overlap(const void *a, size_t a_size, const void *b, size_t b_size) {
    const uintptr_t first = (uintptr_t)a;
    const uintptr_t second = (uintptr_t)b;
    return a_size != 0 && b_size != 0 &&
           (first <= second ? second - first < a_size : first - second < b_size);
}

/* Whether a call may read the one buffer and write the other. */
static inline bool hfl_buffers_are_valid(const void *dst, size_t dst_size, const void *src, size_t src_size) {
    return hfl_buffer_is_valid(dst, dst_size) && hfl_buffer_is_valid(src, src_size) &&
           !hfl_buffers_overlap(dst, dst_size, src, src_size);
}

/* For a call from one whole buffer to another: clears `*dst_size` and tells whether the arguments are valid.
 */
static inline bool hfl_start_call(const void *dst, size_t dst_capacity, size_t *dst_size, const void *src,
                                  size_t src_size) {
    if (dst_size == NULL) {
        return false;
    }
    *dst_size = 0;
    return hfl_buffers_are_valid(dst, dst_capacity, src, src_size);
}

#endif
