#ifndef HFL_KERNELS_FILTER_H
#define HFL_KERNELS_FILTER_H

typedef struct {
    int none_yet;
} hfl_filter_kernels;

void hfl_install_reference_filter(hfl_filter_kernels *kernels);
void hfl_install_scalar_filter(hfl_filter_kernels *kernels);
void hfl_install_avx2_filter(hfl_filter_kernels *kernels);
void hfl_install_avx512_filter(hfl_filter_kernels *kernels);
void hfl_install_neon_filter(hfl_filter_kernels *kernels);

#endif
