/* The one shuffle that every processor with vectors has, and that transposes bytes when it is repeated. */
#ifndef HFL_KERNELS_COMMON_INTERLEAVING_H
#define HFL_KERNELS_COMMON_INTERLEAVING_H

#include "kernels/common/vec.h"

#ifdef __clang__
#define SHUFFLE_TWO(type, a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE_TWO(type, a, b, ...) __builtin_shuffle(a, b, (type){__VA_ARGS__})
#endif

#define TWO_IN_TURN(i) (i), (i) + HFL_VEC_BYTES, (i) + 1, (i) + 1 + HFL_VEC_BYTES
#define EIGHT_IN_TURN(i) TWO_IN_TURN(i), TWO_IN_TURN((i) + 2), TWO_IN_TURN((i) + 4), TWO_IN_TURN((i) + 6)
#if HFL_VEC_BYTES == 32
#define IN_TURN(i) EIGHT_IN_TURN(i), EIGHT_IN_TURN((i) + 16)
#else
#define IN_TURN(i) EIGHT_IN_TURN(i)
#endif

enum {
    LANE_BITS = 4,
    LANE_SIZE = 1 << LANE_BITS
};

/* A round interleaves the bytes of the first half of the rows with those of the second, lane by lane. That
 * rotates the bits of each byte's place, which are its row above its column, by one. So log2(count) rounds
 * make records of planes, and LANE_BITS rounds make planes of records. `count` is 2, 4, 8 or 16. */
HFL_INLINE void interleave(vec rows[], unsigned count, unsigned rounds) {
    HFL_UNROLL
    for (unsigned round = 0; round < rounds; round++) {
        vec from[LANE_SIZE];
        HFL_UNROLL
        for (size_t k = 0; k < count; k++) {
            from[k] = rows[k];
        }
        HFL_UNROLL
        for (size_t k = 0; k < count / 2; k++) {
            rows[2 * k] = SHUFFLE_TWO(vec, from[k], from[count / 2 + k], IN_TURN(0));
            rows[2 * k + 1] = SHUFFLE_TWO(vec, from[k], from[count / 2 + k], IN_TURN(8));
        }
    }
}

#endif
