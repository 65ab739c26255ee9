#include "frame/far/anchor_table.h"

enum {
    SLOT_BITS_MIN = 8,
    SLOT_BITS_MAX = 25,
    /* A slot is the top bits of a key, above a position modulo 2^this. */
    POSITION_BITS = 44,
    PREFETCH_ANCHORS = 16
};

#define POSITION_MASK ((UINT64_C(1) << POSITION_BITS) - 1)

void hfl_anchor_table_empty(hfl_anchor_table *table) {
    *table = (hfl_anchor_table){.slots = table->slots};
}

/* A key's slot in a table of twice the size is one of two, so a copy of the table in each half loses none. */
hfl_status hfl_anchor_table_fit(hfl_anchor_table *table, hfl_heap *heap, uint64_t count) {
    unsigned bits = SLOT_BITS_MIN;
    while (UINT64_C(1) << bits < count) {
        bits++;
    }
    const unsigned slot_bits = (unsigned)hfl_min(bits, SLOT_BITS_MAX);
    const size_t size = sizeof(uint64_t) << slot_bits;
    const size_t old_size = table->slot_bits != 0 ? sizeof(uint64_t) << table->slot_bits : 0;
    if (hfl_scratch_fit(&table->slots, heap, size, old_size) != HFL_OK) {
        return HFL_ERROR_MEMORY;
    }
    uint8_t *slots = table->slots.bytes;
    if (old_size == 0) {
        memset(slots, 0, size);
    }
    for (size_t half = old_size; half != 0 && half < size; half *= 2) {
        memcpy(slots + half, slots, half);
    }
    table->slot_bits = slot_bits;
    table->thinning = bits - slot_bits;
    return HFL_OK;
}

static bool takes(const hfl_anchor_table *table, uint64_t key) {
    return (key >> SLOT_BITS_MAX & ((UINT64_C(1) << table->thinning) - 1)) == 0;
}

static uint64_t distance_to(uint64_t entry, uint64_t key, uint64_t position) {
    return (entry ^ key) <= POSITION_MASK ? (position - entry) & POSITION_MASK : 0;
}

void hfl_anchor_table_enter(hfl_anchor_table *table, hfl_anchors anchors, uint64_t position) {
    const hfl_anchor_table fixed = *table;
    for (size_t i = 0; i < anchors.count; i++) {
        hfl_anchor *anchor = &anchors.all[i];
        const size_t ahead = hfl_min(i + PREFETCH_ANCHORS, anchors.count - 1);
        __builtin_prefetch(hfl_anchor_slot(&fixed, anchors.all[ahead].key));
        if (takes(&fixed, anchor->key)) {
            uint64_t *slot = hfl_anchor_slot(&fixed, anchor->key);
            anchor->earlier = distance_to(*slot, anchor->key, position + anchor->start);
            *slot = (anchor->key & ~POSITION_MASK) | ((position + anchor->start) & POSITION_MASK);
        }
    }
    table->entered += anchors.count;
}

uint64_t hfl_anchor_table_distance(const hfl_anchor_table *table, uint64_t key, uint64_t position) {
    return distance_to(*hfl_anchor_slot(table, key), key, position);
}
