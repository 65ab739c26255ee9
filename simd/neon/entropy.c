/* The scalar set's histogram and table builder already compile to NEON, and for lanes its packer and decoder
 * take fewer instructions than the shuffles that would replace them. */
#include "simd/neon/intrinsics.h"
#include "simd/sets.h"

enum {
    STEP = 8 * VECTOR_BYTES
};

/* The low five bits of a symbol pick its byte, and the top three a bit in it. */
typedef uint8_t unseen_flags[2 * VECTOR_BYTES];

HFL_INLINE bool has_unseen(const unseen_flags flags, const uint8_t src[STEP]) {
    const vec128 bit_of = {1, 2, 4, 8, 16, 32, 64, 128};
    vec128 found = {0};
    HFL_UNROLL
    for (size_t i = 0; i < STEP; i += VECTOR_BYTES) {
        const vec128 bytes = load_128(src + i);
        found |= look_up_32(flags, bytes & 31) & look_up_16(bit_of, bytes >> 5);
    }
    return (((vec128_u64)found)[0] | ((vec128_u64)found)[1]) != 0;
}

static void take_unseen(uint32_t counts[HFL_SYMBOLS], unseen_flags flags, const uint8_t *src, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (counts[src[i]] == 0) {
            counts[src[i]] = 1;
            flags[src[i] % 32] &= (uint8_t) ~(1U << src[i] / 32);
        }
    }
}

static void count_unseen(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    unseen_flags flags = {0};
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        flags[symbol % 32] |= (uint8_t)((counts[symbol] == 0) << symbol / 32);
    }
    for (; size >= STEP; src += STEP, size -= STEP) {
        if (HFL_UNLIKELY(has_unseen(flags, src))) {
            take_unseen(counts, flags, src, STEP);
        }
    }
    take_unseen(counts, flags, src, size);
}

void hfl_install_neon_entropy(hfl_entropy_kernels *kernels) {
    kernels->count_unseen = count_unseen;
}
