/* Depositing and extracting with BMI2's instructions, 64 symbols at a time. */
#ifndef HFL_SIMD_COMMON_DEPTHS_PDEP_H
#define HFL_SIMD_COMMON_DEPTHS_PDEP_H

#include "kernels/common/depths/steps.h"

#ifdef __BMI2__
#include <immintrin.h>
#define deposit_word _pdep_u64
#define extract_word _pext_u64
#else /* SIMDe does not emulate BMI2. */
static uint64_t deposit_word(uint64_t bits, uint64_t mask) {
    uint64_t word = 0;
    for (; mask != 0; mask &= mask - 1, bits >>= 1) {
        word |= mask & -mask & -(bits & 1);
    }
    return word;
}

static uint64_t extract_word(uint64_t word, uint64_t mask) {
    uint64_t bits = 0;
    for (unsigned count = 0; mask != 0; mask &= mask - 1, count++) {
        bits |= (uint64_t)((word & mask & -mask) != 0) << count;
    }
    return bits;
}
#endif

enum {
    /* What one load is sure to bring, at any bit position. */
    LOADED_BITS = 57,
    /* Shares in 256. Up to the first, one load nearly always serves two words, and up to the second, one
     * store does. From the third on, one load often fails to serve one. */
    SPARSE_SHARE = 84,
    PAIRED_SHARE = 100,
    DENSE_SHARE = 208
};

/* With these two in registers, BMI has instructions that spare copying the position. */
typedef struct {
    const uint8_t *bits;
    size_t three;
    size_t not_seven;
} bit_source;

HFL_INLINE uint64_t some_bits_at(bit_source from, size_t at) {
    return hfl_load_le64(from.bits + (at >> from.three)) >> (at & ~from.not_seven);
}

HFL_INLINE uint64_t all_bits_at(bit_source from, size_t at) {
    return some_bits_at(from, at) | hfl_load_le64(from.bits + (at >> from.three) + 1)
                                        << (8 - (at & ~from.not_seven));
}

/* Each of these deposits two words, and returns the next position. */
static inline size_t deposit_dense(uint8_t *plane, const uint8_t *wanted, bit_source from, size_t at) {
    HFL_UNROLL
    for (size_t i = 0; i < 16; i += 8) {
        const uint64_t mask = hfl_load_le64(wanted + i);
        hfl_store_le64(plane + i, deposit_word(all_bits_at(from, at), mask));
        at += (size_t)__builtin_popcountll(mask);
    }
    return at;
}

static inline size_t deposit_middling(uint8_t *plane, const uint8_t *wanted, bit_source from, size_t at) {
    HFL_UNROLL
    for (size_t i = 0; i < 16; i += 8) {
        const uint64_t mask = hfl_load_le64(wanted + i);
        const size_t count = (size_t)__builtin_popcountll(mask);
        const uint64_t bits =
            HFL_UNLIKELY(count > LOADED_BITS) ? all_bits_at(from, at) : some_bits_at(from, at);
        hfl_store_le64(plane + i, deposit_word(bits, mask));
        at += count;
    }
    return at;
}

static inline size_t deposit_sparse(uint8_t *plane, const uint8_t *wanted, bit_source from, size_t at) {
    const uint64_t masks[2] = {hfl_load_le64(wanted), hfl_load_le64(wanted + 8)};
    const size_t first = (size_t)__builtin_popcountll(masks[0]);
    const size_t both = first + (size_t)__builtin_popcountll(masks[1]);
    if (HFL_UNLIKELY(both > LOADED_BITS)) {
        return deposit_dense(plane, wanted, from, at);
    }
    const uint64_t bits = some_bits_at(from, at);
    hfl_store_le64(plane, deposit_word(bits, masks[0]));
    hfl_store_le64(plane + 8, deposit_word(bits >> first, masks[1]));
    return at + both;
}

HFL_INLINE size_t deposit_words(uint8_t *plane, const uint8_t *wanted, size_t size, bit_source from,
                                size_t at,
                                size_t (*deposit_two)(uint8_t *, const uint8_t *, bit_source, size_t)) {
    for (const uint8_t *end = wanted + size; wanted < end; wanted += GROUP_BYTES, plane += GROUP_BYTES) {
        HFL_UNROLL
        for (size_t i = 0; i < GROUP_BYTES; i += 16) {
            at = deposit_two(plane + i, wanted + i, from, at);
        }
    }
    return at;
}

static HFL_NOINLINE size_t deposit_bits(uint8_t *plane, const uint8_t *wanted, size_t size,
                                        const uint8_t *bits, size_t at, unsigned share) {
    bit_source from = {bits, 3, ~(size_t)7};
    HFL_PIN(from.three);
    HFL_PIN(from.not_seven);
    return share >= DENSE_SHARE   ? deposit_words(plane, wanted, size, from, at, deposit_dense)
           : share > SPARSE_SHARE ? deposit_words(plane, wanted, size, from, at, deposit_middling)
                                  : deposit_words(plane, wanted, size, from, at, deposit_sparse);
}

HFL_INLINE void extract_words(bit_writer *writer, const uint8_t *plane, const uint8_t *wanted, size_t size,
                              bool sparse) {
    bit_writer out = *writer;
    for (size_t at = 0; at < size; at += 8 * APPENDED_WORDS) {
        uint64_t words[APPENDED_WORDS];
        uint64_t counts[APPENDED_WORDS];
        HFL_UNROLL
        for (size_t i = 0; i < APPENDED_WORDS; i++) {
            const uint64_t mask = hfl_load_le64(wanted + at + 8 * i);
            words[i] = extract_word(hfl_load_le64(plane + at + 8 * i), mask);
            counts[i] = (uint64_t)__builtin_popcountll(mask);
        }
        const uint64_t first_two = counts[0] + counts[1];
        const uint64_t last_two = counts[2] + counts[3];
        if (sparse && HFL_LIKELY((first_two | last_two) < 64)) {
            append_bits(&out, words[0] | words[1] << counts[0], (size_t)first_two);
            append_bits(&out, words[2] | words[3] << counts[2], (size_t)last_two);
        } else {
            append_words(&out, words, counts);
        }
    }
    *writer = out;
}

static HFL_NOINLINE void extract_bits(bit_writer *writer, const uint8_t *plane, const uint8_t *wanted,
                                      size_t size, unsigned share) {
    if (share <= PAIRED_SHARE) {
        extract_words(writer, plane, wanted, size, true);
    } else {
        extract_words(writer, plane, wanted, size, false);
    }
}

#endif
