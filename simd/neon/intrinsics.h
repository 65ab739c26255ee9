/* The NEON instructions that the compilers' portable vectors cannot spell. SIMDe emulates them elsewhere. */
#ifndef HFL_SIMD_NEON_INTRINSICS_H
#define HFL_SIMD_NEON_INTRINSICS_H

#include <simde/arm/neon/padd.h>
#include <simde/arm/neon/qtbl.h>
#include <simde/arm/neon/qtbx.h>
#include <simde/arm/neon/uzp1.h>
#include <simde/arm/neon/uzp2.h>
#include <simde/arm/neon/zip1.h>
#include <simde/arm/neon/zip2.h>

#include "base/bytes.h"
#include "base/compiler.h"

enum {
    VECTOR_BYTES = 16
};

typedef uint8_t vec128 __attribute__((vector_size(VECTOR_BYTES)));
typedef uint32_t vec128_u32 __attribute__((vector_size(VECTOR_BYTES)));
typedef uint64_t vec128_u64 __attribute__((vector_size(VECTOR_BYTES)));

HFL_INLINE vec128 load_128(const uint8_t *src) {
    vec128 bytes;
    memcpy(&bytes, src, sizeof bytes);
    return bytes;
}

HFL_INLINE void store_128(uint8_t *dst, vec128 bytes) {
    memcpy(dst, &bytes, sizeof bytes);
}

HFL_INLINE simde_uint8x16_t to_neon(vec128 bytes) {
    simde_uint8x16_t same;
    memcpy(&same, &bytes, sizeof same);
    return same;
}

HFL_INLINE vec128 from_neon(simde_uint8x16_t bytes) {
    return load_128((const uint8_t *)&bytes);
}

/* An index past the table gives 0. */
HFL_INLINE vec128 look_up_16(vec128 table, vec128 indexes) {
    return from_neon(simde_vqtbl1q_u8(to_neon(table), to_neon(indexes)));
}

HFL_INLINE vec128 look_up_32(const uint8_t table[2 * VECTOR_BYTES], vec128 indexes) {
    const simde_uint8x16x2_t halves = {{to_neon(load_128(table)), to_neon(load_128(table + VECTOR_BYTES))}};
    return from_neon(simde_vqtbl2q_u8(halves, to_neon(indexes)));
}

/* An index past the table gives the byte of `kept`. */
HFL_INLINE vec128 look_up_or_keep(vec128 kept, vec128 table, vec128 indexes) {
    return from_neon(simde_vqtbx1q_u8(to_neon(kept), to_neon(table), to_neon(indexes)));
}

HFL_INLINE vec128 add_neighbours(vec128 first, vec128 second) {
    return from_neon(simde_vpaddq_u8(to_neon(first), to_neon(second)));
}

HFL_INLINE vec128 even_bytes(vec128 first, vec128 second) {
    return from_neon(simde_vuzp1q_u8(to_neon(first), to_neon(second)));
}

HFL_INLINE vec128 odd_bytes(vec128 first, vec128 second) {
    return from_neon(simde_vuzp2q_u8(to_neon(first), to_neon(second)));
}

HFL_INLINE vec128 zip_low(vec128 first, vec128 second) {
    return from_neon(simde_vzip1q_u8(to_neon(first), to_neon(second)));
}

HFL_INLINE vec128 zip_high(vec128 first, vec128 second) {
    return from_neon(simde_vzip2q_u8(to_neon(first), to_neon(second)));
}

#endif
