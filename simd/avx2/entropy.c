#include "simd/avx2/entropy.h"

#include "kernels/cost.h"

void hfl_install_avx2_entropy(hfl_entropy_kernels *kernels) {
    kernels->histogram = hfl_avx2_histogram;
    kernels->entropy_cost = hfl_entropy_cost;
    kernels->pack = hfl_avx2_pack;
    kernels->decode = hfl_avx2_decode;
}
