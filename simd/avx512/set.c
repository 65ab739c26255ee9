#include "kernels/common/hash.h"
#include "simd/sets.h"

void hfl_install_avx512(hfl_kernels *kernels) {
    kernels->hash = hfl_xxh3;
    hfl_install_avx512_entropy(&kernels->entropy);
    hfl_install_avx512_depths(&kernels->depths);
    hfl_install_avx512_filter(&kernels->filter);
    hfl_install_avx512_match(&kernels->match);
    hfl_install_avx512_sorting(&kernels->sorting);
}
