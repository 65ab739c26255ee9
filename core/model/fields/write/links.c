#include "model/fields/write/links.h"

/* Slots with the same key share a column. The key is a position, or a hash of the text before the slot. */
enum {
    /* Less text than this, such as a comma, says too little, so the key of the slot before counts too. */
    CONTEXT_MIN = 4,
    KEY_BITS_MAX = 12,
    KEY_PROBES = 8,
    STRAY_SHARE = 128,
    /* The keys with fewer values share a column. */
    COLUMN_VALUES_MIN = 16,
    LINKS_ROOM = 1088
};

_Static_assert(sizeof(hfl_links) <= LINKS_ROOM, "the same room on any machine");

typedef struct {
    uint32_t key;
    uint32_t values; /* 0 for a free entry */
    uint8_t column;  /* plus 1, once it has one */
} keyed;

typedef struct {
    keyed *entries;
    unsigned bits;
} key_table;

static uint32_t key_after(const uint8_t *piece, size_t size, size_t context_size, uint32_t key_before) {
    const size_t kept = hfl_min(size, context_size);
    const uint64_t hash = hfl_hash_string(piece + size - kept, kept);
    return (uint32_t)(hfl_mix_words(hash, size < CONTEXT_MIN ? key_before : 0, 0) >> 32);
}

/* Where keys crowd, one shares the entry of another. */
static uint32_t count_key(const key_table *keys, uint32_t key, uint32_t values) {
    const uint32_t first = key * 0x9E3779B1U >> (32 - keys->bits);
    uint32_t at = first;
    while (keys->entries[at].values != 0 && keys->entries[at].key != key && at < first + KEY_PROBES - 1) {
        at++;
    }
    keys->entries[at].key = keys->entries[at].values == 0 ? key : keys->entries[at].key;
    keys->entries[at].values += values;
    return at;
}

/* Finds the pieces, and for each its entry among the keys. `uses` has the number of records of each skeleton.
 */
static void find_keys(const hfl_table_writer *table, const hfl_records *records, hfl_links *result,
                      const key_table *keys, uint16_t *entry_of, const uint32_t *uses, size_t context_size) {
    uint32_t piece = 0;
    for (size_t id = 0; id < records->skeletons.count; id++) {
        const uint8_t *at = records->skeleton_text + records->skeletons.entries[id].at;
        const uint8_t *end = at + records->skeletons.entries[id].size;
        result->first_piece[id] = piece;
        /* Rows of a rare width, such as totals and remarks, are kept out of the columns of the others. */
        const bool is_stray = context_size == HFL_BY_POSITION && uses[id] < records->count / STRAY_SHARE;
        for (uint32_t key = is_stray ? HFL_RECORD_VALUES_MAX : 0; at < end; piece++) {
            const size_t size =
                (size_t)((const uint8_t *)memchr(at, table->end_byte, (size_t)(end - at)) - at);
            key = context_size == HFL_BY_POSITION ? key + 1 : key_after(at, size, context_size, key);
            at += size + 1;
            result->sizes[piece] = (uint32_t)size;
            entry_of[piece] = at < end ? (uint16_t)count_key(keys, key, uses[id]) : UINT16_MAX;
        }
    }
    result->first_piece[records->skeletons.count] = piece;
}

/* The fewest values that a key needs, so that fewer than `most` keys have a column to themselves. */
static size_t least_values(const keyed *entries, size_t count, size_t most) {
    for (size_t least = COLUMN_VALUES_MIN;; least += least / 2) {
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            kept += entries[i].values >= least;
        }
        if (kept < most) {
            return least;
        }
    }
}

hfl_links *hfl_link_slots(hfl_table_writer *table, const hfl_records *records, size_t context_size,
                          size_t most) {
    const size_t pieces = records->piece_count;
    key_table keys = {.bits = (unsigned)hfl_min(hfl_bit_width((uint32_t)pieces) + 1, KEY_BITS_MAX)};
    const size_t entry_count = ((size_t)1 << keys.bits) + KEY_PROBES;
    hfl_links *result = hfl_borrow(table, LINKS_ROOM);
    const hfl_links arrays = {.links = hfl_borrow(table, pieces),
                              .sizes = hfl_borrow(table, pieces * sizeof(uint32_t)),
                              .first_piece =
                                  hfl_borrow(table, (records->skeletons.count + 1) * sizeof(uint32_t))};
    uint8_t *borrowed = table->into->scratch->at;
    uint32_t *uses = hfl_borrow(table, records->skeletons.count * sizeof *uses);
    uint16_t *entry_of = hfl_borrow(table, pieces * sizeof *entry_of);
    keys.entries = hfl_borrow(table, entry_count * sizeof *keys.entries);
    if (table->failed) {
        return NULL;
    }
    *result = arrays;
    memset(keys.entries, 0, entry_count * sizeof *keys.entries);
    memset(uses, 0, records->skeletons.count * sizeof *uses);
    for (size_t i = 0; i < records->count; i++) {
        uses[records->ids[i]]++;
    }
    find_keys(table, records, result, &keys, entry_of, uses, context_size);
    const size_t least = least_values(keys.entries, entry_count, most);
    uint8_t shared = 0;
    for (size_t piece = 0; piece < pieces; piece++) {
        if (entry_of[piece] == UINT16_MAX) {
            result->links[piece] = HFL_TEMPLATE_END;
            continue;
        }
        keyed *entry = &keys.entries[entry_of[piece]];
        if (entry->column == 0) {
            const bool is_rare = entry->values < least;
            entry->column = is_rare && shared != 0 ? shared : (uint8_t)++result->column_count;
            shared = is_rare ? entry->column : shared;
            result->value_counts[entry->column - 1] += entry->values;
        }
        result->links[piece] = entry->column - 1;
    }
    table->into->scratch->at = borrowed;
    return result;
}
