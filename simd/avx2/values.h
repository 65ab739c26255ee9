/* The kernels of values whose shuffles stay within the two lanes of a vector, or nearly so. */
#ifndef HFL_SIMD_AVX2_VALUES_H
#define HFL_SIMD_AVX2_VALUES_H

#include <simde/x86/avx2.h>

#include "kernels/common/plane_loops.h"
#include "kernels/common/record_sums.h"
#include "kernels/scalar/filter.h"
#include "simd/avx2/picking.h"

HFL_INLINE vec pick_in_lanes(vec bytes, vec sources) {
    return (vec)simde_mm256_shuffle_epi8((simde__m256i)bytes, (simde__m256i)sources);
}

/* As in simd/common/running_sums.h, but each lane is summed on its own; the first then passes its sum on. For
 * strides that divide a lane. Returns the bytes done. */
HFL_INLINE size_t add_in_lanes(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                               unsigned stride, bool zigzag) {
    const vec places = vec_places() & (LANE_SIZE - 1);
    const vec last_record = places | (uint8_t)(LANE_SIZE - stride);
    const vec second_lane = (vec)(vec_places() >= LANE_SIZE);
    uint8_t before[sizeof(vec)];
    HFL_UNROLL
    for (size_t at = 0; at < sizeof before; at += stride) {
        memcpy(before + at, values - stride, stride);
    }
    vec carry = load_vec(before, sizeof(vec), width);
    size_t at = 0;
#pragma GCC unroll 2
    for (; at + sizeof(vec) <= size; at += sizeof(vec)) {
        vec sums = load_vec(deltas + at, sizeof(vec), width);
        sums = zigzag ? undo_zigzag_vec(sums, width) : sums;
        HFL_UNROLL
        for (unsigned distance = stride; distance < LANE_SIZE; distance *= 2) {
            sums = add_vec(sums, pick_in_lanes(sums, places - (uint8_t)distance), width);
        }
        const vec own = pick_in_lanes(sums, last_record);
        const vec other = (vec)simde_mm256_permute2x128_si256((simde__m256i)own, (simde__m256i)own, 1);
        store_vec(values + at, add_vec(carry, add_vec(sums, other & second_lane, width), width), sizeof(vec),
                  width);
        carry = add_vec(carry, add_vec(own, other, width), width);
    }
    return at;
}

/* One loop for records of one value, one for those of two, and one for long ones. */
HFL_INLINE size_t add_whole_vectors(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                                    size_t stride, bool zigzag) {
    return stride == width               ? add_in_lanes(values, deltas, size, width, width, zigzag)
           : stride == 2 * (size_t)width ? add_in_lanes(values, deltas, size, width, 2 * width, zigzag)
           : stride > LANE_SIZE          ? add_records(values, deltas, size, width, stride, zigzag)
                                         : 0;
}

HFL_INLINE void add_some_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                                size_t stride, bool zigzag) {
    const size_t done = width == 1   ? add_whole_vectors(values, deltas, size, 1, stride, zigzag)
                        : width == 2 ? add_whole_vectors(values, deltas, size, 2, stride, zigzag)
                        : width == 4 ? add_whole_vectors(values, deltas, size, 4, stride, zigzag)
                                     : add_whole_vectors(values, deltas, size, 8, stride, zigzag);
    if (done < size) {
        hfl_avx2_add_any_deltas(values + done, deltas + done, size - done, width, stride, zigzag);
    }
}

static void add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width, size_t stride) {
    add_some_deltas(values, deltas, size, width, stride, true);
}

static void add_plain_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                             size_t stride) {
    add_some_deltas(values, deltas, size, width, stride, false);
}

static void swap_bytes(uint8_t *dst, const uint8_t *src, size_t size, unsigned width) {
    const vec sources = vec_places() ^ (uint8_t)(width - 1);
    size_t at = 0;
    for (; at + sizeof(vec) <= size; at += sizeof(vec)) {
        store_vec(dst + at, pick_in_lanes(load_vec(src + at, sizeof(vec), 1), sources), sizeof(vec), 1);
    }
    hfl_scalar_swap_bytes(dst + at, src + at, size - at, width);
}

static void split_planes(uint8_t *const planes[], const uint8_t *src, size_t count, unsigned width) {
    if (width == 3) {
        hfl_avx2_split_triples(planes, src, count);
    } else {
        split_any_planes(planes, src, count, width);
    }
}

static void join_planes(uint8_t *dst, const uint8_t *const planes[], size_t count, unsigned width) {
    if (width == 3) {
        hfl_avx2_join_triples(dst, planes, count);
    } else {
        join_any_planes(dst, planes, count, width);
    }
}

static inline void install_values(hfl_filter_kernels *kernels) {
    kernels->add_deltas = add_deltas;
    kernels->add_plain_deltas = add_plain_deltas;
    kernels->swap_bytes = swap_bytes;
    kernels->split_planes = split_planes;
    kernels->join_planes = join_planes;
}

#endif
