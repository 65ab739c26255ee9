/* The kernels of the fields transform: finding separators, reading and printing numbers, and coding them.
 *
 * A pattern is the text of a number with '0' in place of its digits, such as "-00.000" or "0000-00-00 00:00".
 * Only the last HFL_DIGITS_MAX digits are such places; any before them are part of the text. */
#ifndef HFL_KERNELS_FIELDS_H
#define HFL_KERNELS_FIELDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "kernels/fields_tokens.h"

enum {
    HFL_MARKS_UNIT = 64,
    HFL_BYTE_SETS = 4,
    HFL_TEXT_MARGIN = 32,
    HFL_PRINT_MAX = 64,
    HFL_DIGITS_MAX = 16,
    HFL_EIGHT_DIGITS = 100000000,
    HFL_PATTERN_SIZE_MAX = 32,
    HFL_PATTERNS_MAX = 64,
    HFL_PATTERN_SLOT_BITS = 10,
    HFL_PATTERN_SLOTS = 1 << HFL_PATTERN_SLOT_BITS,
    /* In a table of picks: take nothing. */
    HFL_NO_PICK = 0x80
};

#define HFL_MAGNITUDE_MAX UINT64_C(9999999999999999)

/* A number has one trait of each kind. These are their places in a mask. */
enum {
    HFL_TRAIT_LEAD = 0,   /* plus the 0 to 16 leading zeros of its 16 digits */
    HFL_TRAIT_ZEROS = 17, /* plus its trailing zeros, up to HFL_TRAIT_ZEROS_MAX, which is what 0 has */
    HFL_TRAIT_SIGN = 21,  /* plus 1 if it is below 0 */
    HFL_TRAITS = 23,
    HFL_TRAIT_ZEROS_MAX = 3
};

/* Some bytes of a text, by their offset from its start. */
typedef struct {
    uint32_t at;
    uint32_t size;
} hfl_slice;

/* A set of ASCII characters: c is a member if bit c / 16 of columns[c % 16] is set. */
typedef struct {
    uint8_t columns[16];
} hfl_byte_set;

typedef struct {
    uint8_t text[HFL_PATTERN_SIZE_MAX]; /* zeros from `size` on */
    /* Digit 0 is the highest of 16. To read, picks[d] or picks[16 + d] is where digit d lies in the first or
     * the second half of the text. To print, picks[i] is the digit that goes to byte i. */
    uint8_t picks[HFL_PATTERN_SIZE_MAX];
} hfl_pattern;

/* The patterns that have been met in a column. */
typedef struct {
    hfl_pattern patterns[HFL_PATTERNS_MAX];
    uint8_t sizes[HFL_PATTERNS_MAX];
    /* The leading and trailing zeros of the numbers that were read in each pattern. */
    uint32_t traits[HFL_PATTERNS_MAX];
    /* 1 + a pattern, in the first free slot from hfl_pattern_slot on; 0 if free. */
    uint8_t slots[HFL_PATTERN_SLOTS];
    size_t count;
} hfl_pattern_index;

/* A number is printed in the first pattern that is in its family and accepts its traits. Each mask has a
 * bit for each pattern, and that of the last is set in all of them. */
typedef struct {
    uint64_t in_family[HFL_PATTERNS_MAX];
    uint64_t accepting[HFL_TRAITS];
    uint8_t sizes[HFL_PATTERNS_MAX];
    /* Whether the leading zeros and the sign of a number of family 0 tell its pattern, and if so which. */
    bool is_by_length;
    uint8_t by_length[HFL_DIGITS_MAX + 1][2];
    const hfl_pattern *patterns;
    size_t count;
} hfl_spelling;

static inline bool hfl_is_digit(uint8_t byte) {
    return (uint8_t)(byte - '0') < 10;
}

/* Bit i of `places` is set if byte i of a pattern is a place, and that of `bit_2` if the byte has bit 2 set,
 * which tells a minus from a space or a plus. */
static inline size_t hfl_pattern_slot(uint32_t places, uint32_t bit_2) {
    return (places * 0x9E3779B1U + bit_2 * 0x85EBCA6BU) >> (32 - HFL_PATTERN_SLOT_BITS);
}

/* Here bit d of `nonzero` is set if digit d is not 0. Bits from 16 up are ignored. */
static inline unsigned hfl_lead_trait(uint32_t nonzero) {
    return HFL_TRAIT_LEAD + (unsigned)__builtin_ctz(nonzero | 1U << HFL_DIGITS_MAX);
}

static inline unsigned hfl_zeros_trait(uint32_t nonzero) {
    return HFL_TRAIT_ZEROS + (unsigned)__builtin_clz(nonzero << 16 | 1U << (31 - HFL_TRAIT_ZEROS_MAX));
}

static inline uint32_t hfl_traits_of(uint32_t nonzero) {
    return 1U << hfl_lead_trait(nonzero) | 1U << hfl_zeros_trait(nonzero);
}

static inline uint64_t hfl_magnitude(uint64_t number) {
    const uint64_t magnitude = number >> 63 != 0 ? 0 - number : number;
    return magnitude < HFL_MAGNITUDE_MAX ? magnitude : HFL_MAGNITUDE_MAX;
}

static inline size_t hfl_pattern_of(const hfl_spelling *spelling, uint64_t number, uint32_t nonzero,
                                    const uint8_t *families, size_t i) {
    const unsigned family = families != NULL ? families[i] : 0;
    const uint64_t fitting =
        spelling->in_family[family % HFL_PATTERNS_MAX] & spelling->accepting[hfl_lead_trait(nonzero)] &
        spelling->accepting[hfl_zeros_trait(nonzero)] & spelling->accepting[HFL_TRAIT_SIGN + (number >> 63)];
    return (size_t)__builtin_ctzll(fitting);
}

typedef struct {
    /* For each set, one bit for each byte, the first lowest, which is 1 if the byte is in the set. `size` is
     * a multiple of HFL_MARKS_UNIT. */
    void (*mark_bytes)(uint8_t *const marks[HFL_BYTE_SETS], const uint8_t *text, size_t size,
                       const hfl_byte_set sets[HFL_BYTE_SETS]);

    /* For each value, gives its pattern in `index` and the digits in its places as one number, and adds the
     * traits of that number to the pattern. Stops before a value whose pattern is not there, and returns how
     * many were read. HFL_PATTERN_SIZE_MAX bytes are read from the start of each value. */
    size_t (*read_numbers)(uint64_t *numbers, uint8_t *patterns, hfl_pattern_index *index,
                           const uint8_t *text, const hfl_slice *values, size_t count);

    /* Prints each number, which is in two's complement, in a cell of HFL_PATTERN_SIZE_MAX bytes, and sets the
     * size of its slice. The rest of a cell may get anything. Numbers and families may hold anything; without
     * `families`, all are 0. `count`
     * is at most HFL_PRINT_MAX. */
    void (*print_numbers)(uint8_t *cells, hfl_slice *slices, const uint64_t *numbers, const uint8_t *families,
                          size_t count, const hfl_spelling *spelling);

    /* Writes a token for each integer, and their extra bits from the lowest bit of `extras` up. Returns the
     * number of those bits, and may write 8 bytes more. Each integer has a token and at most
     * HFL_EXTRA_BITS_MAX extra bits. */
    size_t (*pack_integers)(uint8_t *tokens, uint8_t *extras, const uint64_t *integers, size_t count,
                            const hfl_token_index *index);

    /* The way back, from bit `used` of the extras; returns the bit after the last. With a `sum`, each integer
     * is added to that and replaced by the result. It may read 8 bytes more. */
    size_t (*unpack_integers)(uint64_t *integers, const uint8_t *tokens, const uint8_t *extras, size_t used,
                              size_t count, const hfl_token_table *table, uint64_t *sum);

    /* Copies the slices to `dst`, one after another. It may read HFL_TEXT_MARGIN bytes after each, and write
     * as many after the last. */
    void (*join_slices)(uint8_t *dst, const uint8_t *text, const hfl_slice *slices, size_t count);
} hfl_fields_kernels;

/* Each overrides the kernels that its set does faster than the set below. */
void hfl_install_reference_fields(hfl_fields_kernels *kernels);
void hfl_install_scalar_fields(hfl_fields_kernels *kernels);

#endif
