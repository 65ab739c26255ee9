#include "kernels/scalar/pack.h"

#include "kernels/scalar/entropy.h"

void hfl_scalar_pack(uint8_t *bits, hfl_lanes *lanes, const uint8_t *src, const hfl_byte_code *code) {
    hfl_portable_pack(bits, lanes, src, code);
}
