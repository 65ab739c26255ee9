#define HFL_VEC_BYTES 16
#include "kernels/scalar/filter.h"

#include "kernels/common/plane_loops.h"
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

HFL_INLINE vec load_deltas(const uint8_t *at, unsigned width, bool zigzag) {
    const vec deltas = load_vec(at, sizeof(vec), width);
    return zigzag ? undo_zigzag_vec(deltas, width) : deltas;
}

/* A record is one value of every channel. Sixteen bytes of it at a time are carried down all the records in a
 * register. Of a shorter record they overrun into the next, which is written later; the last part of a longer
 * record overlaps the part before. Returns the bytes done. */
HFL_INLINE size_t add_records(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                              size_t stride, bool zigzag) {
    const size_t reach = hfl_max(stride, sizeof(vec));
    if (size < reach) {
        return 0;
    }
    const size_t done = (size - reach) / stride * stride + stride;
    for (size_t part = 0; part < stride; part += sizeof(vec)) {
        const size_t column = hfl_min(part, reach - sizeof(vec));
        vec sums = load_vec(values - stride + column, stride, width);
        for (size_t at = column; at < done; at += stride) {
            sums = add_vec(sums, load_deltas(deltas + at, width, zigzag), width);
            store_vec(values + at, sums, sizeof(vec), width);
        }
    }
    return done;
}

/* With one channel the zigzag is still undone a vector at a time, but the sum is serial. */
HFL_INLINE size_t add_one_channel(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                                  bool zigzag) {
    const size_t done = size - size % sizeof(vec);
    for (size_t at = 0; at < done; at += sizeof(vec)) {
        store_vec(values + at, load_deltas(deltas + at, width, zigzag), sizeof(vec), width);
    }
    uint64_t sum = load_sample(values - width, width);
    for (uint8_t *at = values; at < values + done; at += sizeof(vec)) {
        HFL_UNROLL
        for (size_t i = 0; i < sizeof(vec); i += width) {
            sum += load_sample(at + i, width);
            store_sample(at + i, sum, width);
        }
    }
    return done;
}

HFL_INLINE void add_deltas_of_width(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                                    size_t stride, bool zigzag) {
    const size_t done = stride == width ? add_one_channel(values, deltas, size, width, zigzag)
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
    kernels->split_planes = split_any_planes;
    kernels->join_planes = join_any_planes;
    kernels->swap_bytes = hfl_scalar_swap_bytes;
    kernels->widen = hfl_scalar_widen;
    kernels->narrow = hfl_scalar_narrow;
    kernels->add_deltas = add_deltas;
    kernels->add_plain_deltas = add_plain_deltas;
    hfl_install_scalar_packing(kernels);
}
