/* The kernels of the filters: byte planes, deltas, and the packing of common bytes into nibbles or bits.
 * Values are little-endian and `width` bytes wide. No two buffers of one call overlap. */
#ifndef HFL_KERNELS_FILTER_H
#define HFL_KERNELS_FILTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    HFL_PLANES_MAX = 8,
    HFL_CHANNELS_MAX = 32,
    HFL_STRIDE_MAX = 4 * HFL_CHANNELS_MAX,
    /* The packing kernels take a multiple of this many bytes. */
    HFL_PACKING_UNIT = 64,
    /* They may write (split) or read (join) this many bytes after the last escape. */
    HFL_ESCAPES_MARGIN = 64,
    HFL_NIBBLES = 16,
    HFL_ESCAPE_NIBBLE = 15,
    HFL_ROUGHNESS_SIZE = 512,
    HFL_ROUGHNESS_KNEE = 4,
    HFL_ROUGHNESS_CAP = 48
};

typedef struct {
    /* Byte k of each of `count` values goes to planes[k]. `width` is 2, 4 or 8. */
    void (*split_planes)(uint8_t *const planes[], const uint8_t *src, size_t count, unsigned width);
    void (*join_planes)(uint8_t *dst, const uint8_t *const planes[], size_t count, unsigned width);

    /* Rotate each value by one bit. To the left, that moves a float's sign from above its exponent to the
     * bottom. `width` is 2, 4 or 8 and divides `size`. */
    void (*rotate_left)(uint8_t *dst, const uint8_t *src, size_t size, unsigned width);
    void (*rotate_right)(uint8_t *dst, const uint8_t *src, size_t size, unsigned width);

    /* Each value minus the one `stride` bytes before it, in zigzag order: 0, -1, 1, -2 become 0, 1, 2, 3.
     * `width` is 1, 2 or 4 and divides `size` and `stride`; `stride` is at most HFL_STRIDE_MAX. The `stride`
     * bytes before `values` are read. */
    void (*take_deltas)(uint8_t *deltas, const uint8_t *values, size_t size, unsigned width, size_t stride);
    void (*add_deltas)(uint8_t *values, const uint8_t *deltas, size_t size, unsigned width, size_t stride);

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
} hfl_filter_kernels;

/* Each overrides the kernels that its set does faster than the set below. */
void hfl_install_reference_filter(hfl_filter_kernels *kernels);
void hfl_install_scalar_filter(hfl_filter_kernels *kernels);

#endif
