#include "simd/neon/packing.h"
#include "simd/sets.h"

void hfl_install_neon(hfl_kernels *kernels) {
    hfl_install_vec16(kernels);
    hfl_install_neon_entropy(&kernels->entropy);
    hfl_install_neon_depths(&kernels->depths);
    hfl_install_neon_packing(&kernels->filter);
}
