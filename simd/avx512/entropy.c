#include "simd/avx512/entropy.h"

#include "kernels/cost.h"
#include "simd/sets.h"

static void histogram_with_scratch(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size,
                                   void *scratch) {
    (void)scratch;
    hfl_avx512_histogram(counts, src, size);
}

void hfl_install_avx512_entropy(hfl_entropy_kernels *kernels) {
    *kernels = (hfl_entropy_kernels){hfl_avx512_histogram, histogram_with_scratch, hfl_avx512_count_unseen,
                                     hfl_entropy_cost,     hfl_avx512_pack,        hfl_avx512_build_table,
                                     hfl_avx512_decode};
}
