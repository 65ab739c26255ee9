/* The shape of values: what they are, where they start, and the steps that turn them into planes. */
#ifndef HFL_MODEL_VALUES_SHAPE_H
#define HFL_MODEL_VALUES_SHAPE_H

#include "base/cursor.h"
#include "hufflane.h"
#include "kernels/filter.h"

/* How the bytes of values are dealt into planes. */
typedef enum {
    HFL_LAYOUT_PLANES,  /* a plane for each byte of a value */
    HFL_LAYOUT_COLUMNS, /* a plane for each byte of a record */
    HFL_LAYOUT_MIXED    /* one plane, in which matches can span whole values */
} hfl_layout;

/* The steps are in the order in which they apply. */
typedef struct {
    unsigned width;    /* of a value: 1, 2, 3, 4 or 8 bytes */
    unsigned channels; /* the values in a record */
    unsigned phase;    /* an offset in the chunk at which a value would start; with colours, a record */
    bool big_endian;
    bool decimal; /* floats become integers, in units of 10^-digits */
    unsigned digits;
    unsigned row;   /* if not 0, the value this many records back is subtracted */
    bool colour;    /* channel 1 is subtracted from channels 0 and 2 */
    unsigned order; /* how many times the record before is subtracted */
    bool rotated;   /* the sign of a float moves to the bottom */
    hfl_layout layout;
} hfl_shape;

enum {
    HFL_ORDER_MAX = 3,
    HFL_ROW_MAX = 512 << 10
};

static inline hfl_shape hfl_deltas(unsigned width, unsigned channels, unsigned order) {
    return (hfl_shape){.width = width, .channels = channels, .order = order};
}

static inline hfl_shape hfl_planes(unsigned width) {
    return hfl_deltas(width, 1, 0);
}

static inline size_t hfl_stride(const hfl_shape *shape) {
    return (size_t)shape->width * shape->channels;
}

static inline size_t hfl_plane_count(const hfl_shape *shape) {
    return shape->layout == HFL_LAYOUT_PLANES    ? shape->width
           : shape->layout == HFL_LAYOUT_COLUMNS ? hfl_stride(shape)
                                                 : 1;
}

/* How many places a value, or with colours a record, could start at. */
static inline unsigned hfl_phase_count(const hfl_shape *shape) {
    return shape->width * (shape->colour ? shape->channels : 1);
}

/* The bytes before the first value of a stream that starts `offset` bytes into its chunk. */
static inline size_t hfl_head_size(const hfl_shape *shape, size_t offset) {
    const size_t phases = hfl_phase_count(shape);
    return (shape->phase + phases - offset % phases) % phases;
}

bool hfl_shapes_equal(const hfl_shape *a, const hfl_shape *b);

/* Whether the parameters are within their limits, and go together. */
bool hfl_shape_is_valid(const hfl_shape *shape);

/* All but the phase, in at most HFL_SHAPE_BYTES_MAX bytes. */
void hfl_shape_write(hfl_writer *fields, const hfl_shape *shape);
hfl_status hfl_shape_read(hfl_reader *fields, hfl_shape *shape);

enum {
    HFL_SHAPE_BYTES_MAX = 4 + HFL_VARINT_BYTES_MAX
};

#endif
