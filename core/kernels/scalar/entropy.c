#include "kernels/scalar/entropy.h"

void hfl_install_scalar_entropy(hfl_entropy_kernels *kernels) {
    kernels->histogram = hfl_scalar_histogram;
    kernels->pack = hfl_scalar_pack;
    kernels->build_table = hfl_scalar_build_table;
    kernels->decode = hfl_scalar_decode;
}
