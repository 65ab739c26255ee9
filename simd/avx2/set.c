#include "kernels/common/hash.h"
#include "simd/sets.h"

void hfl_install_avx2(hfl_kernels *kernels) {
    kernels->hash = hfl_xxh3;
    hfl_install_avx2_entropy(&kernels->entropy);
    hfl_install_avx2_depths(&kernels->depths);
    hfl_install_avx2_fields(&kernels->fields);
    hfl_install_avx2_filter(&kernels->filter);
    hfl_install_avx2_match(&kernels->match);
    hfl_install_avx2_sorting(&kernels->sorting);
}
