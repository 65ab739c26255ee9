/* Where the parts of a segment of values lie, for the writer and the reader alike. The bulk starts with the
 * head, the tail and the stored streams, so that those can be split into it and joined from it before the
 * other streams have a size. */
#ifndef HFL_MODEL_PLANES_H
#define HFL_MODEL_PLANES_H

#include "model/filters/values.h"
#include "model/packing.h"

/* Bit k is set if stream k is stored. */
typedef struct {
    uint8_t bits[HFL_STRIDE_MAX / 8];
} hfl_stored_mask;

static inline bool hfl_is_stored(const hfl_stored_mask *mask, size_t stream) {
    return (mask->bits[stream / 8] >> stream % 8 & 1) != 0;
}

typedef struct {
    hfl_values values;
    size_t tail;
    size_t streams;
    size_t stream_size;
    size_t mask_size;
} hfl_planes_layout;

/* The least that a head holds: under a basic filter, the record that the first deltas refer to. */
static inline size_t hfl_least_head(const hfl_filter *filter, bool basic) {
    return basic ? filter->order * hfl_filter_stride(filter) : 0;
}

/* `head` is at most `size`. The segment is too short for its filter if there are no values. */
static inline hfl_planes_layout hfl_lay_out_planes(const hfl_filter *filter, bool basic, size_t size,
                                                   size_t head) {
    const size_t tail = (size - head) % (basic ? filter->width : hfl_filter_stride(filter));
    const size_t values_size = size - head - tail;
    const size_t streams = hfl_filter_streams(filter);
    return (hfl_planes_layout){{filter, values_size / filter->width, basic},
                               tail,
                               streams,
                               values_size / streams,
                               hfl_divide_up(streams, 8)};
}

/* An odd number of cache lines, so that the streams fall into different cache sets. */
static inline size_t hfl_stream_room(const hfl_planes_layout *layout) {
    return hfl_round_up(layout->stream_size, HFL_ALIGNMENT) | HFL_ALIGNMENT;
}

/* The streams of either filter, each with room to align it, and then what packing one of them needs. */
static inline size_t hfl_segment_scratch_size(const hfl_arena *arena) {
    const size_t size = hfl_arena_fit(arena, HFL_FILTERED_SIZE_MAX);
    return size + size / 2 + (size_t)2 * HFL_ALIGNMENT * HFL_STRIDE_MAX + hfl_packing_scratch_size(size);
}

#endif
