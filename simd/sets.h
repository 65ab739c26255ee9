/* The installers of the vector sets, and of their parts. Each overrides what it does faster than the set
 * that it starts from. */
#ifndef HFL_SIMD_SETS_H
#define HFL_SIMD_SETS_H

#include "kernels/sets.h"

/* What every set with 16-byte shuffles starts with. */
void hfl_install_vec16(hfl_kernels *kernels);
void hfl_install_vec16_fields(hfl_fields_kernels *kernels);
void hfl_install_vec16_filter(hfl_filter_kernels *kernels);
void hfl_install_vec16_match(hfl_match_kernels *kernels);
void hfl_install_vec16_sorting(hfl_sorting_kernels *kernels);

void hfl_install_sse4(hfl_kernels *kernels);

void hfl_install_avx2(hfl_kernels *kernels);
void hfl_install_avx2_pdep(hfl_kernels *kernels);
void hfl_install_avx2_entropy(hfl_entropy_kernels *kernels);
void hfl_install_avx2_depths(hfl_depth_kernels *kernels);
void hfl_install_avx2_fields(hfl_fields_kernels *kernels);
void hfl_install_avx2_filter(hfl_filter_kernels *kernels);
void hfl_install_avx2_match(hfl_match_kernels *kernels);
void hfl_install_avx2_sorting(hfl_sorting_kernels *kernels);

void hfl_install_avx512(hfl_kernels *kernels);
void hfl_install_avx512_entropy(hfl_entropy_kernels *kernels);
void hfl_install_avx512_depths(hfl_depth_kernels *kernels);
void hfl_install_avx512_filter(hfl_filter_kernels *kernels);
void hfl_install_avx512_match(hfl_match_kernels *kernels);
void hfl_install_avx512_sorting(hfl_sorting_kernels *kernels);

void hfl_install_neon(hfl_kernels *kernels);
void hfl_install_neon_entropy(hfl_entropy_kernels *kernels);
void hfl_install_neon_depths(hfl_depth_kernels *kernels);

#endif
