#define HFL_VEC_BYTES 16
#include "kernels/scalar/entropy.h"

#include "kernels/common/histogram.h"
#include "kernels/common/pack.h"
#include "kernels/common/short_cost.h"

void hfl_install_scalar_entropy(hfl_entropy_kernels *kernels) {
    kernels->histogram = hfl_portable_histogram;
    kernels->histogram_with_scratch = hfl_portable_histogram_with_scratch;
    kernels->count_unseen = hfl_scalar_count_unseen;
    kernels->entropy_cost = hfl_portable_entropy_cost;
    kernels->pack = hfl_portable_pack;
    kernels->build_table = hfl_scalar_build_table;
    kernels->decode = hfl_scalar_decode;
}
