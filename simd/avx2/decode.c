#include "simd/avx2/entropy.h"
#include "simd/common/staged_decode.h"

bool hfl_avx2_decode(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes, const void *table) {
    return staged_decode(dst, bits, lanes, table);
}
