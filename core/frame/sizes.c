/* The sizes that the headers of an archive in memory tell, with no context. */
#include "frame/arguments.h"
#include "frame/walk.h"

/* Sets the results that are not NULL, to 0 after a failure. */
static hfl_status measure(hfl_status (*go)(hfl_walk *walk, const hfl_input *input, uint64_t size),
                          size_t *size, uint64_t *content_size, const void *src, size_t src_size) {
    if (!hfl_buffer_is_valid(src, src_size)) {
        return HFL_ERROR_ARGUMENT;
    }
    const hfl_input input = hfl_input_in_memory(src, src_size, 0);
    const hfl_kernels *kernels = NULL;
    hfl_status status = hfl_kernels_select(NULL, &kernels);
    hfl_walk walk;
    hfl_walk_start(&walk, kernels);
    if (status == HFL_OK) {
        status = go(&walk, &input, src_size);
    }
    if (size != NULL) {
        *size = status == HFL_OK ? (size_t)walk.position : 0;
    }
    if (content_size != NULL) {
        *content_size = status == HFL_OK ? walk.content_size : 0;
    }
    return status;
}

hfl_status hfl_content_size(uint64_t *content_size, const void *src, size_t src_size) {
    return content_size != NULL ? measure(hfl_walk_headers, NULL, content_size, src, src_size)
                                : HFL_ERROR_ARGUMENT;
}

hfl_status hfl_frame_size(size_t *frame_size, uint64_t *content_size, const void *src, size_t src_size) {
    return measure(hfl_walk_frame, frame_size, content_size, src, src_size);
}
