/* A vector of values in the compilers' portable vector extension, which unlike SIMDe's types lets one source
 * serve every vector size. Each set defines HFL_VEC_BYTES before its includes.
 * `width` is meant to be a constant where these are inlined. */
#ifndef HFL_KERNELS_COMMON_VEC_H
#define HFL_KERNELS_COMMON_VEC_H

#include <stdbool.h>

#include "base/bytes.h"
#include "base/compiler.h"

#ifndef HFL_VEC_BYTES
#error "Define HFL_VEC_BYTES, the size of this set's vectors, before the includes."
#endif

/* Only static functions take these vectors, so it does not matter that 32-bit x86 passes them oddly. */
#pragma GCC diagnostic ignored "-Wpsabi"

typedef uint8_t vec __attribute__((vector_size(HFL_VEC_BYTES)));
typedef uint16_t vec_u16 __attribute__((vector_size(HFL_VEC_BYTES)));
typedef uint32_t vec_u32 __attribute__((vector_size(HFL_VEC_BYTES)));
typedef uint64_t vec_u64 __attribute__((vector_size(HFL_VEC_BYTES)));
typedef int8_t vec_i8 __attribute__((vector_size(HFL_VEC_BYTES)));
typedef int16_t vec_i16 __attribute__((vector_size(HFL_VEC_BYTES)));
typedef int32_t vec_i32 __attribute__((vector_size(HFL_VEC_BYTES)));

enum {
    VEC_U32_COUNT = sizeof(vec_u32) / sizeof(uint32_t)
};

/* From an array of the machine's own numbers, at any alignment. */
HFL_INLINE vec_u32 load_vec_u32(const uint32_t *at) {
    vec_u32 values;
    memcpy(&values, at, sizeof values);
    return values;
}

HFL_INLINE vec swap_if_big_endian(vec values, unsigned width) {
    vec swapped = values;
    for (unsigned i = 0; !HFL_LITTLE_ENDIAN && i < sizeof values; i++) {
        swapped[i] = values[i ^ (width - 1)];
    }
    return swapped;
}

/* Little-endian values from the first `size` bytes, up to a whole vector; then zeros. */
HFL_INLINE vec load_vec(const uint8_t *at, size_t size, unsigned width) {
    vec values = {0};
    memcpy(&values, at, hfl_min(size, sizeof values));
    return swap_if_big_endian(values, width);
}

HFL_INLINE void store_vec(uint8_t *at, vec values, size_t size, unsigned width) {
    values = swap_if_big_endian(values, width);
    memcpy(at, &values, hfl_min(size, sizeof values));
}

/* For widths of 2, 4 and 8. */
HFL_INLINE vec rotate_vec(vec values, unsigned left, unsigned width) {
    return width == 2   ? (vec)((vec_u16)values << left | (vec_u16)values >> (16 - left))
           : width == 4 ? (vec)((vec_u32)values << left | (vec_u32)values >> (32 - left))
                        : (vec)((vec_u64)values << left | (vec_u64)values >> (64 - left));
}

/* The rest are for widths of 1, 2, 4 and 8. */
HFL_INLINE vec add_vec(vec a, vec b, unsigned width) {
    return width == 1   ? a + b
           : width == 2 ? (vec)((vec_u16)a + (vec_u16)b)
           : width == 4 ? (vec)((vec_u32)a + (vec_u32)b)
                        : (vec)((vec_u64)a + (vec_u64)b);
}

HFL_INLINE vec subtract_vec(vec a, vec b, unsigned width) {
    return width == 1   ? a - b
           : width == 2 ? (vec)((vec_u16)a - (vec_u16)b)
           : width == 4 ? (vec)((vec_u32)a - (vec_u32)b)
                        : (vec)((vec_u64)a - (vec_u64)b);
}

/* All ones in each value that is negative. */
HFL_INLINE vec signs_vec(vec values, unsigned width) {
    return width == 1   ? (vec)((vec_i8)values < 0)
           : width == 2 ? (vec)((vec_i16)values >> 15)
           : width == 4 ? (vec)((vec_i32)values >> 31)
                        : (vec)(-((vec_u64)values >> 63));
}

HFL_INLINE vec undo_zigzag_vec(vec zigzags, unsigned width) {
    return width == 1   ? zigzags >> 1 ^ -(zigzags & 1)
           : width == 2 ? (vec)((vec_u16)zigzags >> 1 ^ -((vec_u16)zigzags & 1))
           : width == 4 ? (vec)((vec_u32)zigzags >> 1 ^ -((vec_u32)zigzags & 1))
                        : (vec)((vec_u64)zigzags >> 1 ^ -((vec_u64)zigzags & 1));
}

HFL_INLINE bool any_set(vec bytes) {
    uint64_t any = 0;
    HFL_UNROLL
    for (size_t i = 0; i < sizeof(vec) / sizeof any; i++) {
        any |= ((vec_u64)bytes)[i];
    }
    return any != 0;
}

/* 0, 1, 2, ... */
HFL_INLINE vec vec_places(void) {
    vec places;
    HFL_UNROLL
    for (unsigned i = 0; i < sizeof places; i++) {
        places[i] = (uint8_t)i;
    }
    return places;
}

/* The place of each byte within its record, for records of `stride` bytes that fit a vector. */
HFL_INLINE vec vec_columns(size_t stride) {
    vec columns = vec_places();
    for (unsigned round = hfl_bit_width((uint32_t)((sizeof(vec) - 1) / stride)); round-- > 0;) {
        const uint8_t distance = (uint8_t)(stride << round);
        columns -= (vec)(columns >= distance) & distance;
    }
    return columns;
}

#endif
