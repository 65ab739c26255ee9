/* Apart from the other filters because its vectors are half their size. */
#define HFL_VEC_BYTES 16
#include "simd/avx2/picking.h"
#include "simd/common/shuffle_picking.h"

void hfl_avx2_split_triples(uint8_t *const planes[], const uint8_t *src, size_t count) {
    split_triples(planes, src, count);
}

void hfl_avx2_join_triples(uint8_t *dst, const uint8_t *const planes[], size_t count) {
    join_triples(dst, planes, count);
}

void hfl_avx2_add_any_deltas(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                             size_t stride, bool zigzag) {
    add_any_deltas(values, deltas, size, width, stride, zigzag);
}

void hfl_install_avx2_picking(hfl_filter_kernels *kernels) {
    install_reordering(kernels);
}
