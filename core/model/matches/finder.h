/* Hash tables of earlier positions, and the comparisons that turn their candidates into matches. */
#ifndef HFL_MODEL_MATCHES_FINDER_H
#define HFL_MODEL_MATCHES_FINDER_H

#include "model/matches/groups.h"
#include "model/matches/levels.h"

enum {
    /* A shorter match does not pay for an offset of its own. */
    HFL_FOUND_LENGTH_MIN = 4,
    /* hfl_finder_search returns no more matches than this. */
    HFL_FOUND_MAX = HFL_TABLES_MAX * HFL_WAYS_MAX
};

/* An entry holds a position under a tag: more bits of its key's hash. So the difference of two entries is
 * their distance if their tags agree, and otherwise more than any position. That refuses most false
 * candidates without a load from the content, which would miss the cache. */
enum {
    HFL_POSITION_BITS = 23,
    HFL_TAG_BITS = 32 - HFL_POSITION_BITS
};

typedef struct {
    uint32_t *entries;
    uint64_t multiplier;
    unsigned hash_shift; /* leaves of a 64-bit hash the row and the tag */
    unsigned key_bytes;
    unsigned ways;
} hfl_table;

typedef struct {
    const uint8_t *content;
    size_t size;
    /* Matches start before this position, which leaves room for every read of a fixed size. */
    size_t limit;
    /* The first position that hfl_finder_search has not seen. */
    size_t unseen;
    size_t table_count;
    hfl_table tables[HFL_TABLES_MAX];
} hfl_finder;

/* The number of entries that a level's tables take for content of up to `size` bytes. */
size_t hfl_finder_entries(const hfl_level *level, size_t size);

/* Clears as much of `entries` as the content is worth. An empty entry stands for position 0, which is as
 * good a candidate as any other. */
void hfl_finder_start(hfl_finder *finder, uint32_t *entries, const hfl_level *level, const uint8_t *content,
                      size_t size);

/* Lists matches at `position` that are longer than `length_to_beat`, each longer than the one
 * before it, and returns how many. Positions must rise from call to call, from 1 and below the limit. */
size_t hfl_finder_search(hfl_finder *finder, size_t position, size_t length_to_beat,
                         hfl_match found[HFL_FOUND_MAX]);

/* Leaves the positions before this one out of the tables. */
static inline void hfl_finder_skip_to(hfl_finder *finder, size_t position) {
    finder->unseen = position;
}

typedef struct {
    uint32_t *row;
    uint32_t entry;
} hfl_slot;

/* Where a position goes and as what. Its key is the low bytes of `word`. */
HFL_INLINE hfl_slot hfl_slot_of(const hfl_table *table, uint64_t word, size_t position) {
    const uint32_t hash = (uint32_t)(word * table->multiplier >> table->hash_shift);
    return (hfl_slot){table->entries + (size_t)(hash >> HFL_TAG_BITS) * table->ways,
                      hash << HFL_POSITION_BITS | (uint32_t)position};
}

/* How many bytes from `at` up to `end` equal those `offset` before them. */
HFL_INLINE size_t hfl_common_length(const uint8_t *at, size_t offset, const uint8_t *end) {
    const uint8_t *source = at - offset;
    const size_t most = (size_t)(end - at);
    size_t length = 0;
    for (; length + 8 <= most; length += 8) {
        const uint64_t difference = hfl_load_le64(at + length) ^ hfl_load_le64(source + length);
        if (difference != 0) {
            return length + (size_t)__builtin_ctzll(difference) / 8;
        }
    }
    while (length < most && at[length] == source[length]) {
        length++;
    }
    return length;
}

/* How far a match at `position` also holds backwards, down to `floor`. */
HFL_INLINE size_t hfl_common_length_before(const uint8_t *content, size_t position, size_t offset,
                                           size_t floor) {
    const size_t lowest = hfl_max(floor, offset);
    size_t start = position;
    while (start > lowest && content[start - 1] == content[start - 1 - offset]) {
        start--;
    }
    return position - start;
}

/* The longer a search has failed, the more positions it steps over, but never so many that it would miss
 * the end of the noise. */
HFL_INLINE size_t hfl_step_after(size_t literal_length) {
    return 1 + hfl_min(literal_length >> 8, 30);
}

#endif
