/* Each function turns the set below into its own, by overriding what it does faster. */
#ifndef HFL_KERNELS_SETS_H
#define HFL_KERNELS_SETS_H

#include "kernels/kernels.h"

void hfl_install_reference(hfl_kernels *kernels);
void hfl_install_scalar(hfl_kernels *kernels);

#endif
