/* Byte planes of records of three bytes, such as pixels. Each vector is picked from three. */
#ifndef HFL_SIMD_COMMON_TRIPLES_H
#define HFL_SIMD_COMMON_TRIPLES_H

#include "kernels/scalar/records.h"
#include "simd/common/picking.h"

/* What vector `to` of the output takes from vector `from` of the input. */
HFL_INLINE vec triple_sources(unsigned to, unsigned from, bool joining) {
    vec sources;
    HFL_UNROLL
    for (unsigned i = 0; i < sizeof sources; i++) {
        const unsigned place = to * HFL_VEC_BYTES + i;
        const unsigned source = joining ? place % 3 * HFL_VEC_BYTES + place / 3 : 3 * i + to;
        sources[i] = (uint8_t)(source / HFL_VEC_BYTES == from ? source % HFL_VEC_BYTES : 0x80);
    }
    return sources;
}

/* The vectors of planes follow each other, and those of records lie three apart. Returns the records done. */
HFL_INLINE size_t pick_triples(uint8_t *const dst[3], const uint8_t *const src[3], size_t count,
                               bool joining) {
    vec sources[3][3];
    HFL_UNROLL
    for (unsigned i = 0; i < 9; i++) {
        sources[i / 3][i % 3] = triple_sources(i / 3, i % 3, joining);
    }
    size_t at = 0;
    for (; at + sizeof(vec) <= count; at += sizeof(vec)) {
        vec in[3];
        HFL_UNROLL
        for (unsigned k = 0; k < 3; k++) {
            in[k] = load_vec(src[k] + (joining ? at : 3 * at), sizeof(vec), 1);
        }
        HFL_UNROLL
        for (unsigned k = 0; k < 3; k++) {
            const vec out = pick_bytes(in[0], sources[k][0]) | pick_bytes(in[1], sources[k][1]) |
                            pick_bytes(in[2], sources[k][2]);
            store_vec(dst[k] + (joining ? 3 * at : at), out, sizeof(vec), 1);
        }
    }
    return at;
}

static inline void split_triples(uint8_t *const planes[], const uint8_t *src, size_t count) {
    size_t done = 0;
    if (count >= sizeof(vec)) {
        uint8_t *const to[] = {planes[0], planes[1], planes[2]};
        done = pick_triples(to, (const uint8_t *const[]){src, src + sizeof(vec), src + 2 * sizeof(vec)},
                            count, false);
    }
    hfl_scalar_split_records(planes, src, done, count, 3);
}

static inline void join_triples(uint8_t *dst, const uint8_t *const planes[], size_t count) {
    size_t done = 0;
    if (count >= sizeof(vec)) {
        const uint8_t *const from[] = {planes[0], planes[1], planes[2]};
        done = pick_triples((uint8_t *const[]){dst, dst + sizeof(vec), dst + 2 * sizeof(vec)}, from, count,
                            true);
    }
    hfl_scalar_join_records(dst, planes, done, count, 3);
}

#endif
