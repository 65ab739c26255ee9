/* The filters that treat each value on its own. A set that includes this file gets them at its own vector
 * size. Each loop is inlined once for every width. */
#ifndef HFL_KERNELS_COMMON_VALUE_LOOPS_H
#define HFL_KERNELS_COMMON_VALUE_LOOPS_H

#include <float.h>

#include "kernels/common/vec.h"
#include "kernels/filter.h"

typedef float vec_f32 __attribute__((vector_size(HFL_VEC_BYTES)));
typedef double vec_f64 __attribute__((vector_size(HFL_VEC_BYTES)));

/* Without this, the reference's integer arithmetic has to exchange decimals. */
#if FLT_EVAL_METHOD == 0 && !defined(__FAST_MATH__)
#define FLOATS_ROUND_ONCE true
#else
#define FLOATS_ROUND_ONCE false
#endif

/* All ones in each value that is 0 once its lowest `bits` bits are left out, for widths of 4 and 8. SSE2
 * cannot compare 64-bit values, so this takes the sign of a subtraction. */
HFL_INLINE vec fits_vec(vec values, unsigned bits, unsigned width) {
    return width == 4 ? (vec)((vec_u32)values >> bits == 0)
                      : signs_vec((vec)(((vec_u64)values >> bits) - 1) & ~(bits == 0 ? values : (vec){0}), 8);
}

HFL_INLINE vec select_vec(vec mask, vec if_set, vec if_clear) {
    return (if_set & mask) | (if_clear & ~mask);
}

/* Adding this to an integer that stands for a decimal leaves no bit above hfl_decimal_bits. */
HFL_INLINE vec decimal_limit(unsigned width) {
    return width == 4 ? (vec)((vec_u32){0} + (UINT32_C(1) << (hfl_decimal_bits(4) - 1)))
                      : (vec)((vec_u64){0} + (UINT64_C(1) << (hfl_decimal_bits(8) - 1)));
}

/* Adding 1.5 * 2^52 to a double rounds it to an integer, which then stands in the low bits of the sum. So the
 * conversions in both directions are additions. */
HFL_INLINE vec exchange_vec(vec values, unsigned width, double power, bool only_integers) {
    const unsigned bits = hfl_decimal_bits(width);
    const vec magic = width == 4 ? (vec)((vec_f32){0} + 0x1.8p23F) : (vec)((vec_f64){0} + 0x1.8p52);
    const vec limit = decimal_limit(width);
    const vec is_integer = only_integers ? ~(vec){0} : fits_vec(add_vec(values, limit, width), bits, width);
    const vec floats = values & ~is_integer;
    /* Where scalars have excess precision, gcc refuses to mix them with vectors. */
    vec_f32 power_32;
    vec_f64 power_64;
    for (size_t i = 0; i < sizeof(vec) / sizeof(float); i++) {
        power_32[i] = (float)power;
        power_64[i / 2] = power;
    }
    const vec rounded = width == 4 ? (vec)((vec_f32)floats * power_32 + (vec_f32)magic)
                                   : (vec)((vec_f64)floats * power_64 + (vec_f64)magic);
    const vec biased = add_vec(only_integers ? magic : rounded, values & is_integer, width);
    const vec decimals = width == 4 ? (vec)(((vec_f32)biased - (vec_f32)magic) / power_32)
                                    : (vec)(((vec_f64)biased - (vec_f64)magic) / power_64);
    const vec integers = subtract_vec(biased, magic, width);
    const vec is_decimal =
        fits_vec(decimals ^ values, 0, width) & fits_vec(add_vec(integers, limit, width), bits, width);
    return select_vec(is_integer, decimals, select_vec(is_decimal, integers, values));
}

typedef enum {
    STEP_ROTATE_LEFT,
    STEP_ROTATE_RIGHT,
    STEP_EXCHANGE_DECIMALS,
    STEP_MAKE_DECIMALS,
    /* These have a second input. */
    STEP_SUBTRACT,
    STEP_SUBTRACT_ZIGZAG,
    STEP_SUBTRACT_ZIGZAG_24,
    STEP_ADD,
    STEP_ADD_ZIGZAG
} value_step;

typedef struct {
    uint8_t *dst;
    const uint8_t *a;
    const uint8_t *b;
    double power;
} operands;

HFL_INLINE vec apply_step(vec a, vec b, unsigned width, value_step step, double power) {
    const vec difference = subtract_vec(a, b, width);
    switch (step) {
    case STEP_ROTATE_LEFT:
        return rotate_vec(a, 1, width);
    case STEP_ROTATE_RIGHT:
        return rotate_vec(a, 8 * width - 1, width);
    case STEP_EXCHANGE_DECIMALS:
    case STEP_MAKE_DECIMALS:
        return exchange_vec(a, width, power, step == STEP_MAKE_DECIMALS);
    case STEP_SUBTRACT:
        return difference;
    case STEP_SUBTRACT_ZIGZAG:
        return add_vec(difference, difference, width) ^ signs_vec(difference, width);
    case STEP_SUBTRACT_ZIGZAG_24:
        return add_vec(difference, difference, 4) ^ signs_vec((vec)((vec_u32)difference << 8), 4);
    case STEP_ADD:
        return add_vec(a, b, width);
    default:
        return add_vec(undo_zigzag_vec(a, width), b, width);
    }
}

/* Up to one vector. */
HFL_INLINE void map_vector(operands with, size_t at, size_t size, unsigned width, value_step step) {
    const vec a = load_vec(with.a + at, size, width);
    const vec b = step >= STEP_SUBTRACT ? load_vec(with.b + at, size, width) : a;
    store_vec(with.dst + at, apply_step(a, b, width, step, with.power), size, width);
}

/* The last vector overlaps the one before, so only the shortest input needs a partial one. */
HFL_INLINE void map_values(operands with, size_t size, unsigned width, value_step step) {
    if (size < sizeof(vec)) {
        map_vector(with, 0, size, width, step);
        return;
    }
    const size_t last = size - sizeof(vec);
    for (size_t at = 0; at < last; at += sizeof(vec)) {
        map_vector(with, at, sizeof(vec), width, step);
    }
    map_vector(with, last, sizeof(vec), width, step);
}

/* One loop for each width from `narrowest` up. */
HFL_INLINE void map_any_width(operands with, size_t size, unsigned width, value_step step,
                              unsigned narrowest) {
    if (narrowest <= 1 && width == 1) {
        map_values(with, size, 1, step);
    } else if (narrowest <= 2 && width == 2) {
        map_values(with, size, 2, step);
    } else if (width <= 4) {
        map_values(with, size, 4, step);
    } else {
        map_values(with, size, 8, step);
    }
}

static void rotate_left(uint8_t *dst, const uint8_t *src, size_t size, unsigned width) {
    map_any_width((operands){.dst = dst, .a = src}, size, width, STEP_ROTATE_LEFT, 2);
}

static void rotate_right(uint8_t *dst, const uint8_t *src, size_t size, unsigned width) {
    map_any_width((operands){.dst = dst, .a = src}, size, width, STEP_ROTATE_RIGHT, 2);
}

/* As a rule that holds in decoding, where it leaves a third of the work. In encoding one vector denies it. */
HFL_INLINE bool has_only_integers(const uint8_t *src, size_t size, unsigned width) {
    const vec limit = decimal_limit(width);
    const vec above = subtract_vec((vec){0}, add_vec(limit, limit, width), width);
    if (size < sizeof(vec)) {
        return false;
    }
    vec seen = add_vec(load_vec(src + size - sizeof(vec), sizeof(vec), width), limit, width);
    for (size_t at = any_set(seen & above) ? size : 0; at + sizeof(vec) < size; at += sizeof(vec)) {
        seen |= add_vec(load_vec(src + at, sizeof(vec), width), limit, width);
    }
    return !any_set(seen & above);
}

static void exchange_decimals(uint8_t *dst, const uint8_t *src, size_t size, unsigned width,
                              unsigned digits) {
    const operands with = {.dst = dst, .a = src, .power = (double)hfl_power_of_ten(digits)};
    if (width == 4 ? has_only_integers(src, size, 4) : has_only_integers(src, size, 8)) {
        map_any_width(with, size, width, STEP_MAKE_DECIMALS, 4);
    } else {
        map_any_width(with, size, width, STEP_EXCHANGE_DECIMALS, 4);
    }
}

static void subtract(uint8_t *dst, const uint8_t *a, const uint8_t *b, size_t size, unsigned width,
                     bool zigzag) {
    const operands with = {.dst = dst, .a = a, .b = b};
    if (!zigzag) {
        map_any_width(with, size, width, STEP_SUBTRACT, 1);
    } else if (width == 3) {
        map_values(with, size, 4, STEP_SUBTRACT_ZIGZAG_24);
    } else {
        map_any_width(with, size, width, STEP_SUBTRACT_ZIGZAG, 1);
    }
}

static void add(uint8_t *dst, const uint8_t *differences, const uint8_t *b, size_t size, unsigned width,
                bool zigzag) {
    const operands with = {.dst = dst, .a = differences, .b = b};
    if (zigzag) {
        map_any_width(with, size, width, STEP_ADD_ZIGZAG, 1);
    } else {
        map_any_width(with, size, width, STEP_ADD, 1);
    }
}

/* Up to one vector. Channel 1 is the value after channel 0, and the value before channel 2. */
HFL_INLINE void mix_vector(uint8_t *dst, const uint8_t *src, size_t size, unsigned width, vec columns,
                           bool restore) {
    const vec firsts = (vec)(columns < (uint8_t)width);
    const vec thirds = (vec)(columns - (uint8_t)(2 * width) < (uint8_t)width);
    const vec values = load_vec(src, size, width);
    const vec bases =
        (load_vec(src + width, size, width) & firsts) | (load_vec(src - width, size, width) & thirds);
    store_vec(dst, restore ? add_vec(values, bases, width) : subtract_vec(values, bases, width), size, width);
}

/* A step takes the whole records that fit a vector, so that each channel keeps its places. */
HFL_INLINE void mix_records(uint8_t *dst, const uint8_t *src, size_t size, unsigned width, size_t stride,
                            bool restore) {
    const size_t step = sizeof(vec) / stride * stride;
    const vec columns = vec_columns(stride);
    size_t at = 0;
    for (; at + sizeof(vec) <= size; at += step) {
        mix_vector(dst + at, src + at, sizeof(vec), width, columns, restore);
    }
    mix_vector(dst + at, src + at, size - at, width, columns, restore);
}

static void mix_colours(uint8_t *dst, const uint8_t *src, size_t size, unsigned width, unsigned channels,
                        bool restore) {
    if (width == 1) {
        mix_records(dst, src, size, 1, channels, restore);
    } else if (width == 2) {
        mix_records(dst, src, size, 2, 2 * (size_t)channels, restore);
    } else {
        mix_records(dst, src, size, 4, 4 * (size_t)channels, restore);
    }
}

static inline void install_value_loops(hfl_filter_kernels *kernels) {
    kernels->rotate_left = rotate_left;
    kernels->rotate_right = rotate_right;
    kernels->subtract = subtract;
    kernels->add = add;
    kernels->mix_colours = mix_colours;
    if (FLOATS_ROUND_ONCE) {
        kernels->exchange_decimals = exchange_decimals;
    }
}

#endif
