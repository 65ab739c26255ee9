/* Byte planes of values of 2, 4 and 8 bytes, for vectors of one or two lanes of 16 bytes. */
#ifndef HFL_KERNELS_COMMON_PLANE_LOOPS_H
#define HFL_KERNELS_COMMON_PLANE_LOOPS_H

#include "kernels/common/interleaving.h"
#include "kernels/scalar/records.h"

/* Each lane holds 16 consecutive values, so with two lanes the second has to start `width` lanes further on.
 */
HFL_INLINE void deal_lanes(vec vectors[], unsigned width, bool back) {
#if HFL_VEC_BYTES == 32
    vec from[HFL_WIDTH_MAX];
    HFL_UNROLL
    for (size_t k = 0; k < width; k++) {
        from[k] = vectors[k];
    }
    HFL_UNROLL
    for (size_t k = 0; k < width / 2; k++) {
        const size_t near[] = {2 * k, 2 * k + 1};
        const size_t far[] = {k, width / 2 + k};
        const vec_u64 a = (vec_u64)from[back ? near[0] : far[0]];
        const vec_u64 b = (vec_u64)from[back ? near[1] : far[1]];
        vectors[back ? far[0] : near[0]] = (vec)SHUFFLE_TWO(vec_u64, a, b, 0, 1, 4, 5);
        vectors[back ? far[1] : near[1]] = (vec)SHUFFLE_TWO(vec_u64, a, b, 2, 3, 6, 7);
    }
#else
    (void)vectors, (void)width, (void)back;
#endif
}

/* Both return the values done. */
HFL_INLINE size_t split_values(uint8_t *const planes[], const uint8_t *src, size_t count, unsigned width) {
    uint8_t *to[HFL_WIDTH_MAX];
    memcpy(to, planes, width * sizeof *to);
    size_t at = 0;
    for (; at + sizeof(vec) <= count; at += sizeof(vec)) {
        vec vectors[HFL_WIDTH_MAX];
        HFL_UNROLL
        for (size_t k = 0; k < width; k++) {
            vectors[k] = load_vec(src + at * width + k * sizeof(vec), sizeof(vec), 1);
        }
        deal_lanes(vectors, width, false);
        interleave(vectors, width, LANE_BITS);
        HFL_UNROLL
        for (size_t k = 0; k < width; k++) {
            store_vec(to[k] + at, vectors[k], sizeof(vec), 1);
        }
    }
    return at;
}

HFL_INLINE size_t join_values(uint8_t *dst, const uint8_t *const planes[], size_t count, unsigned width) {
    const uint8_t *from[HFL_WIDTH_MAX];
    memcpy(from, planes, width * sizeof *from);
    size_t at = 0;
    for (; at + sizeof(vec) <= count; at += sizeof(vec)) {
        vec vectors[HFL_WIDTH_MAX];
        HFL_UNROLL
        for (size_t k = 0; k < width; k++) {
            vectors[k] = load_vec(from[k] + at, sizeof(vec), 1);
        }
        interleave(vectors, width, (unsigned)__builtin_ctz(width));
        deal_lanes(vectors, width, true);
        HFL_UNROLL
        for (size_t k = 0; k < width; k++) {
            store_vec(dst + at * width + k * sizeof(vec), vectors[k], sizeof(vec), 1);
        }
    }
    return at;
}

static inline void split_any_planes(uint8_t *const planes[], const uint8_t *src, size_t count,
                                    unsigned width) {
    const size_t done = width == 2   ? split_values(planes, src, count, 2)
                        : width == 4 ? split_values(planes, src, count, 4)
                        : width == 8 ? split_values(planes, src, count, 8)
                                     : 0;
    hfl_scalar_split_records(planes, src, done, count, width);
}

static inline void join_any_planes(uint8_t *dst, const uint8_t *const planes[], size_t count,
                                   unsigned width) {
    const size_t done = width == 2   ? join_values(dst, planes, count, 2)
                        : width == 4 ? join_values(dst, planes, count, 4)
                        : width == 8 ? join_values(dst, planes, count, 8)
                                     : 0;
    hfl_scalar_join_records(dst, planes, done, count, width);
}

#endif
