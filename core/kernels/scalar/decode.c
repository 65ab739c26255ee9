#include "kernels/scalar/direct_decode.h"
#include "kernels/scalar/entropy.h"

bool hfl_scalar_decode(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes, const void *memory) {
    return direct_decode(dst, bits, lanes, memory);
}
