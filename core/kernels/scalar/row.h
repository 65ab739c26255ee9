/* Sixteen bytes of samples, `width` bytes each and in the machine's byte order. The compiler keeps them in
 * a vector register where the machine has one. */
#ifndef HFL_KERNELS_SCALAR_ROW_H
#define HFL_KERNELS_SCALAR_ROW_H

#include "base/bytes.h"
#include "base/compiler.h"

typedef uint8_t row8 __attribute__((vector_size(16)));
typedef uint16_t row16 __attribute__((vector_size(16)));
typedef uint32_t row32 __attribute__((vector_size(16)));

/* The first `size` bytes (up to 16), then zeros. */
HFL_INLINE row8 load_row(const uint8_t *at, size_t size) {
    row8 row = {0};
    memcpy(&row, at, hfl_min(size, sizeof row));
    return row;
}

HFL_INLINE void store_row(uint8_t *at, row8 row) {
    memcpy(at, &row, sizeof row);
}

HFL_INLINE row8 add_row(row8 a, row8 b, unsigned width) {
    return width == 1 ? a + b : width == 2 ? (row8)((row16)a + (row16)b) : (row8)((row32)a + (row32)b);
}

HFL_INLINE row8 undo_zigzag_row(row8 row, unsigned width) {
    return width == 1   ? row >> 1 ^ -(row & 1)
           : width == 2 ? (row8)((row16)row >> 1 ^ -((row16)row & 1))
                        : (row8)((row32)row >> 1 ^ -((row32)row & 1));
}

#endif
