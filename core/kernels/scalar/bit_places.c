#include "kernels/scalar/bit_places.h"

/* BITS_n lists the entries for all values of n bits, given the entry of the bits above them. */
#define BITS_1(add, above) (above), add(above, 0)
#define BITS_2(add, above) BITS_1(add, above), BITS_1(add, add(above, 1))
#define BITS_3(add, above) BITS_2(add, above), BITS_2(add, add(above, 2))
#define BITS_4(add, above) BITS_3(add, above), BITS_3(add, add(above, 3))
#define BITS_5(add, above) BITS_4(add, above), BITS_4(add, add(above, 4))
#define BITS_6(add, above) BITS_5(add, above), BITS_5(add, add(above, 5))
#define BITS_7(add, above) BITS_6(add, above), BITS_6(add, add(above, 6))
#define BITS_8(add, above) BITS_7(add, above), BITS_7(add, add(above, 7))

#define ADD_PLACE(above, bit) ((above) << 8 | (bit))
#define ADD_ONE(above, bit) ((above) + 1)

const hfl_bit_places *hfl_bit_places_table(void) {
    static const hfl_bit_places table = {{BITS_8(ADD_PLACE, UINT64_C(0))}, {BITS_8(ADD_ONE, 0)}};
    return &table;
}
