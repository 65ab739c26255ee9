/* Byte order and values of three bytes, each as one shuffle of a vector. */
#ifndef HFL_SIMD_COMMON_REORDERING_H
#define HFL_SIMD_COMMON_REORDERING_H

#include "kernels/scalar/filter.h"
#include "simd/common/picking.h"

enum {
    WIDENED_VALUES = sizeof(vec) / 4
};

/* Loads and stores are whole vectors, of which a step may use less. Returns the steps that fit both sizes. */
HFL_INLINE size_t pick_in_steps(uint8_t *dst, size_t dst_step, const uint8_t *src, size_t src_step,
                                size_t least_size, vec sources) {
    const size_t least_step = hfl_min(dst_step, src_step);
    const size_t steps = least_size < sizeof(vec) ? 0 : (least_size - sizeof(vec)) / least_step + 1;
#pragma GCC unroll 2
    for (size_t i = 0; i < steps; i++) {
        store_vec(dst + i * dst_step, pick_bytes(load_vec(src + i * src_step, sizeof(vec), 1), sources),
                  sizeof(vec), 1);
    }
    return steps;
}

static void swap_bytes(uint8_t *dst, const uint8_t *src, size_t size, unsigned width) {
    const vec sources = vec_places() ^ (uint8_t)(width - 1);
    const size_t done = sizeof(vec) * pick_in_steps(dst, sizeof(vec), src, sizeof(vec), size, sources);
    hfl_scalar_swap_bytes(dst + done, src + done, size - done, width);
}

/* For values of `from` bytes that become values of `to` bytes. */
HFL_INLINE vec sources_of_24_bits(unsigned to, unsigned from, bool big_endian) {
    vec sources;
    HFL_UNROLL
    for (unsigned i = 0; i < sizeof sources; i++) {
        const unsigned byte = i % to;
        const bool wanted = byte < 3 && i / to < WIDENED_VALUES;
        sources[i] = (uint8_t)(wanted ? i / to * from + (big_endian ? 2 - byte : byte) : 0x80);
    }
    return sources;
}

static void widen(uint8_t *dst, const uint8_t *src, size_t count, bool big_endian) {
    const vec sources = big_endian ? sources_of_24_bits(4, 3, true) : sources_of_24_bits(4, 3, false);
    const size_t done =
        WIDENED_VALUES * pick_in_steps(dst, sizeof(vec), src, 3 * WIDENED_VALUES, 3 * count, sources);
    hfl_scalar_widen(dst + 4 * done, src + 3 * done, count - done, big_endian);
}

static void narrow(uint8_t *dst, const uint8_t *src, size_t count, bool big_endian) {
    const vec sources = big_endian ? sources_of_24_bits(3, 4, true) : sources_of_24_bits(3, 4, false);
    const size_t done =
        WIDENED_VALUES * pick_in_steps(dst, 3 * WIDENED_VALUES, src, sizeof(vec), 3 * count, sources);
    hfl_scalar_narrow(dst + 3 * done, src + 4 * done, count - done, big_endian);
}

static inline void install_reordering(hfl_filter_kernels *kernels) {
    kernels->swap_bytes = swap_bytes;
    kernels->widen = widen;
    kernels->narrow = narrow;
}

#endif
