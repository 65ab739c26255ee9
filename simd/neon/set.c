#include "kernels/common/hash.h"
#include "simd/sets.h"

void hfl_install_neon(hfl_kernels *kernels) {
    kernels->hash = hfl_xxh3;
    hfl_install_neon_entropy(&kernels->entropy);
    hfl_install_neon_filter(&kernels->filter);
    hfl_install_neon_match(&kernels->match);
    hfl_install_neon_sorting(&kernels->sorting);
}
