/* Running sums and reordering for the sets whose widest byte shuffle is 16 bytes: all but avx512. */
#ifndef HFL_SIMD_COMMON_SHUFFLE_PICKING_H
#define HFL_SIMD_COMMON_SHUFFLE_PICKING_H

#include <simde/x86/ssse3.h>

#include "simd/common/reordering.h"
#include "simd/common/running_sums.h"
#include "simd/common/triples.h"

HFL_INLINE vec pick_bytes(vec bytes, vec sources) {
    return (vec)simde_mm_shuffle_epi8((simde__m128i)bytes, (simde__m128i)sources);
}

#endif
