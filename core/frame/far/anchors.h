/* Anchors are places that the content itself picks, so that a repeat has them where its original has.
 *
 * Each position has a *rank*, a hash of its four bytes, and the anchor of a stretch is at its least rank.
 * However a repeat lies against the stretches, two thirds or more of its anchors are those of its original.
 * Unlike a threshold on the hash, this finds some in any data. */
#ifndef HFL_FRAME_FAR_ANCHORS_H
#define HFL_FRAME_FAR_ANCHORS_H

#include "frame/io.h"

enum {
    HFL_ANCHOR_KEY_BYTES = 32,
    HFL_ANCHOR_CELL = 32 /* the shortest stretch */
};

typedef struct {
    uint64_t key;     /* a hash of the HFL_ANCHOR_KEY_BYTES from `start` */
    uint64_t earlier; /* the distance back to the last anchor that seems to have had this key; 0 for none */
    uint32_t start;
} hfl_anchor;

typedef struct {
    hfl_anchor *all;
    size_t count;
} hfl_anchors;

/* Some content, and the least rank in each of its cells. */
typedef struct {
    const uint8_t *content;
    int16_t *ranks;
    size_t cells; /* that have a whole key after them */
} hfl_ranking;

/* Fills `ranks`, which has room for every cell. */
hfl_ranking hfl_rank_cells(int16_t *ranks, hfl_span content);

/* The bytes in a stretch. */
typedef enum {
    HFL_ANCHORS_DENSE = HFL_ANCHOR_CELL,
    HFL_ANCHORS_SPARSE = HFL_ANCHOR_CELL * HFL_ANCHOR_CELL
} hfl_anchor_spacing;

/* Appends an anchor for each stretch between two offsets of the content. */
void hfl_anchors_add(hfl_anchors *anchors, const hfl_ranking *ranking, size_t from, size_t to,
                     hfl_anchor_spacing spacing);

#endif
