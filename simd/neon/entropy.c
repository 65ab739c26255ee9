/* The scalar set's histogram and table builder already compile to NEON, and its packer takes fewer
 * instructions than the shuffles that would replace it. */
#include "simd/common/shuffle_unseen.h"
#include "simd/sets.h"

void hfl_install_neon_entropy(hfl_entropy_kernels *kernels) {
    kernels->count_unseen = shuffle_count_unseen;
}
