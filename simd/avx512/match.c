#include "kernels/match.h"

void hfl_install_avx512_match(hfl_match_kernels *kernels) {
    (void)kernels;
}
