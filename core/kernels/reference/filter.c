/* The filters, one value at a time. */
#include "kernels/filter.h"
#include "base/bytes.h"

static uint64_t load_value(const uint8_t *at, unsigned width) {
    uint64_t value = 0;
    for (unsigned k = 0; k < width; k++) {
        value |= (uint64_t)at[k] << 8 * k;
    }
    return value;
}

static void store_value(uint8_t *at, uint64_t value, unsigned width) {
    for (unsigned k = 0; k < width; k++) {
        at[k] = (uint8_t)(value >> 8 * k);
    }
}

static void split_planes(uint8_t *const planes[], const uint8_t *src, size_t count, unsigned width) {
    for (size_t at = 0; at < count * width; at++) {
        planes[at % width][at / width] = src[at];
    }
}

static void join_planes(uint8_t *dst, const uint8_t *const planes[], size_t count, unsigned width) {
    for (size_t at = 0; at < count * width; at++) {
        dst[at] = planes[at % width][at / width];
    }
}

static void rotate_left(uint8_t *dst, const uint8_t *src, size_t size, unsigned width) {
    for (size_t at = 0; at < size; at += width) {
        const uint64_t value = load_value(src + at, width);
        store_value(dst + at, value << 1 | value >> (8 * width - 1), width);
    }
}

static void rotate_right(uint8_t *dst, const uint8_t *src, size_t size, unsigned width) {
    for (size_t at = 0; at < size; at += width) {
        const uint64_t value = load_value(src + at, width);
        store_value(dst + at, value >> 1 | value << (8 * width - 1), width);
    }
}

static void take_deltas(uint8_t *deltas, const uint8_t *values, size_t size, unsigned width, size_t stride) {
    for (size_t at = 0; at < size; at += width) {
        store_value(deltas + at, load_value(values + at, width) - load_value(values + at - stride, width),
                    width);
        const bool negative = deltas[at + width - 1] >= 0x80;
        const uint64_t doubled = load_value(deltas + at, width) << 1;
        store_value(deltas + at, negative ? ~doubled : doubled, width);
    }
}

static void add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width, size_t stride) {
    for (size_t at = 0; at < size; at += width) {
        const uint64_t zigzag = load_value(deltas + at, width);
        const uint64_t delta = zigzag % 2 == 1 ? ~(zigzag >> 1) : zigzag >> 1;
        store_value(values + at, load_value(values + at - stride, width) + delta, width);
    }
}

static size_t split_pairs(uint8_t *pairs, uint8_t *escapes, const uint8_t *src, size_t size,
                          const uint8_t map[HFL_NIBBLES]) {
    size_t escape_count = 0;
    memset(pairs, 0, size / 2);
    for (size_t i = 0; i < size; i++) {
        unsigned nibble = 0;
        while (nibble < HFL_ESCAPE_NIBBLE && map[nibble] != src[i]) {
            nibble++;
        }
        pairs[i / 2] |= (uint8_t)(nibble << i % 2 * 4);
        if (nibble == HFL_ESCAPE_NIBBLE) {
            escapes[escape_count++] = src[i];
        }
    }
    return escape_count;
}

static bool join_pairs(uint8_t *dst, size_t size, const uint8_t *pairs, const uint8_t *escapes,
                       size_t escape_count, const uint8_t map[HFL_NIBBLES]) {
    size_t used = 0;
    for (size_t i = 0; i < size; i++) {
        const unsigned nibble = pairs[i / 2] >> i % 2 * 4 & 0xF;
        if (nibble != HFL_ESCAPE_NIBBLE || escape_count == 0) {
            dst[i] = map[nibble];
        } else if (used < escape_count) {
            dst[i] = escapes[used++];
        } else {
            return false;
        }
    }
    return used == escape_count;
}

static size_t split_sparse(uint8_t *bitmap, uint8_t *escapes, const uint8_t *src, size_t size,
                           uint8_t common) {
    size_t escape_count = 0;
    memset(bitmap, 0, size / 8);
    for (size_t i = 0; i < size; i++) {
        if (src[i] != common) {
            bitmap[i / 8] |= (uint8_t)(1U << i % 8);
            escapes[escape_count++] = src[i];
        }
    }
    return escape_count;
}

static bool join_sparse(uint8_t *dst, size_t size, const uint8_t *bitmap, const uint8_t *escapes,
                        size_t escape_count, uint8_t common) {
    size_t used = 0;
    for (size_t i = 0; i < size; i++) {
        if ((bitmap[i / 8] >> i % 8 & 1) == 0) {
            dst[i] = common;
        } else if (used < escape_count) {
            dst[i] = escapes[used++];
        } else {
            return false;
        }
    }
    return used == escape_count;
}

static unsigned roughness(const uint8_t *src, size_t lag) {
    const uint8_t *before = src - lag;
    size_t sum = 0;
    for (size_t i = 0; i < HFL_ROUGHNESS_SIZE; i++) {
        const size_t distance = hfl_min((uint8_t)(src[i] - before[i]), (uint8_t)(before[i] - src[i]));
        sum += 8 * hfl_min(distance, HFL_ROUGHNESS_KNEE) + hfl_min(distance, HFL_ROUGHNESS_CAP);
    }
    return (unsigned)sum;
}

void hfl_install_reference_filter(hfl_filter_kernels *kernels) {
    *kernels = (hfl_filter_kernels){
        .split_planes = split_planes,
        .join_planes = join_planes,
        .rotate_left = rotate_left,
        .rotate_right = rotate_right,
        .take_deltas = take_deltas,
        .add_deltas = add_deltas,
        .split_pairs = split_pairs,
        .join_pairs = join_pairs,
        .split_sparse = split_sparse,
        .join_sparse = join_sparse,
        .roughness = roughness,
    };
}
