#include "kernels/match.h"

void hfl_install_scalar_match(hfl_match_kernels *kernels) {
    (void)kernels;
}
