#include "kernels/scalar/histogram.h"

#include "kernels/scalar/entropy.h"

void hfl_scalar_histogram(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    hfl_portable_histogram(counts, src, size);
}
