/* A vector of values in the compilers' portable vector extension. A set defines HFL_LANES_BYTES as its own
 * vector size before it includes this file. `width` is meant to be a constant where these are inlined. */
#ifndef HFL_KERNELS_SCALAR_LANES_H
#define HFL_KERNELS_SCALAR_LANES_H

#include "base/bytes.h"
#include "base/compiler.h"

#ifndef HFL_LANES_BYTES
#define HFL_LANES_BYTES 16
#endif

typedef uint8_t lanes __attribute__((vector_size(HFL_LANES_BYTES)));
typedef uint16_t lanes16 __attribute__((vector_size(HFL_LANES_BYTES)));
typedef uint32_t lanes32 __attribute__((vector_size(HFL_LANES_BYTES)));
typedef uint64_t lanes64 __attribute__((vector_size(HFL_LANES_BYTES)));
typedef int8_t signed_lanes __attribute__((vector_size(HFL_LANES_BYTES)));
typedef int16_t signed_lanes16 __attribute__((vector_size(HFL_LANES_BYTES)));
typedef int32_t signed_lanes32 __attribute__((vector_size(HFL_LANES_BYTES)));

HFL_INLINE lanes swap_if_big_endian(lanes values, unsigned width) {
    lanes swapped = values;
    for (unsigned i = 0; !HFL_LITTLE_ENDIAN && i < sizeof values; i++) {
        swapped[i] = values[i ^ (width - 1)];
    }
    return swapped;
}

/* Little-endian values from the first `size` bytes, up to a whole vector; then zeros. */
HFL_INLINE lanes load_lanes(const uint8_t *at, size_t size, unsigned width) {
    lanes values = {0};
    memcpy(&values, at, hfl_min(size, sizeof values));
    return swap_if_big_endian(values, width);
}

HFL_INLINE void store_lanes(uint8_t *at, lanes values, size_t size, unsigned width) {
    values = swap_if_big_endian(values, width);
    memcpy(at, &values, hfl_min(size, sizeof values));
}

/* For widths of 2, 4 and 8. */
HFL_INLINE lanes rotate_lanes(lanes values, unsigned left, unsigned width) {
    return width == 2   ? (lanes)((lanes16)values << left | (lanes16)values >> (16 - left))
           : width == 4 ? (lanes)((lanes32)values << left | (lanes32)values >> (32 - left))
                        : (lanes)((lanes64)values << left | (lanes64)values >> (64 - left));
}

/* The rest are for widths of 1, 2 and 4. */
HFL_INLINE lanes add_lanes(lanes a, lanes b, unsigned width) {
    return width == 1 ? a + b : width == 2 ? (lanes)((lanes16)a + (lanes16)b) : (lanes)((lanes32)a + (lanes32)b);
}

HFL_INLINE lanes subtract_lanes(lanes a, lanes b, unsigned width) {
    return width == 1 ? a - b : width == 2 ? (lanes)((lanes16)a - (lanes16)b) : (lanes)((lanes32)a - (lanes32)b);
}

HFL_INLINE lanes zigzag_lanes(lanes deltas, unsigned width) {
    const lanes signs = width == 1   ? (lanes)((signed_lanes)deltas < 0)
                        : width == 2 ? (lanes)((signed_lanes16)deltas >> 15)
                                     : (lanes)((signed_lanes32)deltas >> 31);
    return add_lanes(deltas, deltas, width) ^ signs;
}

HFL_INLINE lanes undo_zigzag_lanes(lanes zigzags, unsigned width) {
    return width == 1   ? zigzags >> 1 ^ -(zigzags & 1)
           : width == 2 ? (lanes)((lanes16)zigzags >> 1 ^ -((lanes16)zigzags & 1))
                        : (lanes)((lanes32)zigzags >> 1 ^ -((lanes32)zigzags & 1));
}

#endif
