/* Running sums for the sets whose widest byte shuffle is 16 bytes: avx2 and neon. */
#ifndef HFL_SIMD_COMMON_SHUFFLE_SUMS_H
#define HFL_SIMD_COMMON_SHUFFLE_SUMS_H

#include <simde/x86/ssse3.h>

#include "simd/common/running_sums.h"

HFL_INLINE vec pick_bytes(vec bytes, vec sources) {
    return (vec)simde_mm_shuffle_epi8((simde__m128i)bytes, (simde__m128i)sources);
}

HFL_INLINE vec vec_places(void) {
    return (vec){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
}

#endif
