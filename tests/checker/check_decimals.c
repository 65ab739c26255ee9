/* The exchange of decimals for integers, where floating-point hardware has to agree with long division. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/bytes.h"
#include "checker/checker.h"

enum {
    SOURCE,
    EXPECTED,
    ACTUAL
};

enum {
    ROUNDS = 3,
    COUNT_MAX = 600
};

typedef struct {
    unsigned width;
    unsigned digits;
} decimal_type;

static void store_bits(uint8_t *at, uint64_t bits, unsigned width) {
    for (unsigned k = 0; k < width; k++) {
        at[k] = (uint8_t)(bits >> 8 * k);
    }
}

/* The C library's reading of n / 10^digits, which owes nothing to any kernel. */
static uint64_t parsed_decimal(int64_t n, decimal_type type) {
    char text[32];
    snprintf(text, sizeof text, "%" PRId64 "e-%u", n, type.digits);
    const union {
        float value;
        uint32_t bits;
    } single = {strtof(text, NULL)};
    const union {
        double value;
        uint64_t bits;
    } wide = {strtod(text, NULL)};
    return type.width == 8 ? wide.bits : single.bits;
}

static int64_t integer_limit(decimal_type type) {
    return INT64_C(1) << (hfl_decimal_bits(type.width) - 1);
}

/* Of any magnitude, and often at the ends of the range or just outside them. */
static int64_t some_integer(checker *check, decimal_type type) {
    const unsigned bits = hfl_decimal_bits(type.width);
    const int64_t magnitude =
        checker_below(check, 4) == 0
            ? integer_limit(type) - 2 + (int64_t)checker_below(check, 5)
            : (int64_t)(corpus_random_next(&check->random) >> (64 - bits) >> checker_below(check, bits + 1));
    return checker_below(check, 2) == 0 ? magnitude : -magnitude;
}

/* Zeros, denormals, the largest numbers, infinities and NaNs of both kinds, with either sign. */
static uint64_t special_float(checker *check, decimal_type type) {
    const unsigned fraction_bits = type.width == 8 ? 52 : 23;
    const uint64_t sign = UINT64_C(1) << (8 * type.width - 1);
    const uint64_t top = (sign >> fraction_bits) - 1;
    const uint64_t half = UINT64_C(1) << (fraction_bits - 1);
    const uint64_t exponents[] = {0, 1, top / 2 + fraction_bits, top - 1, top};
    const uint64_t fractions[] = {
        0, 1, half / 2, half, 2 * half - 1, corpus_random_next(&check->random) % (2 * half)};
    const uint64_t exponent = exponents[checker_below(check, sizeof exponents / sizeof *exponents)];
    const uint64_t fraction = fractions[checker_below(check, sizeof fractions / sizeof *fractions)];
    return checker_below(check, 2) * sign | exponent << fraction_bits | fraction;
}

static uint64_t some_value(checker *check, decimal_type type) {
    switch (checker_below(check, 5)) {
    case 0:
        return (uint64_t)some_integer(check, type);
    case 1:
        return parsed_decimal(some_integer(check, type), type);
    case 2:
        return parsed_decimal(some_integer(check, type), type) ^ 1;
    case 3:
        return special_float(check, type);
    default:
        return corpus_random_next(&check->random);
    }
}

static void compare_any_values(checker *check, decimal_type type) {
    const size_t size = type.width * checker_size(check, COUNT_MAX);
    uint8_t *src = checker_buffer(check, SOURCE, size);
    /* A decoder meets integers alone, or with one exception, and kernels have a quick way for that. */
    const bool mixed = checker_below(check, 2) == 0;
    const size_t exception = type.width * checker_below(check, size / type.width + 1);
    for (size_t at = 0; at < size; at += type.width) {
        const uint64_t integer = (uint64_t)(some_integer(check, type) % integer_limit(type));
        store_bits(src + at, mixed || at == exception ? some_value(check, type) : integer, type.width);
    }
    uint8_t *expected = checker_buffer(check, EXPECTED, size);
    uint8_t *actual = checker_buffer(check, ACTUAL, size);
    check->reference->filter.exchange_decimals(expected, src, size, type.width, type.digits);
    check->candidate->filter.exchange_decimals(actual, src, size, type.width, type.digits);
    checker_expect(check, memcmp(actual, expected, size) == 0, "exchanging %zu bytes, width %u, %u digits",
                   size, type.width, type.digits);
    check->candidate->filter.exchange_decimals(actual, expected, size, type.width, type.digits);
    checker_expect(check, memcmp(actual, src, size) == 0, "exchanging %zu bytes back, width %u, %u digits",
                   size, type.width, type.digits);
}

/* On 32-bit x86 every set uses the reference's kernel, so there only this comparison can fail. */
static void compare_with_parsing(checker *check, decimal_type type) {
    const size_t size = (size_t)type.width * COUNT_MAX;
    uint8_t *integers = checker_buffer(check, SOURCE, size);
    uint8_t *decimals = checker_buffer(check, EXPECTED, size);
    for (size_t at = 0; at < size; at += type.width) {
        const int64_t n = some_integer(check, type);
        const int64_t in_range = n >= -integer_limit(type) && n < integer_limit(type) ? n : n / 4;
        store_bits(integers + at, (uint64_t)in_range, type.width);
        store_bits(decimals + at, parsed_decimal(in_range, type), type.width);
    }
    uint8_t *actual = checker_buffer(check, ACTUAL, size);
    check->candidate->filter.exchange_decimals(actual, integers, size, type.width, type.digits);
    checker_expect(check, memcmp(actual, decimals, size) == 0, "integers to decimals, width %u, %u digits",
                   type.width, type.digits);
    check->candidate->filter.exchange_decimals(actual, decimals, size, type.width, type.digits);
    checker_expect(check, memcmp(actual, integers, size) == 0, "decimals to integers, width %u, %u digits",
                   type.width, type.digits);
}

void check_decimals(checker *check) {
    for (unsigned round = 0; round < check->effort; round++) {
        for (decimal_type type = {.width = 4}; type.width <= 8; type.width *= 2) {
            for (type.digits = 0; type.digits <= hfl_decimal_digits_max(type.width); type.digits++) {
                for (unsigned i = 0; i < ROUNDS; i++) {
                    compare_any_values(check, type);
                }
                compare_with_parsing(check, type);
            }
        }
    }
}
