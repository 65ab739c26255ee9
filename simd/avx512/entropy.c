#include "kernels/entropy.h"

void hfl_install_avx512_entropy(hfl_entropy_kernels *kernels) {
    (void)kernels;
}
