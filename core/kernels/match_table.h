/* A hash table of the latest position at which each key, the next `key_bytes` bytes, was seen.
 *
 * The top bits of a key's hash name a slot, and the next ones are a tag. An entry is the tag above the
 * position, and 0 when empty. So the difference of two entries is their distance if their tags agree, and
 * otherwise more than any position. That refuses most false candidates without a load from the content, which
 * would miss the cache. */
#ifndef HFL_KERNELS_MATCH_TABLE_H
#define HFL_KERNELS_MATCH_TABLE_H

#include <stdbool.h>

#include "base/bytes.h"

#define HFL_KEY_FACTOR UINT32_C(0x9E3779B1)
#define HFL_ENTRY_TAG_MASK UINT32_C(0xFF800000)

enum {
    HFL_KEY_BYTES_MIN = 4
};

typedef struct {
    uint32_t *entries;
    unsigned slot_bits; /* 1 to 23 */
    unsigned key_bytes;
    /* Of each two positions of a tile, a halved table takes only the one with the lesser entry, and gives its
     * candidate to the second. The content decides which, so two copies of a text mostly choose the same
     * bytes. That halves the work and doubles the table's reach, and finds a match a byte or two later. */
    bool halved;
} hfl_match_table;

typedef struct {
    uint32_t slot;
    uint32_t entry;
} hfl_placed_entry;

/* Where a position goes, and as what. The hash is a polynomial in the factor, with the key's words as its
 * coefficients, so that no product waits for another. The last word may overlap the one before it. */
static inline hfl_placed_entry hfl_place_key(const hfl_match_table *table, const uint8_t *content,
                                             size_t position) {
    const uint8_t *key = content + position;
    uint32_t power = HFL_KEY_FACTOR * HFL_KEY_FACTOR;
    uint32_t hash = hfl_load_le32(key + table->key_bytes - 4) * HFL_KEY_FACTOR;
    for (size_t middle = table->key_bytes > 8 ? (table->key_bytes - 5) / 4 : 0; middle > 0; middle--) {
        hash += hfl_load_le32(key + 4 * middle) * power;
        power *= HFL_KEY_FACTOR;
    }
    hash += hfl_load_le32(key) * power;
    return (hfl_placed_entry){hash >> (32 - table->slot_bits),
                              (hash << table->slot_bits & HFL_ENTRY_TAG_MASK) | (uint32_t)position};
}

/* Stores the entry, and returns its difference from the one that it replaces. */
static inline uint32_t hfl_exchange_entry(const hfl_match_table *table, hfl_placed_entry placed) {
    const uint32_t replaced = table->entries[placed.slot];
    table->entries[placed.slot] = placed.entry;
    return placed.entry - replaced;
}

#endif
