/* Depositing and extracting without an instruction for it. Each byte of a plane spreads or gathers its own
 * bits, all bytes of a vector at once. What is left to the set is moving those bits from and to the stream.
 */
#ifndef HFL_KERNELS_COMMON_DEPTHS_BYTEWISE_H
#define HFL_KERNELS_COMMON_DEPTHS_BYTEWISE_H

#include "kernels/common/depths/steps.h"

enum {
    VEC_WORDS = sizeof(vec) / 8,
    /* Each vector is a long chain of steps, so those of a group take turns. */
    CHAINS = GROUP_BYTES / sizeof(vec)
};

/* The number of ones in each byte. */
HFL_INLINE vec count_ones(vec bytes);

/* What fetch_bits wants to know of the counts of one vector. */
HFL_INLINE vec prepare_fetch(vec counts);

/* Replaces that with the bits of each byte from position `at` on, with anything above them. Returns the next
 * position. */
HFL_INLINE size_t fetch_bits(uint8_t *bytes, const uint8_t *bits, size_t at);

/* The reverse, for each word of 8 bytes, which have zeros above their bits. It gives the joined bits and
 * their number. */
HFL_INLINE void join_bytes(uint64_t words[VEC_WORDS], uint64_t lengths[VEC_WORDS], const uint8_t *bytes,
                           vec counts);

/* All the bits from `bit` up in the bytes that lack it in `wanted`, and none in the others. */
HFL_INLINE vec from_gap_up(vec wanted, unsigned bit) {
    return -(~wanted & (uint8_t)(1U << bit));
}

/* Opens the gaps of each byte, from the lowest. */
HFL_INLINE void spread_group(uint8_t *plane, const uint8_t *wanted) {
    vec masks[CHAINS];
    vec bytes[CHAINS];
    HFL_UNROLL
    for (size_t i = 0; i < CHAINS; i++) {
        masks[i] = read_vec(wanted + i * sizeof(vec));
        bytes[i] = read_vec(plane + i * sizeof(vec));
    }
    HFL_UNROLL
    for (unsigned bit = 0; bit < 7; bit++) {
        HFL_UNROLL
        for (size_t i = 0; i < CHAINS; i++) {
            bytes[i] += bytes[i] & from_gap_up(masks[i], bit);
        }
    }
    HFL_UNROLL
    for (size_t i = 0; i < CHAINS; i++) {
        write_vec(plane + i * sizeof(vec), bytes[i] & masks[i]);
    }
}

/* Closes them, from the highest. A gap is a zero, so no bit crosses into the next byte. */
HFL_INLINE void gather_group(uint8_t *gathered, const uint8_t *plane, const uint8_t *wanted) {
    vec masks[CHAINS];
    vec bytes[CHAINS];
    HFL_UNROLL
    for (size_t i = 0; i < CHAINS; i++) {
        masks[i] = read_vec(wanted + i * sizeof(vec));
        bytes[i] = read_vec(plane + i * sizeof(vec));
    }
    HFL_UNROLL
    for (unsigned bit = 7; bit > 0; bit--) {
        HFL_UNROLL
        for (size_t i = 0; i < CHAINS; i++) {
            bytes[i] -= (vec)((vec_u64)(bytes[i] & from_gap_up(masks[i], bit - 1)) >> 1);
        }
    }
    HFL_UNROLL
    for (size_t i = 0; i < CHAINS; i++) {
        write_vec(gathered + i * sizeof(vec), bytes[i]);
    }
}

/* In one loop the chain would be too long for the processor to overlap its turns. */
static size_t deposit_bits(uint8_t *plane, const uint8_t *wanted, size_t size, const uint8_t *bits, size_t at,
                           unsigned share) {
    (void)share;
    for (size_t i = 0; i < size; i += sizeof(vec)) {
        write_vec(plane + i, prepare_fetch(count_ones(read_vec(wanted + i))));
    }
    for (size_t i = 0; i < size; i += sizeof(vec)) {
        at = fetch_bits(plane + i, bits, at);
    }
    for (size_t i = 0; i < size; i += GROUP_BYTES) {
        spread_group(plane + i, wanted + i);
    }
    return at;
}

static void extract_bits(bit_writer *writer, const uint8_t *plane, const uint8_t *wanted, size_t size,
                         unsigned share) {
    (void)share;
    _Alignas(vec) uint8_t gathered[PLANE_BYTES];
    for (size_t i = 0; i < size; i += GROUP_BYTES) {
        gather_group(gathered + i, plane + i, wanted + i);
    }
    uint64_t words[PLANE_BYTES / 8];
    uint64_t lengths[PLANE_BYTES / 8];
    for (size_t i = 0; i < size; i += sizeof(vec)) {
        join_bytes(words + i / 8, lengths + i / 8, gathered + i, count_ones(read_vec(wanted + i)));
    }
    bit_writer out = *writer;
    for (size_t i = 0; i < size / 8; i += APPENDED_WORDS) {
        append_words(&out, words + i, lengths + i);
    }
    *writer = out;
}

#endif
