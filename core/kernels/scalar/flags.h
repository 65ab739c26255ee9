/* From the result of comparing 16 bytes to a mask of bits. */
#ifndef HFL_KERNELS_SCALAR_FLAGS_H
#define HFL_KERNELS_SCALAR_FLAGS_H

#include "kernels/common/vec.h"

/* Each byte of `flags` is 0 or 255. */
HFL_INLINE unsigned bits_of_flags(vec flags) {
#ifdef __SSE2__
    typedef char chars_16 __attribute__((vector_size(16)));
    return (unsigned)__builtin_ia32_pmovmskb128((chars_16)flags);
#else
    /* The product gathers the low bits of eight bytes at its top. */
    const uint64_t gather = UINT64_C(0x0102040810204080);
    const vec_u64 words = (vec_u64)swap_if_big_endian(flags & 1, 8);
    return (unsigned)(words[0] * gather >> 56 | words[1] * gather >> 56 << 8);
#endif
}

#endif
