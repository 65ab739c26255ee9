/* hufflane: designing codes and reusing them. The manual is docs/library.md. */
#ifndef HUFFLANE_CODE_H
#define HUFFLANE_CODE_H

#include "hufflane.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Codes for any alphabet ---- */

/* A symbol is an index into arrays of `count` entries. A NULL allocator means malloc and free. */

/* The lengths of a cheapest prefix code with no codeword longer than `max_length`, or with no limit for 0.
 * A symbol of weight 0 gets length 0, which means no codeword; a lone symbol gets length 1. Of two equal
 * weights the earlier never gets the longer codeword.
 * HFL_ERROR_LENGTH_LIMIT if the symbols cannot fit; HFL_ERROR_OVERFLOW if the weights add up to 2^64. */
HFL_API hfl_status hfl_code_lengths(uint8_t *lengths, const uint64_t *weights, size_t count,
                                    unsigned max_length, const hfl_allocator *allocator);

/* hfl_code_lengths never gives more than 91 bits. */
#define HFL_CODEWORD_BITS_MAX 128

/* A codeword is the lowest bits of the number high * 2^64 + low, the highest of them first. */
typedef struct hfl_codeword {
    uint64_t high;
    uint64_t low;
} hfl_codeword;

/* The canonical codewords (RFC 1951, 3.2.2). HFL_ERROR_NOT_PREFIX_FREE if no prefix code has the lengths. */
HFL_API hfl_status hfl_code_codewords(hfl_codeword *codewords, const uint8_t *lengths, size_t count);

typedef struct hfl_code_cost {
    uint64_t total_weight;
    uint64_t total_bits;
    double average_length; /* bits a symbol, as is the entropy; both are 0 if nothing has weight */
    double entropy;
} hfl_code_cost;

/* Every symbol with weight must have a length. HFL_ERROR_OVERFLOW if a total reaches 2^64. */
HFL_API hfl_status hfl_code_measure(hfl_code_cost *cost, const uint64_t *weights, const uint8_t *lengths,
                                    size_t count);

typedef struct hfl_code_verdict {
    bool complete; /* no codeword could be added */
    /* With HFL_ERROR_NOT_PREFIX_FREE: `later` is the first codeword that equals, starts with or is the start
     * of one before it, and `earlier` is such a one. */
    size_t earlier;
    size_t later;
} hfl_code_verdict;

/* Checks any code, its codewords written out as strings of one or more '0' and '1'. */
HFL_API hfl_status hfl_code_check(hfl_code_verdict *verdict, const char *const *codewords, size_t count,
                                  const hfl_allocator *allocator);

/* ---- Trained codes for small records ---- */

/* One code for all 256 bytes. It never changes, so any number of threads may use it at once. */
typedef struct hfl_trained_code hfl_trained_code;

/* `samples` holds typical records, one after another. */
HFL_API hfl_status hfl_trained_create(hfl_trained_code **code, const void *samples, size_t samples_size,
                                      const hfl_allocator *allocator);
HFL_API void hfl_trained_free(hfl_trained_code *code);

#define HFL_TRAINED_SAVED_SIZE_MAX 256

HFL_API hfl_status hfl_trained_save(const hfl_trained_code *code, void *dst, size_t dst_capacity,
                                    size_t *dst_size);
HFL_API hfl_status hfl_trained_load(hfl_trained_code **code, const void *src, size_t src_size,
                                    const hfl_allocator *allocator);

/* A record is codewords alone, with no header and no checksum; its caller keeps its encoded size.
 * Both directions may write anywhere within `dst_capacity`. */
HFL_API size_t hfl_trained_bound(size_t src_size);
HFL_API hfl_status hfl_trained_encode(const hfl_trained_code *code, void *dst, size_t dst_capacity,
                                      size_t *dst_size, const void *src, size_t src_size);
HFL_API hfl_status hfl_trained_decode(const hfl_trained_code *code, void *dst, size_t dst_capacity,
                                      size_t *dst_size, const void *src, size_t src_size);

#ifdef __cplusplus
}
#endif

#endif
