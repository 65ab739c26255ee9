#include "kernels/filter.h"

void hfl_install_reference_filter(hfl_filter_kernels *kernels) {
    (void)kernels;
}
