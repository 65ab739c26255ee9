/* The commonest bytes of a sample, and whether packing them pays. */
#ifndef HFL_MODEL_PLAN_RANKING_H
#define HFL_MODEL_PLAN_RANKING_H

#include "kernels/entropy.h"
#include "model/filters/filter.h"

typedef struct {
    uint8_t commonest[HFL_NIBBLES]; /* in falling order; bytes that did not occur fill it up */
    size_t total;
    size_t sparse_escapes; /* the bytes other than the commonest */
    size_t pair_escapes;   /* the bytes that pairs would have no nibble for */
} hfl_ranking;

hfl_ranking hfl_rank_bytes(const uint32_t counts[HFL_SYMBOLS]);

/* False if no packing could suit `total` bytes with these counts. It is far quicker than ranking them. */
bool hfl_may_pack(const uint32_t counts[HFL_SYMBOLS], size_t total);

/* None, pairs or sparse: what suits `size` bytes, of which `ranking` describes a sample. */
hfl_filter_kind hfl_choose_packing(const hfl_ranking *ranking, size_t size);

/* The bits that a Huffman code wastes on a byte that is most of the sample: one bit a byte goes to telling it
 * from the others, whatever the entropy of that. */
size_t hfl_floor_waste(const hfl_ranking *ranking);

bool hfl_is_sequence(const uint32_t counts[HFL_SYMBOLS], size_t total);

#endif
