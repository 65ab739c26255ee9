#include "kernels/common/hash.h"
#include "simd/sets.h"

void hfl_install_vec16(hfl_kernels *kernels) {
    kernels->hash = hfl_xxh3;
    hfl_install_vec16_fields(&kernels->fields);
    hfl_install_vec16_filter(&kernels->filter);
    hfl_install_vec16_match(&kernels->match);
    hfl_install_vec16_sorting(&kernels->sorting);
}
