/* Tells unlike parts of the content apart, such as the members of an archive. Each passage gets groups, keys
 * and prices of its own, while its matches still reach into those before it. */
#ifndef HFL_MODEL_MATCHES_PASSAGES_H
#define HFL_MODEL_MATCHES_PASSAGES_H

#include "kernels/kernels.h"

typedef struct {
    size_t start;
    size_t end;
    size_t entropy; /* the rough cost of one byte, at order 0 */
    /* Machine code and structures: many zeros among bytes of all kinds. Their matches are short and near. */
    bool is_binary;
} hfl_passage;

/* The length of the first passage of some bytes, of which there is at least one. Both look at samples only.
 */
size_t hfl_passage_length(const hfl_kernels *kernels, const uint8_t *bytes, size_t size);
hfl_passage hfl_passage_over(const hfl_kernels *kernels, const uint8_t *content, size_t start, size_t length);

#endif
