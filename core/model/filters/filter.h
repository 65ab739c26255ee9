/* The forms that a stretch of content can take, their parameters, and their ids in the format. */
#ifndef HFL_MODEL_FILTERS_FILTER_H
#define HFL_MODEL_FILTERS_FILTER_H

#include "base/cursor.h"
#include "hufflane.h"
#include "kernels/filter.h"

/* The first byte of a payload's fields. The second model is short for one segment of matches. */
enum {
    HFL_MODEL_SEGMENTS = 0,
    HFL_MODEL_MATCHES = 1
};

typedef enum {
    /* These code one stream of bytes: the content itself, or a stream that a filter makes of it. */
    HFL_FILTER_NONE,
    HFL_FILTER_PAIRS,
    HFL_FILTER_SPARSE,
    HFL_FILTER_MATCHES,
    HFL_FILTER_SORTED,
    /* These make several streams. */
    HFL_FILTER_SEQUENCE,
    HFL_FILTER_VALUES
} hfl_filter_kind;

/* How the bytes of values are dealt into streams. */
typedef enum {
    HFL_LAYOUT_PLANES,  /* a stream for each byte of a value */
    HFL_LAYOUT_COLUMNS, /* a stream for each byte of a record */
    HFL_LAYOUT_MIXED    /* one stream, in which matches can span whole values */
} hfl_layout;

/* The parameters after `kind` are those of values, in the order in which they apply. They are 0 otherwise. */
typedef struct {
    hfl_filter_kind kind;
    unsigned width;    /* of a value: 1, 2, 3, 4 or 8 bytes */
    unsigned channels; /* the values in a record */
    bool big_endian;
    bool decimal; /* floats become integers, in units of 10^-digits */
    unsigned digits;
    size_t row;     /* if not 0, the value this many records back is subtracted */
    bool colour;    /* channel 1 is subtracted from channels 0 and 2 */
    unsigned order; /* how many times the record before is subtracted */
    bool rotated;   /* the sign of a float moves to the bottom */
    hfl_layout layout;
} hfl_filter;

/* The format's cap on a segment that is packed or has several streams. It bounds the scratch memory. */
#define HFL_FILTERED_SIZE_MAX ((size_t)512 << 10)

enum {
    HFL_ORDER_MAX = 3,
    HFL_BASIC_CHANNELS_MAX = 32
};

static inline hfl_filter hfl_filter_of_kind(hfl_filter_kind kind) {
    return (hfl_filter){.kind = kind};
}

static inline hfl_filter hfl_deltas(unsigned width, unsigned channels, unsigned order) {
    return (hfl_filter){.kind = HFL_FILTER_VALUES, .width = width, .channels = channels, .order = order};
}

static inline hfl_filter hfl_planes(unsigned width) {
    return hfl_deltas(width, 1, 0);
}

static inline bool hfl_kind_is_capped(hfl_filter_kind kind) {
    return kind != HFL_FILTER_NONE && kind != HFL_FILTER_MATCHES && kind != HFL_FILTER_SORTED;
}

static inline size_t hfl_filter_stride(const hfl_filter *filter) {
    return (size_t)filter->width * filter->channels;
}

static inline size_t hfl_filter_streams(const hfl_filter *filter) {
    return filter->layout == HFL_LAYOUT_PLANES    ? filter->width
           : filter->layout == HFL_LAYOUT_COLUMNS ? hfl_filter_stride(filter)
                                                  : 1;
}

bool hfl_filters_equal(const hfl_filter *a, const hfl_filter *b);

/* Whether the parameters of values are within their limits, and go together. */
bool hfl_filter_is_valid(const hfl_filter *filter);

/* The basic filters are those that have an id to themselves, which release 1.0 can read. */
bool hfl_filter_is_basic(const hfl_filter *filter);

void hfl_filter_write(hfl_writer *fields, const hfl_filter *filter);

/* `*basic` tells how values were announced, since the general id can describe a basic filter too. */
hfl_status hfl_filter_read(hfl_reader *fields, hfl_filter *filter, bool *basic);

#endif
