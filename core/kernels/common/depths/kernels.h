/* The kernels by depth for one set, which includes its steps first. */
#ifndef HFL_KERNELS_COMMON_DEPTHS_KERNELS_H
#define HFL_KERNELS_COMMON_DEPTHS_KERNELS_H

#include "kernels/common/depths/decode.h"
#include "kernels/common/depths/pack.h"

static const hfl_depth_kernels depth_kernels = {start_packing, pack, start_decoding, decode};

#endif
