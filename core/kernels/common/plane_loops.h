/* Byte planes as plain loops that compilers vectorize. A set that includes this file gets them at its own
 * vector size. Compilers do well only on two planes, so wider values go through stack buffers in rounds:
 * the even bytes of 4-byte values are 2-byte values that hold planes 0 and 2, and so on. */
#ifndef HFL_KERNELS_COMMON_PLANE_LOOPS_H
#define HFL_KERNELS_COMMON_PLANE_LOOPS_H

#include "base/bytes.h"
#include "base/compiler.h"
#include "kernels/scalar/filter.h"

enum {
    PLANE_TILE = 512 /* values */
};

static inline void unzip_2(uint8_t *restrict even, uint8_t *restrict odd, const uint8_t *restrict src,
                           size_t count) {
    for (size_t i = 0; i < count; i++) {
        const uint16_t both = hfl_load_le16(src + 2 * i);
        even[i] = (uint8_t)both;
        odd[i] = (uint8_t)(both >> 8);
    }
}

static inline void zip_2(uint8_t *restrict dst, const uint8_t *restrict even, const uint8_t *restrict odd,
                         size_t count) {
    for (size_t i = 0; i < count; i++) {
        dst[2 * i] = even[i];
        dst[2 * i + 1] = odd[i];
    }
}

/* One tile, from value `at`, of the four planes that lie `step` apart. */
static inline void unzip_4(uint8_t *const planes[], size_t step, size_t at, const uint8_t *src,
                           size_t count) {
    _Alignas(64) uint8_t halves[2][2 * PLANE_TILE];
    unzip_2(halves[0], halves[1], src, 2 * count);
    unzip_2(planes[0] + at, planes[2 * step] + at, halves[0], count);
    unzip_2(planes[step] + at, planes[3 * step] + at, halves[1], count);
}

static inline void zip_4(uint8_t *dst, const uint8_t *const planes[], size_t step, size_t at, size_t count) {
    _Alignas(64) uint8_t halves[2][2 * PLANE_TILE];
    zip_2(halves[0], planes[0] + at, planes[2 * step] + at, count);
    zip_2(halves[1], planes[step] + at, planes[3 * step] + at, count);
    zip_2(dst, halves[0], halves[1], 2 * count);
}

static inline void unzip_8(uint8_t *const planes[], size_t at, const uint8_t *src, size_t count) {
    _Alignas(64) uint8_t halves[2][4 * PLANE_TILE];
    unzip_2(halves[0], halves[1], src, 4 * count);
    unzip_4(planes, 2, at, halves[0], count);
    unzip_4(planes + 1, 2, at, halves[1], count);
}

static inline void zip_8(uint8_t *dst, const uint8_t *const planes[], size_t at, size_t count) {
    _Alignas(64) uint8_t halves[2][4 * PLANE_TILE];
    zip_4(halves[0], planes, 2, at, count);
    zip_4(halves[1], planes + 1, 2, at, count);
    zip_2(dst, halves[0], halves[1], 4 * count);
}

static inline void split_planes_in_rounds(uint8_t *const planes[], const uint8_t *src, size_t count,
                                          unsigned width) {
    if (width == 2) {
        unzip_2(planes[0], planes[1], src, count);
        return;
    }
    if (width != 4 && width != 8) {
        hfl_scalar_split_records(planes, src, count, width);
        return;
    }
    for (size_t at = 0; at < count; at += PLANE_TILE) {
        if (width == 4) {
            unzip_4(planes, 1, at, src + 4 * at, hfl_min(count - at, PLANE_TILE));
        } else {
            unzip_8(planes, at, src + 8 * at, hfl_min(count - at, PLANE_TILE));
        }
    }
}

static inline void join_planes_in_rounds(uint8_t *dst, const uint8_t *const planes[], size_t count,
                                         unsigned width) {
    if (width == 2) {
        zip_2(dst, planes[0], planes[1], count);
        return;
    }
    if (width != 4 && width != 8) {
        hfl_scalar_join_records(dst, planes, count, width);
        return;
    }
    for (size_t at = 0; at < count; at += PLANE_TILE) {
        if (width == 4) {
            zip_4(dst + 4 * at, planes, 1, at, hfl_min(count - at, PLANE_TILE));
        } else {
            zip_8(dst + 8 * at, planes, at, hfl_min(count - at, PLANE_TILE));
        }
    }
}

#endif
