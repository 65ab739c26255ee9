#define HFL_VEC_BYTES 16
#include "kernels/scalar/filter.h"

#include "kernels/common/divisor_loops.h"
#include "kernels/common/machine_loops.h"
#include "kernels/common/plane_loops.h"
#include "kernels/common/record_sums.h"
#include "kernels/common/search_loops.h"
#include "kernels/common/text_loops.h"
#include "kernels/common/value_loops.h"

/* Values of 1, 2, 4 or 8 bytes. Bits above the width are dropped on storing. */
HFL_INLINE uint64_t load_sample(const uint8_t *at, unsigned width) {
    return width == 1   ? *at
           : width == 2 ? hfl_load_le16(at)
           : width == 4 ? hfl_load_le32(at)
                        : hfl_load_le64(at);
}

HFL_INLINE void store_sample(uint8_t *at, uint64_t value, unsigned width) {
    if (width == 1) {
        *at = (uint8_t)value;
    } else if (width == 2) {
        hfl_store_le16(at, (uint16_t)value);
    } else if (width == 4) {
        hfl_store_le32(at, (uint32_t)value);
    } else {
        hfl_store_le64(at, value);
    }
}

#define FOUR_FROM(i) (i), (i) + 1, (i) + 2, (i) + 3
#define SLICE(low, high, i)                                                                                  \
    SHUFFLE_TWO(vec, low, high, FOUR_FROM(i), FOUR_FROM((i) + 4), FOUR_FROM((i) + 8), FOUR_FROM((i) + 12))
#define MOVED_UP(bytes, by) SLICE((vec){0}, bytes, 16 - (by))

/* Each record of 1, 2, 3, 4 or 8 bytes plus all those before it in the vector. */
HFL_INLINE vec sum_within(vec sums, unsigned width, unsigned stride) {
    if (stride == 3) {
        sums += MOVED_UP(sums, 3);
        sums += MOVED_UP(sums, 6);
        return sums + MOVED_UP(sums, 12);
    }
    sums = stride <= 1 ? add_vec(sums, MOVED_UP(sums, 1), width) : sums;
    sums = stride <= 2 ? add_vec(sums, MOVED_UP(sums, 2), width) : sums;
    sums = stride <= 4 ? add_vec(sums, MOVED_UP(sums, 4), width) : sums;
    return add_vec(sums, MOVED_UP(sums, 8), width);
}

/* The last whole record, in the place of every record. */
HFL_INLINE vec spread_last(vec sums, unsigned stride) {
    if (stride == 3) {
        return sum_within(SLICE(MOVED_UP(sums, 1), (vec){0}, 13), 1, 3);
    }
    const vec_u16 pairs = (vec_u16)(stride == 1 ? SHUFFLE_TWO(vec, sums, sums, IN_TURN(8)) : sums);
    const vec_u32 fours =
        (vec_u32)(stride <= 2 ? SHUFFLE_TWO(vec_u16, pairs, pairs, 4, 12, 5, 13, 6, 14, 7, 15) : pairs);
    return (vec)(stride <= 4 ? SHUFFLE_TWO(vec_u32, fours, fours, 3, 3, 3, 3)
                             : SHUFFLE_TWO(vec_u32, fours, fours, 2, 3, 2, 3));
}

/* As in simd/common/running_sums.h, with the few shuffles that every processor has. Returns the bytes done.
 */
HFL_INLINE size_t add_short_records(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                                    unsigned stride, bool zigzag) {
    const size_t step = sizeof(vec) / stride * stride;
    vec carry = sum_within(load_vec(values - stride, stride, width), width, stride);
    size_t at = 0;
    for (; at + sizeof(vec) <= size; at += step) {
        const vec sums = sum_within(load_deltas(deltas + at, width, zigzag), width, stride);
        store_vec(values + at, add_vec(carry, sums, width), sizeof(vec), width);
        carry = add_vec(carry, spread_last(sums, stride), width);
    }
    return at;
}

/* Grey and coloured pixels, and sound of one or two channels, have loops of their own. */
HFL_INLINE void add_deltas_of_width(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                                    size_t stride, bool zigzag) {
    const unsigned several = width == 1 ? 3 : 2 * width;
    const size_t done = stride == width ? add_short_records(values, deltas, size, width, width, zigzag)
                        : stride == several && width < 8
                            ? add_short_records(values, deltas, size, width, several, zigzag)
                            : add_records(values, deltas, size, width, stride, zigzag);
    for (size_t at = done; at < size; at += width) {
        const uint64_t stored = load_sample(deltas + at, width);
        const uint64_t delta = zigzag ? stored >> 1 ^ -(stored & 1) : stored;
        store_sample(values + at, load_sample(values + at - stride, width) + delta, width);
    }
}

void hfl_scalar_add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width, size_t stride,
                           bool zigzag) {
    if (width == 1) {
        add_deltas_of_width(values, deltas, size, 1, stride, zigzag);
    } else if (width == 2) {
        add_deltas_of_width(values, deltas, size, 2, stride, zigzag);
    } else if (width == 4) {
        add_deltas_of_width(values, deltas, size, 4, stride, zigzag);
    } else {
        add_deltas_of_width(values, deltas, size, 8, stride, zigzag);
    }
}

static void add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width, size_t stride) {
    hfl_scalar_add_deltas(values, deltas, size, width, stride, true);
}

static void add_plain_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                             size_t stride) {
    hfl_scalar_add_deltas(values, deltas, size, width, stride, false);
}

void hfl_scalar_swap_bytes(uint8_t *dst, const uint8_t *src, size_t size, unsigned width) {
    for (size_t at = 0; width == 2 && at < size; at += 2) {
        hfl_store_le16(dst + at, __builtin_bswap16(hfl_load_le16(src + at)));
    }
    for (size_t at = 0; width == 4 && at < size; at += 4) {
        hfl_store_le32(dst + at, __builtin_bswap32(hfl_load_le32(src + at)));
    }
    for (size_t at = 0; width == 8 && at < size; at += 8) {
        hfl_store_le64(dst + at, hfl_load_be64(src + at));
    }
}

HFL_INLINE uint32_t order_24(uint32_t value, bool big_endian) {
    return big_endian ? __builtin_bswap32(value) >> 8 : value & 0xFFFFFF;
}

/* Little-endian values go by moves that overlap the next value, so the last few take the exact way. */
void hfl_scalar_widen(uint8_t *dst, const uint8_t *src, size_t count, bool big_endian) {
    size_t i = 0;
    for (; !big_endian && i + 2 < count; i += 2) {
        const uint64_t two = hfl_load_le64(src + 3 * i);
        hfl_store_le64(dst + 4 * i, (two & 0xFFFFFF) | (two << 8 & UINT64_C(0xFFFFFF) << 32));
    }
    for (; i < count; i++) {
        const uint32_t value = hfl_load_le16(src + 3 * i) | (uint32_t)src[3 * i + 2] << 16;
        hfl_store_le32(dst + 4 * i, order_24(value, big_endian));
    }
}

void hfl_scalar_narrow(uint8_t *dst, const uint8_t *src, size_t count, bool big_endian) {
    size_t i = 0;
    for (; !big_endian && i + 2 < count; i += 2) {
        memcpy(dst + 3 * i, src + 4 * i, 4);
        memcpy(dst + 3 * i + 3, src + 4 * i + 4, 4);
    }
    for (; i < count; i++) {
        const uint32_t value = order_24(hfl_load_le32(src + 4 * i), big_endian);
        hfl_store_le16(dst + 3 * i, (uint16_t)value);
        dst[3 * i + 2] = (uint8_t)(value >> 16);
    }
}

void hfl_install_scalar_filter(hfl_filter_kernels *kernels) {
    install_value_loops(kernels);
    install_search_loops(kernels);
    install_text_loops(kernels);
    install_divisor_loops(kernels);
    install_machine_loops(kernels);
    kernels->split_planes = split_any_planes;
    kernels->join_planes = join_any_planes;
    kernels->swap_bytes = hfl_scalar_swap_bytes;
    kernels->widen = hfl_scalar_widen;
    kernels->narrow = hfl_scalar_narrow;
    kernels->add_deltas = add_deltas;
    kernels->add_plain_deltas = add_plain_deltas;
    hfl_install_scalar_packing(kernels);
}
