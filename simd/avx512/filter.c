/* Byte planes and running sums, 64 bytes a vector. Masks take the last, partial step. */
#include "kernels/scalar/filter.h"
#include "kernels/scalar/value_loops.h"
#include "simd/avx512/lookup.h"
#include "simd/avx512/packing.h"

/* `width` vectors hold 64 values. A round of unzipping puts all their even bytes before all the odd ones;
 * after log2(width) rounds each vector is one plane. Zipping undoes a round. */
HFL_INLINE void unzip_vectors(vec512 vectors[HFL_PLANES_MAX], unsigned width) {
    const vec512 evens = simde_mm512_add_epi8(byte_places(), byte_places());
    const vec512 odds = simde_mm512_add_epi8(evens, simde_mm512_set1_epi8(1));
    vec512 from[HFL_PLANES_MAX];
    HFL_UNROLL
    for (size_t k = 0; k < width; k++) {
        from[k] = vectors[k];
    }
    HFL_UNROLL
    for (size_t k = 0; k < width / 2; k++) {
        vectors[k] = simde_mm512_permutex2var_epi8(from[2 * k], evens, from[2 * k + 1]);
        vectors[width / 2 + k] = simde_mm512_permutex2var_epi8(from[2 * k], odds, from[2 * k + 1]);
    }
}

HFL_INLINE void zip_vectors(vec512 vectors[HFL_PLANES_MAX], unsigned width) {
    /* 0, 64, 1, 65, ... */
    const vec512 halves =
        simde_mm512_and_si512(simde_mm512_srli_epi16(byte_places(), 1), simde_mm512_set1_epi8(31));
    const vec512 fronts = simde_mm512_add_epi8(halves, simde_mm512_set1_epi16(64 << 8));
    const vec512 backs = simde_mm512_add_epi8(fronts, simde_mm512_set1_epi8(32));
    vec512 from[HFL_PLANES_MAX];
    HFL_UNROLL
    for (size_t k = 0; k < width; k++) {
        from[k] = vectors[k];
    }
    HFL_UNROLL
    for (size_t k = 0; k < width / 2; k++) {
        vectors[2 * k] = simde_mm512_permutex2var_epi8(from[k], fronts, from[width / 2 + k]);
        vectors[2 * k + 1] = simde_mm512_permutex2var_epi8(from[k], backs, from[width / 2 + k]);
    }
}

/* Up to 64 values from value `at`. */
HFL_INLINE void split_step(uint8_t *const planes[], const uint8_t *src, size_t at, size_t count,
                           unsigned width) {
    vec512 vectors[HFL_PLANES_MAX];
    HFL_UNROLL
    for (size_t k = 0; k < width; k++) {
        const size_t skipped = hfl_min(64 * k, count * width);
        vectors[k] = load_first_bytes(src + at * width + skipped, count * width - skipped);
    }
    HFL_UNROLL
    for (int round = 0; round < __builtin_ctz(width); round++) {
        unzip_vectors(vectors, width);
    }
    HFL_UNROLL
    for (size_t k = 0; k < width; k++) {
        store_first_bytes(planes[k] + at, vectors[k], count);
    }
}

HFL_INLINE void join_step(uint8_t *dst, const uint8_t *const planes[], size_t at, size_t count,
                          unsigned width) {
    vec512 vectors[HFL_PLANES_MAX];
    HFL_UNROLL
    for (size_t k = 0; k < width; k++) {
        vectors[k] = load_first_bytes(planes[k] + at, count);
    }
    HFL_UNROLL
    for (int round = 0; round < __builtin_ctz(width); round++) {
        zip_vectors(vectors, width);
    }
    HFL_UNROLL
    for (size_t k = 0; k < width; k++) {
        const size_t skipped = hfl_min(64 * k, count * width);
        store_first_bytes(dst + at * width + skipped, vectors[k], count * width - skipped);
    }
}

HFL_INLINE void split_values(uint8_t *const planes[], const uint8_t *src, size_t count, unsigned width) {
    size_t at = 0;
    for (; at + 64 <= count; at += 64) {
        split_step(planes, src, at, 64, width);
    }
    if (at < count) {
        split_step(planes, src, at, count - at, width);
    }
}

HFL_INLINE void join_values(uint8_t *dst, const uint8_t *const planes[], size_t count, unsigned width) {
    size_t at = 0;
    for (; at + 64 <= count; at += 64) {
        join_step(dst, planes, at, 64, width);
    }
    if (at < count) {
        join_step(dst, planes, at, count - at, width);
    }
}

static void split_planes(uint8_t *const planes[], const uint8_t *src, size_t count, unsigned width) {
    if (width == 2) {
        split_values(planes, src, count, 2);
    } else if (width == 4) {
        split_values(planes, src, count, 4);
    } else {
        split_values(planes, src, count, 8);
    }
}

static void join_planes(uint8_t *dst, const uint8_t *const planes[], size_t count, unsigned width) {
    if (width == 2) {
        join_values(dst, planes, count, 2);
    } else if (width == 4) {
        join_values(dst, planes, count, 4);
    } else {
        join_values(dst, planes, count, 8);
    }
}

HFL_INLINE vec512 add_lanes(vec512 a, vec512 b, unsigned width) {
    return width == 1   ? simde_mm512_add_epi8(a, b)
           : width == 2 ? simde_mm512_add_epi16(a, b)
                        : simde_mm512_add_epi32(a, b);
}

HFL_INLINE vec512 undo_zigzag(vec512 zigzags, unsigned width) {
    const vec512 ones = simde_mm512_set1_epi32(width == 1 ? 0x01010101 : width == 2 ? 0x00010001 : 1);
    const vec512 odd = simde_mm512_and_si512(zigzags, ones);
    const vec512 zero = simde_mm512_setzero_si512();
    const vec512 signs = width == 1   ? simde_mm512_sub_epi8(zero, odd)
                         : width == 2 ? simde_mm512_sub_epi16(zero, odd)
                                      : simde_mm512_sub_epi32(zero, odd);
    const vec512 halves = width == 1   ? simde_mm512_srli_epi32(simde_mm512_xor_si512(zigzags, odd), 1)
                          : width == 2 ? simde_mm512_srli_epi16(zigzags, 1)
                                       : simde_mm512_srli_epi32(zigzags, 1);
    return simde_mm512_xor_si512(halves, signs);
}

/* A row is one value of every channel, and a step takes the whole rows that fit a vector. Each round adds
 * the vector to itself 1, 2, 4, ... rows further on, which sums its rows. `carry` holds the row before the
 * step in the place of every row; one addition updates it, so steps hardly wait for each other. */
HFL_INLINE size_t add_rows(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width, size_t stride,
                           unsigned rounds) {
    const size_t step = 64 / stride * stride;
    vec512 sources[6];
    uint64_t reached[6];
    vec512 columns = byte_places();
    HFL_UNROLL
    for (unsigned i = 0; i < rounds; i++) {
        const unsigned round = rounds - 1 - i;
        const vec512 distance = simde_mm512_set1_epi8((int8_t)(stride << round));
        sources[round] = simde_mm512_sub_epi8(byte_places(), distance);
        reached[round] = ~low_mask(stride << round);
        columns = simde_mm512_min_epu8(columns, simde_mm512_sub_epi8(columns, distance));
    }
    const vec512 last_row = simde_mm512_add_epi8(columns, simde_mm512_set1_epi8((int8_t)(step - stride)));
    vec512 carry = simde_mm512_permutexvar_epi8(columns, load_first_bytes(values - stride, stride));
    size_t at = 0;
    for (; at + 64 <= size; at += step) {
        vec512 sums = undo_zigzag(simde_mm512_loadu_si512(deltas + at), width);
        HFL_UNROLL
        for (unsigned round = 0; round < rounds; round++) {
            sums = add_lanes(sums, simde_mm512_maskz_permutexvar_epi8(reached[round], sources[round], sums),
                             width);
        }
        simde_mm512_storeu_si512(values + at, add_lanes(carry, sums, width));
        carry = add_lanes(carry, simde_mm512_permutexvar_epi8(last_row, sums), width);
    }
    return at;
}

HFL_INLINE size_t add_rows_of_any_size(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                                       size_t stride) {
    switch (hfl_bit_width((uint32_t)(64 / stride - 1))) {
    case 0:
        return add_rows(values, deltas, size, width, stride, 0);
    case 1:
        return add_rows(values, deltas, size, width, stride, 1);
    case 2:
        return add_rows(values, deltas, size, width, stride, 2);
    case 3:
        return add_rows(values, deltas, size, width, stride, 3);
    case 4:
        return add_rows(values, deltas, size, width, stride, 4);
    case 5:
        return add_rows(values, deltas, size, width, stride, 5);
    default:
        return add_rows(values, deltas, size, width, stride, 6);
    }
}

static void add_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width, size_t stride) {
    size_t done = 0;
    if (stride <= 64) {
        done = width == 1   ? add_rows_of_any_size(values, deltas, size, 1, stride)
               : width == 2 ? add_rows_of_any_size(values, deltas, size, 2, stride)
                            : add_rows_of_any_size(values, deltas, size, 4, stride);
    }
    hfl_scalar_add_deltas(values + done, deltas + done, size - done, width, stride);
}

void hfl_install_avx512_filter(hfl_filter_kernels *kernels) {
    install_value_loops(kernels);
    kernels->split_planes = split_planes;
    kernels->join_planes = join_planes;
    kernels->add_deltas = add_deltas;
    hfl_install_avx512_packing(kernels);
}
