#include "model/values/search.h"

enum {
    TESTED = 32,       /* values, spread out so that a run of one value does not decide */
    TESTED_MIN = 4,    /* of them have to be decimals other than 0 */
    OTHERS_SHARE = 8,  /* and at most one in this many may be some other float */
    OFFSET_PERIOD = 7, /* a prime, so that the tested values meet every channel of a record */
    STRAYS_MAX = 2, /* among the values that are glanced at, and at least so many must be everyday floats */
    /* The top bytes of floats of an everyday size, without their signs. */
    SINGLE_LEAST = 0x38,
    SINGLE_MOST = 0x4A,
    DOUBLE_LEAST = 0x3E,
    DOUBLE_MOST = 0x43
};

/* Whether the bytes at `top` and after are mostly the sign and exponent of floats of an everyday size, or 0.
 */
static bool has_exponents(const uint8_t *top, size_t spacing, unsigned width) {
    const unsigned least = width == 8 ? DOUBLE_LEAST : SINGLE_LEAST;
    const unsigned most = width == 8 ? DOUBLE_MOST : SINGLE_MOST;
    unsigned likely = 0;
    unsigned zeros = 0;
    for (size_t i = 0; i < TESTED; i += 2) {
        const unsigned exponent = top[i * spacing] & 0x7FU;
        likely += exponent >= least && exponent <= most;
        zeros += exponent == 0 || exponent == 0x7F;
    }
    return likely >= STRAYS_MAX && likely + zeros >= TESTED / 2 - STRAYS_MAX;
}

/* The exchange leaves a float that is no decimal as it is, and makes a small integer of one that is. */
static unsigned count_decimals(const hfl_filter_kernels *kernels, const uint8_t *floats, unsigned width,
                               unsigned digits) {
    uint8_t exchanged[TESTED * HFL_WIDTH_MAX];
    kernels->exchange_decimals(exchanged, floats, (size_t)TESTED * width, width, digits);
    unsigned count = 0;
    for (size_t top = width - 1; top < (size_t)TESTED * width; top += width) {
        count += exchanged[top] != floats[top] && (exchanged[top] == 0 || exchanged[top] == UINT8_MAX);
    }
    return count;
}

/* Zeros are decimals that the count misses, and NaN and infinity cost little as exceptions. */
static unsigned count_ordinary(const uint8_t *floats, unsigned width) {
    unsigned count = 0;
    for (size_t top = width - 1; top < (size_t)TESTED * width; top += width) {
        count += (floats[top] & 0x7F) != 0 && (floats[top] & 0x7F) != 0x7F;
    }
    return count;
}

/* Sets the fewest digits that give the most decimals. */
static bool find_digits(const hfl_filter_kernels *kernels, const uint8_t *values, size_t spacing,
                        hfl_shape *shape) {
    const unsigned width = shape->width;
    uint8_t picked[TESTED * HFL_WIDTH_MAX + HFL_WIDTH_MAX];
    uint8_t swapped[TESTED * HFL_WIDTH_MAX];
    for (size_t i = 0; i < TESTED; i++) {
        memcpy(picked + i * width, values + i * spacing + i % OFFSET_PERIOD * width % spacing, HFL_WIDTH_MAX);
    }
    const uint8_t *floats = picked;
    if (shape->big_endian) {
        kernels->swap_bytes(swapped, picked, (size_t)TESTED * width, width);
        floats = swapped;
    }
    const unsigned ordinary = count_ordinary(floats, width);
    unsigned most = 0;
    for (unsigned digits = 0; digits <= hfl_decimal_digits_max(width) && most < ordinary; digits++) {
        const unsigned count = count_decimals(kernels, floats, width, digits);
        if (count > most) {
            most = count;
            shape->digits = digits;
        }
    }
    return most >= TESTED_MIN && most >= ordinary - ordinary / OTHERS_SHARE;
}

hfl_shape hfl_detect_decimals(const hfl_filter_kernels *kernels, const uint8_t *bytes, size_t size) {
    const size_t spacing = (size / HFL_WIDTH_MAX - 2) / TESTED * HFL_WIDTH_MAX;
    for (unsigned width = 8; width >= 4; width /= 2) {
        for (unsigned top = 0; top < width; top++) {
            const bool likely = has_exponents(bytes + top, spacing, width);
            for (unsigned big_endian = 0; likely && big_endian <= 1; big_endian++) {
                hfl_shape shape = {width, 1, big_endian == 1 ? top : (top + 1) % width, big_endian == 1,
                                   .decimal = true};
                if (find_digits(kernels, bytes + shape.phase, spacing, &shape)) {
                    return shape;
                }
            }
        }
    }
    return hfl_planes(0);
}
