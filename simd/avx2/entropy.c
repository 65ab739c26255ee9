#define HFL_VEC_BYTES 32

#include "simd/avx2/entropy.h"
#include "kernels/common/histogram.h"
#include "kernels/common/short_cost.h"
#include "simd/sets.h"

void hfl_install_avx2_entropy(hfl_entropy_kernels *kernels) {
    kernels->count_unseen = hfl_avx2_count_unseen;
    kernels->histogram = hfl_portable_histogram;
    kernels->histogram_with_scratch = hfl_portable_histogram_with_scratch;
    kernels->entropy_cost = hfl_portable_entropy_cost;
    kernels->pack = hfl_avx2_pack;
    kernels->build_table = hfl_avx2_build_table;
    kernels->decode = hfl_avx2_decode;
}
