/* The one step that a set defines, to get the kernels that move bytes within a vector. */
#ifndef HFL_SIMD_COMMON_PICKING_H
#define HFL_SIMD_COMMON_PICKING_H

#include "kernels/common/vec.h"

/* Byte i is bytes[sources[i]], or 0 if that source is negative. */
HFL_INLINE vec pick_bytes(vec bytes, vec sources);

#endif
