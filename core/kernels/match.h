#ifndef HFL_KERNELS_MATCH_H
#define HFL_KERNELS_MATCH_H

typedef struct {
    int none_yet;
} hfl_match_kernels;

void hfl_install_reference_match(hfl_match_kernels *kernels);
void hfl_install_scalar_match(hfl_match_kernels *kernels);
void hfl_install_avx2_match(hfl_match_kernels *kernels);
void hfl_install_avx512_match(hfl_match_kernels *kernels);
void hfl_install_neon_match(hfl_match_kernels *kernels);

#endif
