/* Exact division by multiplication, and back. A set that includes this file gets them at its own vector size.
 */
#ifndef HFL_KERNELS_COMMON_DIVISOR_LOOPS_H
#define HFL_KERNELS_COMMON_DIVISOR_LOOPS_H

#include "kernels/common/vec.h"
#include "kernels/filter.h"

HFL_INLINE vec times_plus_vec(vec values, uint64_t factor, uint64_t addend, unsigned width) {
    return width == 2   ? (vec)((vec_u16)values * (uint16_t)factor + (uint16_t)addend)
           : width == 4 ? (vec)((vec_u32)values * (uint32_t)factor + (uint32_t)addend)
                        : (vec)((vec_u64)values * factor + addend);
}

/* Both take `bits` below the bits of a value. */
HFL_INLINE vec shift_up_vec(vec values, unsigned bits, unsigned width) {
    return width == 2   ? (vec)((vec_u16)values << (uint16_t)bits)
           : width == 4 ? (vec)((vec_u32)values << bits)
                        : (vec)((vec_u64)values << bits);
}

HFL_INLINE vec shift_down_vec(vec values, unsigned bits, unsigned width) {
    return width == 2   ? (vec)((vec_u16)values >> (uint16_t)bits)
           : width == 4 ? (vec)((vec_u32)values >> bits)
                        : (vec)((vec_u64)values >> bits);
}

/* Shifts a signed value down, and lets the bits that fall out flip the copies of its sign. */
HFL_INLINE vec fold_down_vec(vec values, unsigned shift, unsigned width) {
    const vec flipped = shift_up_vec(values ^ signs_vec(values, width), 8 * width - 1 - shift, width);
    return shift_down_vec(values, shift, width) | shift_up_vec(flipped, 1, width);
}

HFL_INLINE vec fold_up_vec(vec values, unsigned shift, unsigned width) {
    const vec raised = shift_up_vec(values, shift, width);
    const vec flipped = shift_down_vec(values ^ signs_vec(raised, width), 8 * width - 1 - shift, width);
    return raised | shift_down_vec(flipped, 1, width);
}

HFL_INLINE void divide_some(uint8_t *dst, const uint8_t *src, size_t size, unsigned shift, uint64_t factor,
                            uint64_t addend, unsigned width, bool restore) {
    const vec values = load_vec(src, size, width);
    store_vec(dst,
              restore ? times_plus_vec(fold_up_vec(values, shift, width), factor, addend, width)
                      : fold_down_vec(times_plus_vec(values, factor, addend, width), shift, width),
              size, width);
}

HFL_INLINE void divide_of_width(uint8_t *dst, const uint8_t *src, size_t size, hfl_division division,
                                unsigned width, bool restore) {
    const unsigned shift = (unsigned)__builtin_ctzll(division.divisor);
    const uint64_t factor = restore ? division.divisor >> shift : hfl_inverse(division.divisor >> shift);
    const uint64_t addend = restore ? division.remainder : 0 - division.remainder * factor;
    size_t at = 0;
    for (; at + sizeof(vec) <= size; at += sizeof(vec)) {
        divide_some(dst + at, src + at, sizeof(vec), shift, factor, addend, width, restore);
    }
    divide_some(dst + at, src + at, size - at, shift, factor, addend, width, restore);
}

HFL_INLINE void divide_any(uint8_t *dst, const uint8_t *src, size_t size, hfl_division division,
                           bool restore) {
    if (division.width == 2) {
        divide_of_width(dst, src, size, division, 2, restore);
    } else if (division.width == 4) {
        divide_of_width(dst, src, size, division, 4, restore);
    } else {
        divide_of_width(dst, src, size, division, 8, restore);
    }
}

static void divide(uint8_t *dst, const uint8_t *src, size_t size, hfl_division division) {
    divide_any(dst, src, size, division, false);
}

static void multiply(uint8_t *values, size_t size, hfl_division division) {
    divide_any(values, values, size, division, true);
}

static inline void install_divisor_loops(hfl_filter_kernels *kernels) {
    kernels->divide = divide;
    kernels->multiply = multiply;
}

#endif
