#define HFL_VEC_BYTES 32

#include "kernels/common/divisor_loops.h"
#include "kernels/common/machine_loops.h"
#include "kernels/common/search_loops.h"
#include "kernels/common/text_loops.h"
#include "kernels/common/value_loops.h"
#include "simd/avx2/packing.h"
#include "simd/avx2/values.h"
#include "simd/sets.h"

void hfl_install_avx2_filter(hfl_filter_kernels *kernels) {
    install_value_loops(kernels);
    install_search_loops(kernels);
    install_text_loops(kernels);
    install_divisor_loops(kernels);
    install_machine_loops(kernels);
    install_shuffle_packing(kernels);
    hfl_install_avx2_picking(kernels);
    install_values(kernels);
}
