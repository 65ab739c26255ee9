#include "kernels/entropy.h"

void hfl_install_neon_entropy(hfl_entropy_kernels *kernels) {
    (void)kernels;
}
