/* Depositing and extracting without an instruction for it. Each byte of a plane spreads or gathers its own
 * bits, all bytes of a vector at once. What is left to the set is moving those bits from and to the stream.
 */
#ifndef HFL_KERNELS_COMMON_DEPTHS_BYTEWISE_H
#define HFL_KERNELS_COMMON_DEPTHS_BYTEWISE_H

#include "kernels/common/depths/steps.h"

enum {
    VEC_WORDS = sizeof(vec) / 8
};

/* The number of ones in each byte. */
HFL_INLINE vec count_ones(vec bytes);

/* Gives each of a vector's worth of bytes the next `counts` bits from position `at`, with anything above
 * them. Returns the next position. */
HFL_INLINE size_t fetch_bits(uint8_t *bytes, const uint8_t *bits, size_t at, vec counts);

/* The reverse, with zeros above the bits of each byte. */
HFL_INLINE void append_bytes(bit_writer *out, vec bytes, vec counts);

/* All the bits from `bit` up in the bytes that lack it in `wanted`, and none in the others. */
HFL_INLINE vec from_gap_up(vec wanted, unsigned bit) {
    return -(~wanted & (uint8_t)(1U << bit));
}

static size_t deposit_bits(uint8_t *plane, const uint8_t *wanted, size_t size, const uint8_t *bits, size_t at,
                           unsigned share) {
    (void)share;
    for (size_t i = 0; i < size; i += sizeof(vec)) {
        at = fetch_bits(plane + i, bits, at, count_ones(read_vec(wanted + i)));
    }
    for (size_t i = 0; i < size; i += sizeof(vec)) {
        const vec mask = read_vec(wanted + i);
        vec spread = read_vec(plane + i);
        HFL_UNROLL
        for (unsigned bit = 0; bit < 7; bit++) {
            spread += spread & from_gap_up(mask, bit);
        }
        write_vec(plane + i, spread & mask);
    }
    return at;
}

static void extract_bits(bit_writer *writer, const uint8_t *plane, const uint8_t *wanted, size_t size) {
    _Alignas(vec) uint8_t bytes[PLANE_BYTES];
    for (size_t i = 0; i < size; i += sizeof(vec)) {
        const vec mask = read_vec(wanted + i);
        vec gathered = read_vec(plane + i);
        HFL_UNROLL
        for (unsigned bit = 7; bit > 0; bit--) {
            /* The gap itself is a zero, so no bit crosses into the next byte. */
            gathered -= (vec)((vec_u64)(gathered & from_gap_up(mask, bit - 1)) >> 1);
        }
        write_vec(bytes + i, gathered);
    }
    bit_writer out = *writer;
    for (size_t i = 0; i < size; i += sizeof(vec)) {
        append_bytes(&out, read_vec(bytes + i), count_ones(read_vec(wanted + i)));
    }
    *writer = out;
}

#endif
