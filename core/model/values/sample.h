/* What a shape would make of a stream, judged from a small sample. */
#ifndef HFL_MODEL_VALUES_SAMPLE_H
#define HFL_MODEL_VALUES_SAMPLE_H

#include "model/plan/look.h"

/* The whole records of a stream, after its head. There may be none. */
static inline hfl_values hfl_values_of(const hfl_shape *shape, const hfl_stream *stream) {
    const size_t size = stream->size - hfl_min(hfl_head_size(shape, stream->offset), stream->size);
    return (hfl_values){shape, size / hfl_stride(shape) * shape->channels};
}

/* The entropy of each of `count` planes of a sample, which has `size` bytes in each. */
typedef struct {
    size_t count;
    size_t size;
    uint32_t bits[HFL_STRIDE_MAX];
} hfl_plane_bits;

/* The stream has a record. Unless the planes are columns, their histograms stay in the planner. */
void hfl_sample_planes(const hfl_look *look, const hfl_shape *shape, const hfl_stream *stream,
                       hfl_plane_bits *planes);

/* Adds the histograms of the upper half of the planes to those of the lower. */
void hfl_fold_planes(hfl_planner *planner, unsigned planes);

/* For the weight of the look. */
hfl_cost hfl_planes_cost(const hfl_look *look, const hfl_shape *shape, const hfl_plane_bits *planes);

/* The first and the last in one. */
hfl_cost hfl_estimate_values(const hfl_look *look, const hfl_shape *shape, const hfl_stream *stream);

#endif
