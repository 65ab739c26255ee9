/* The kernels of the filters, and of the search for one. Values are little-endian and `width` bytes wide, and
 * `width` divides `size`. No two buffers of one call overlap, except that two inputs may. */
#ifndef HFL_KERNELS_FILTER_H
#define HFL_KERNELS_FILTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    HFL_WIDTH_MAX = 8,
    /* The longest record in the content, and in memory, where a value of three bytes takes four. */
    HFL_STRIDE_MAX = 128,
    HFL_WIDENED_STRIDE_MAX = HFL_STRIDE_MAX / 3 * 4,
    HFL_COLOURS_MAX = 4,
    /* The packing kernels take a multiple of this many bytes. */
    HFL_PACKING_UNIT = 64,
    /* They may write (split) or read (join) this many bytes after the last escape. */
    HFL_ESCAPES_MARGIN = 64,
    HFL_NIBBLES = 16,
    HFL_ESCAPE_NIBBLE = 15,
    HFL_ROUGHNESS_SIZE = 512,
    HFL_ROUGHNESS_KNEE = 4,
    HFL_ROUGHNESS_CAP = 48,
    HFL_LAG_WINDOW = 512,
    HFL_CASE_BIT = 0x20,
    HFL_X86_CALL = 0xE8,
    /* The top six bits of BL, and the top byte of ADRP under its mask. */
    HFL_AARCH64_CALL = 0x25,
    HFL_AARCH64_PAGE = 0x90,
    HFL_AARCH64_PAGE_MASK = 0x9F
};

/* A decimal is a float that is nearest to n / 10^digits, for a signed integer n of this many bits. */
static inline unsigned hfl_decimal_bits(unsigned width) {
    return width == 8 ? 51 : 22;
}

/* Up to here a power of ten is exact as a float of that width, and fits 63 bits. */
static inline unsigned hfl_decimal_digits_max(unsigned width) {
    return width == 8 ? 18 : 10;
}

static inline uint64_t hfl_power_of_ten(unsigned digits) {
    uint64_t power = 1;
    while (digits-- > 0) {
        power *= 10;
    }
    return power;
}

static inline bool hfl_is_lower_case(uint8_t byte) {
    return (uint8_t)(byte - 'a') < 26;
}

/* Values of 2, 4 or 8 bytes that are quotient * divisor + remainder. The divisor is not 0, and fits the
 * width. */
typedef struct {
    unsigned width;
    uint64_t divisor;
    uint64_t remainder;
} hfl_division;

/* x * odd * this is x, modulo 2^64. Each step of Newton's doubles the bits that are right, from 3. */
static inline uint64_t hfl_inverse(uint64_t odd) {
    uint64_t inverse = odd;
    for (unsigned bits = 3; bits < 64; bits *= 2) {
        inverse *= 2 - odd * inverse;
    }
    return inverse;
}

typedef struct {
    /* Byte k of each of `count` records goes to planes[k]. `width` is 2 to HFL_WIDENED_STRIDE_MAX. Planes
     * whose content does not matter may share one buffer. */
    void (*split_planes)(uint8_t *const planes[], const uint8_t *src, size_t count, unsigned width);
    void (*join_planes)(uint8_t *dst, const uint8_t *const planes[], size_t count, unsigned width);

    /* Rotate each value by one bit. To the left, that moves a float's sign from above its exponent to the
     * bottom. `width` is 2, 4 or 8. */
    void (*rotate_left)(uint8_t *dst, const uint8_t *src, size_t size, unsigned width);
    void (*rotate_right)(uint8_t *dst, const uint8_t *src, size_t size, unsigned width);

    /* Reverses the bytes of each value. `width` is 2, 4 or 8. */
    void (*swap_bytes)(uint8_t *dst, const uint8_t *src, size_t size, unsigned width);

    /* `count` values of three bytes, in either byte order, to values of four whose top byte is 0; and back,
     * whatever the top byte is. */
    void (*widen)(uint8_t *dst, const uint8_t *src, size_t count, bool big_endian);
    void (*narrow)(uint8_t *dst, const uint8_t *src, size_t count, bool big_endian);

    /* Each decimal becomes its integer n, each value that is such an integer becomes its decimal, and the
     * rest stay. So the kernel is its own inverse. `width` is 4 or 8. The caller has set the floating-point
     * environment to round to nearest, without traps. */
    void (*exchange_decimals)(uint8_t *dst, const uint8_t *src, size_t size, unsigned width, unsigned digits);

    /* a - b for each value. With `zigzag`, differences of 0, -1, 1, -2 become 0, 1, 2, 3. `width` is 1, 2, 4
     * or 8, or 3 for widened values: those take four bytes, and have their sign in bit 23. */
    void (*subtract)(uint8_t *dst, const uint8_t *a, const uint8_t *b, size_t size, unsigned width,
                     bool zigzag);
    /* The way back: differences + b. Here and below, `width` is 1, 2, 4 or 8. */
    void (*add)(uint8_t *dst, const uint8_t *differences, const uint8_t *b, size_t size, unsigned width,
                bool zigzag);

    /* Each value is its delta plus the value `stride` bytes before it, so the `stride` bytes before `values`
     * are read. `stride` is a multiple of `width` up to HFL_WIDENED_STRIDE_MAX. The deltas are in zigzag
     * order for the first of these kernels, and are plain differences for the second. */
    void (*add_deltas)(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width, size_t stride);
    void (*add_plain_deltas)(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width,
                             size_t stride);

    /* In each record of 2 to HFL_COLOURS_MAX channels, subtracts channel 1 from channels 0 and 2, or with
     * `restore` adds it. `width` is not 8, and `size` holds whole records. One value before `src` and one
     * after it are read. */
    void (*mix_colours)(uint8_t *dst, const uint8_t *src, size_t size, unsigned width, unsigned channels,
                        bool restore);

    /* Each value that is quotient * divisor + remainder, in signed arithmetic, becomes its quotient. The
     * others become what is left, as docs/format.md says, so that `multiply` restores any values, in place.
     */
    void (*divide)(uint8_t *dst, const uint8_t *src, size_t size, hfl_division division);
    void (*multiply)(uint8_t *values, size_t size, hfl_division division);

    /* Adds the place of each call and reference in `code` to its distance or, with `restore`, subtracts it.
     * docs/format.md has the patterns. `size` is any up to 2^23. */
    void (*convert_x86)(uint8_t *code, size_t size, bool restore);
    void (*convert_aarch64)(uint8_t *code, size_t size, bool restore);

    /* Copies `count` lines of `length` bytes, which start `src_step` and `dst_step` bytes apart. Both steps
     * are at least `length`. The gaps between the lines of `dst` may get anything. */
    void (*copy_lines)(uint8_t *dst, size_t dst_step, const uint8_t *src, size_t src_step, size_t length,
                       size_t count);
    /* How many bytes from the start are all lower-case letters or, without `lower`, all something else. */
    size_t (*case_run)(const uint8_t *src, size_t size, bool lower);
    /* Flips HFL_CASE_BIT in each byte. */
    void (*flip_case)(uint8_t *bytes, size_t size);

    /* Each byte becomes its place in `map`, whose entries differ; two such nibbles make a pair, the first
     * lowest. A byte that is not among the first 15 becomes HFL_ESCAPE_NIBBLE and is appended to `escapes`.
     * Returns the number of escapes. */
    size_t (*split_pairs)(uint8_t *pairs, uint8_t *escapes, const uint8_t *src, size_t size,
                          const uint8_t map[HFL_NIBBLES]);
    /* With no escapes, HFL_ESCAPE_NIBBLE stands for the last entry of `map`. Otherwise the pairs are
     * untrusted: unless they ask for exactly `escape_count` escapes, this fails and `dst` holds anything. */
    bool (*join_pairs)(uint8_t *dst, size_t size, const uint8_t *pairs, const uint8_t *escapes,
                       size_t escape_count, const uint8_t map[HFL_NIBBLES]);

    /* The same with one bit a byte, the first lowest: 0 for `common`, 1 for an escape. */
    size_t (*split_sparse)(uint8_t *bitmap, uint8_t *escapes, const uint8_t *src, size_t size,
                           uint8_t common);
    bool (*join_sparse)(uint8_t *dst, size_t size, const uint8_t *bitmap, const uint8_t *escapes,
                        size_t escape_count, uint8_t common);

    /* How unlike HFL_ROUGHNESS_SIZE bytes are to those `lag` bytes before them. A difference of d, taken
     * modulo 256 the short way round, adds 8 * min(d, KNEE) + min(d, CAP): roughly its logarithm. */
    unsigned (*roughness)(const uint8_t *src, size_t lag);

    /* The first lag from `first` to `last` at which the sum of the absolute differences between the
     * HFL_LAG_WINDOW bytes of `window` and those `lag` bytes before them is least. */
    size_t (*nearest_lag)(const uint8_t *window, size_t first, size_t last);
} hfl_filter_kernels;

/* Each overrides the kernels that its set does faster than the set below. */
void hfl_install_reference_filter(hfl_filter_kernels *kernels);
void hfl_install_scalar_filter(hfl_filter_kernels *kernels);

#endif
