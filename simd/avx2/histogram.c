#include "kernels/scalar/histogram.h"

#include "simd/avx2/entropy.h"

void hfl_avx2_histogram(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    hfl_portable_histogram(counts, src, size);
}
