/* The one measure by which the planner compares ways to code the same bytes. */
#ifndef HFL_MODEL_COST_H
#define HFL_MODEL_COST_H

#include "base/bytes.h"

typedef struct {
    size_t bytes;
    size_t error;       /* by how many bytes that is likely to be wrong, either way */
    size_t nanoseconds; /* to decode, with avx2 on a core of about 3 GHz */
} hfl_cost;

/* value * part / whole, without overflow for any sizes within a chunk. */
static inline size_t hfl_scale(size_t value, size_t part, size_t whole) {
    return (size_t)((uint64_t)value * part / whole);
}

/* The nanoseconds for `size` bytes, at so many picoseconds a byte. */
static inline size_t hfl_time(size_t size, size_t picoseconds) {
    return hfl_scale(size, picoseconds, 1000);
}

static inline hfl_cost hfl_cost_sum(hfl_cost a, hfl_cost b) {
    return (hfl_cost){a.bytes + b.bytes, a.error + b.error, a.nanoseconds + b.nanoseconds};
}

#endif
