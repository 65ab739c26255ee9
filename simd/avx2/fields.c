#include "simd/common/fields.h"
#include "simd/sets.h"

void hfl_install_avx2_fields(hfl_fields_kernels *kernels) {
    install_shuffle_fields(kernels);
}
