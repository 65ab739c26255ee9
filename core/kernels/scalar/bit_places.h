/* Where the set bits of a byte are. Such tables move escapes without a branch for each. */
#ifndef HFL_KERNELS_SCALAR_BIT_PLACES_H
#define HFL_KERNELS_SCALAR_BIT_PLACES_H

#include <stdint.h>

typedef struct {
    uint64_t places[256]; /* one in each byte, from the lowest; the bytes after them hold anything below 8 */
    uint8_t counts[256];
} hfl_bit_places;

const hfl_bit_places *hfl_bit_places_table(void);

#endif
