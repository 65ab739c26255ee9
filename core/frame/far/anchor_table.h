/* Remembers where the key of each anchor was last seen. It is lossy, so its answers are only guesses. */
#ifndef HFL_FRAME_FAR_ANCHOR_TABLE_H
#define HFL_FRAME_FAR_ANCHOR_TABLE_H

#include "frame/far/anchors.h"
#include "frame/heap.h"

/* All zeros is an empty table. */
typedef struct {
    hfl_scratch slots;
    unsigned slot_bits; /* 0 while it is empty */
    unsigned thinning;  /* a table too small for its anchors takes one in 2^thinning of the keys */
    uint64_t entered;
} hfl_anchor_table;

/* Keeps the memory. */
void hfl_anchor_table_empty(hfl_anchor_table *table);

/* Grows the table, if need be, to suit `count` anchors. That is never fewer than before. */
hfl_status hfl_anchor_table_fit(hfl_anchor_table *table, hfl_heap *heap, uint64_t count);

/* Enters the anchors of content at `position`, and sets their distances from the entries that they replace.
 */
void hfl_anchor_table_enter(hfl_anchor_table *table, hfl_anchors anchors, uint64_t position);

/* The distance from `position` back to the entry of `key`; 0 for none. */
uint64_t hfl_anchor_table_distance(const hfl_anchor_table *table, uint64_t key, uint64_t position);

static inline uint64_t *hfl_anchor_slot(const hfl_anchor_table *table, uint64_t key) {
    return (uint64_t *)table->slots.bytes + (key & ((UINT64_C(1) << table->slot_bits) - 1));
}

#endif
