/* Included ahead of this set's sources under WASI. SIMDe 0.7 spells these as loops over bytes, though
 * WebAssembly has the instructions. Its wider forms are made from them, and so follow. */
#ifndef HFL_SIMD_SSE4_WASM_H
#define HFL_SIMD_SSE4_WASM_H

#include <simde/x86/ssse3.h>

#define simde_mm_shuffle_epi8(bytes, places)                                                                 \
    wasm_i8x16_swizzle(bytes, wasm_v128_and(places, wasm_u8x16_splat(0x8F)))
#define simde_mm_movemask_epi8(bytes) ((int32_t)wasm_i8x16_bitmask(bytes))
#define simde_mm_movemask_ps(floats) ((int32_t)wasm_i32x4_bitmask(floats))

#endif
