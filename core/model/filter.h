/* The filters of a segment, their names and their ids in the format. */
#ifndef HFL_MODEL_FILTER_H
#define HFL_MODEL_FILTER_H

#include "base/cursor.h"
#include "hufflane.h"
#include "kernels/filter.h"

/* The first three take the segment as one stream of bytes, and are also the ways to pack a plane. */
typedef enum {
    HFL_FILTER_NONE,
    HFL_FILTER_PAIRS,
    HFL_FILTER_SPARSE,
    HFL_FILTER_PLANES,
    HFL_FILTER_FLOAT,
    HFL_FILTER_DELTA
} hfl_filter_kind;

typedef struct {
    hfl_filter_kind kind;
    unsigned width;    /* of a value, in bytes */
    unsigned channels; /* how many values back a delta looks; 0 for the other kinds */
} hfl_filter;

#define HFL_NO_FILTER ((hfl_filter){HFL_FILTER_NONE, 1, 0})

/* The format's cap on a segment with any filter but none. It bounds the scratch memory. */
#define HFL_FILTERED_SIZE_MAX ((size_t)512 << 10)

enum {
    HFL_FILTER_NAME_SIZE = sizeof "delta16:32"
};

static inline bool hfl_filter_has_planes(hfl_filter filter) {
    return filter.kind >= HFL_FILTER_PLANES;
}

/* How many bytes before its first value the filter needs. */
static inline size_t hfl_filter_stride(hfl_filter filter) {
    return (size_t)filter.width * filter.channels;
}

/* What the filter does to whole values before it splits them into planes. */
static inline void hfl_transform(const hfl_filter_kernels *kernels, hfl_filter filter, uint8_t *dst,
                                 const uint8_t *values, size_t size) {
    if (filter.kind == HFL_FILTER_DELTA) {
        kernels->take_deltas(dst, values, size, filter.width, hfl_filter_stride(filter));
    } else if (filter.kind == HFL_FILTER_FLOAT) {
        kernels->rotate_left(dst, values, size, filter.width);
    } else {
        memcpy(dst, values, size);
    }
}

/* False for an unknown name. */
bool hfl_filter_parse(hfl_filter *filter, const char *name);
void hfl_filter_name(char name[HFL_FILTER_NAME_SIZE], hfl_filter filter);

void hfl_filter_write(hfl_writer *fields, hfl_filter filter);
hfl_status hfl_filter_read(hfl_reader *fields, hfl_filter *filter);

#endif
