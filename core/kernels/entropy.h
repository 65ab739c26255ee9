/* The kernels of Huffman coding: count, pack, build a decoding table, decode. */
#ifndef HFL_KERNELS_ENTROPY_H
#define HFL_KERNELS_ENTROPY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    HFL_SYMBOLS = 256,
    HFL_CODE_LENGTH_MAX = 11,
    HFL_LANES_MAX = 128,
    HFL_HISTOGRAM_SIZE_MAX = 1 << 23,
    HFL_HISTOGRAM_SCRATCH_BYTES = 36 * 1024,
    /* `pack` may write anything into this many bytes after the bitstream. */
    HFL_PACK_MARGIN = 64,
    /* `decode` may read this many bytes after the bitstream; they never change a successful result. */
    HFL_DECODE_MARGIN = 32,
    HFL_DECODE_TABLE_BYTES = 41 * 1024,
    /* `entropy_cost` counts in units of 2^-HFL_COST_SHIFT bits. */
    HFL_COST_SHIFT = 8
};

/* A canonical code (RFC 1951, 3.2.2). A symbol that it lacks has length 0 and codeword 0. */
typedef struct {
    _Alignas(64) uint8_t lengths[HFL_SYMBOLS];
    uint16_t codewords[HFL_SYMBOLS];
} hfl_byte_code;

/* How the symbols of one bitstream fall into lanes. Lane k holds the `stride` symbols from k * stride,
 * the last lane the 1 to `stride` that remain. It starts at bit marks[k], and marks[count] is the length
 * of the whole bitstream. marks[0] is 0, and marks never decrease. */
typedef struct {
    size_t symbols;
    size_t stride;
    size_t count;
    uint32_t marks[HFL_LANES_MAX + 1];
} hfl_lanes;

typedef struct {
    /* Overwrites `counts`. `size` is at most HFL_HISTOGRAM_SIZE_MAX. */
    void (*histogram)(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size);

    /* The same, with HFL_HISTOGRAM_SCRATCH_BYTES of 64-byte aligned memory for a table that is too large for
     * the stack and makes some sets faster on text. */
    void (*histogram_with_scratch)(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size,
                                   void *scratch);

    /* Gives a count of 1 to each symbol that occurs in `src` and has a count of 0. */
    void (*count_unseen)(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size);

    /* The order-0 entropy of all the counted symbols together, by the integer formula of kernels/cost.h.
     * The counts add up to at most HFL_HISTOGRAM_SIZE_MAX. */
    uint64_t (*entropy_cost)(const uint32_t counts[HFL_SYMBOLS]);

    /* Writes the codewords of lanes->symbols bytes, first bit highest, the last byte padded with zeros.
     * The kernel sets the marks, and the caller the rest of `lanes`. On entry marks[count] holds an
     * estimate, which affects only speed. The code has every symbol in `src`. */
    void (*pack)(uint8_t *bits, hfl_lanes *lanes, const uint8_t *src, const hfl_byte_code *code);

    /* Fills HFL_DECODE_TABLE_BYTES of 64-byte aligned memory, in a layout of the set's own. `lengths` is a
     * complete code. The table then serves any bitstream of `lane_count` lanes, and is made to pay for
     * itself over about `symbols` symbols. */
    void (*build_table)(void *table, const uint8_t lengths[HFL_SYMBOLS], size_t lane_count, size_t symbols);

    /* Writes exactly lanes->symbols bytes, entering the bitstream at whichever marks it likes. Returns
     * true if every stream that it started ended on the next mark that it used, the last on marks[count].
     * Otherwise `dst` holds anything. The bits are untrusted: a stream may try to run past the end. */
    bool (*decode)(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes, const void *table);
} hfl_entropy_kernels;

/* Each overrides the kernels that its set does faster than the set below. */
void hfl_install_reference_entropy(hfl_entropy_kernels *kernels);
void hfl_install_scalar_entropy(hfl_entropy_kernels *kernels);

#endif
