/* Byte planes and running sums, 64 bytes a vector. Masks take the last, partial step. */
#define HFL_VEC_BYTES 64

#include "kernels/common/divisor_loops.h"
#include "kernels/common/machine_loops.h"
#include "kernels/common/search_loops.h"
#include "kernels/common/text_loops.h"
#include "kernels/common/value_loops.h"
#include "simd/avx512/lookup.h"
#include "simd/avx512/packing.h"
#include "simd/common/reordering.h"
#include "simd/common/running_sums.h"
#include "simd/common/triples.h"
#include "simd/sets.h"

HFL_INLINE void copy_vectors(vec512 to[], const vec512 from[], unsigned count) {
    HFL_UNROLL
    for (size_t k = 0; k < count; k++) {
        to[k] = from[k];
    }
}

/* `width` vectors hold 64 values. A round of unzipping puts all their even bytes before all the odd ones;
 * after log2(width) rounds each vector is one plane. Zipping undoes a round. */
HFL_INLINE void unzip_vectors(vec512 vectors[HFL_WIDTH_MAX], unsigned width) {
    const vec512 evens = simde_mm512_add_epi8(byte_places(), byte_places());
    const vec512 odds = simde_mm512_add_epi8(evens, simde_mm512_set1_epi8(1));
    vec512 from[HFL_WIDTH_MAX];
    copy_vectors(from, vectors, width);
    HFL_UNROLL
    for (size_t k = 0; k < width / 2; k++) {
        vectors[k] = simde_mm512_permutex2var_epi8(from[2 * k], evens, from[2 * k + 1]);
        vectors[width / 2 + k] = simde_mm512_permutex2var_epi8(from[2 * k], odds, from[2 * k + 1]);
    }
}

HFL_INLINE void zip_vectors(vec512 vectors[HFL_WIDTH_MAX], unsigned width) {
    /* 0, 64, 1, 65, ... */
    const vec512 halves =
        simde_mm512_and_si512(simde_mm512_srli_epi16(byte_places(), 1), simde_mm512_set1_epi8(31));
    const vec512 fronts = simde_mm512_add_epi8(halves, simde_mm512_set1_epi16(64 << 8));
    const vec512 backs = simde_mm512_add_epi8(fronts, simde_mm512_set1_epi8(32));
    vec512 from[HFL_WIDTH_MAX];
    copy_vectors(from, vectors, width);
    HFL_UNROLL
    for (size_t k = 0; k < width / 2; k++) {
        vectors[2 * k] = simde_mm512_permutex2var_epi8(from[k], fronts, from[width / 2 + k]);
        vectors[2 * k + 1] = simde_mm512_permutex2var_epi8(from[k], backs, from[width / 2 + k]);
    }
}

/* Up to 64 values from value `at`. */
HFL_INLINE void split_step(uint8_t *const planes[], const uint8_t *src, size_t at, size_t count,
                           unsigned width) {
    vec512 vectors[HFL_WIDTH_MAX];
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
    vec512 vectors[HFL_WIDTH_MAX];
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
    } else if (width == 8) {
        split_values(planes, src, count, 8);
    } else if (width == 3) {
        split_triples(planes, src, count);
    } else {
        hfl_scalar_split_records(planes, src, 0, count, width);
    }
}

static void join_planes(uint8_t *dst, const uint8_t *const planes[], size_t count, unsigned width) {
    if (width == 2) {
        join_values(dst, planes, count, 2);
    } else if (width == 4) {
        join_values(dst, planes, count, 4);
    } else if (width == 8) {
        join_values(dst, planes, count, 8);
    } else if (width == 3) {
        join_triples(dst, planes, count);
    } else {
        hfl_scalar_join_records(dst, planes, 0, count, width);
    }
}

HFL_INLINE vec pick_bytes(vec bytes, vec sources) {
    const simde__mmask64 present = ~simde_mm512_movepi8_mask((vec512)sources);
    return (vec)simde_mm512_maskz_permutexvar_epi8(present, (vec512)sources, (vec512)bytes);
}

void hfl_install_avx512_filter(hfl_filter_kernels *kernels) {
    install_value_loops(kernels);
    install_search_loops(kernels);
    install_text_loops(kernels);
    install_divisor_loops(kernels);
    install_machine_loops(kernels);
    install_reordering(kernels);
    install_running_sums(kernels);
    kernels->split_planes = split_planes;
    kernels->join_planes = join_planes;
    hfl_install_avx512_packing(kernels);
}
