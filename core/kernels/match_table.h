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

static inline uint32_t hfl_hash_word(uint32_t hash, const uint8_t *word) {
    return (hash + hfl_load_le32(word)) * HFL_KEY_FACTOR;
}

/* Where a position goes, and as what. The last word of a key may overlap the one before it. */
static inline hfl_placed_entry hfl_place_key(const hfl_match_table *table, const uint8_t *content,
                                             size_t position) {
    const uint8_t *key = content + position;
    uint32_t hash = hfl_hash_word(0, key);
    for (size_t done = 4; done + 4 < table->key_bytes; done += 4) {
        hash = hfl_hash_word(hash, key + done);
    }
    hash = hfl_hash_word(hash, key + table->key_bytes - 4);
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
