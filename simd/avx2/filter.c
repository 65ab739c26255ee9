#include "kernels/filter.h"

void hfl_install_avx2_filter(hfl_filter_kernels *kernels) {
    (void)kernels;
}
