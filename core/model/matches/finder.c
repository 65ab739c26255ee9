#include "model/matches/finder.h"

enum {
    SLOT_BITS_MIN = 8,
    /* Content up to this size takes fewer tables, since more would cost much and find little. */
    SMALL_CONTENT = 16 * 1024,
    SMALL_CONTENT_TABLES = 3,
    SIX_BYTE_KEYS_BELOW = 1024 * 1024,
    FIVE_BYTE_KEYS_BELOW = 128 * 1024
};

enum {
    /* Tables of digits, bases and planes of small deltas lie below this. */
    LOW_ENTROPY = 7 * HFL_ROUGH_BIT / 2,
    MARKUP_ENTROPY = 5 * HFL_ROUGH_BIT, /* source code too */
    HIGH_ENTROPY = 6 * HFL_ROUGH_BIT    /* binary numbers */
};

enum {
    /* Tiles double from this size, so that little is looked up in vain if a long match turns up. */
    FIRST_TILE = 128,
    /* A tile that starts within a long match goes on for this many positions after it. */
    AFTER_LONG_MATCH = 32,
    /* After this many bytes without a match, the content is taken for noise. */
    NOISE_MIN = 1024,
    NOISE_TILE = 64,
    NOISE_PER_GAP = 16,
    NOISE_GAP_MAX = 1024
};

size_t hfl_finder_table_count(const hfl_level *level, size_t size) {
    const size_t most = size <= SMALL_CONTENT ? SMALL_CONTENT_TABLES : HFL_TABLES_MAX;
    size_t count = 0;
    while (count < most && level->tables[count].key_bytes != 0) {
        count++;
    }
    return count;
}

/* A table has no more slots than it takes to hold every position. */
static unsigned slot_bits_for(const hfl_table_shape *shape, size_t size) {
    return (unsigned)hfl_min(shape->slot_bits, hfl_max(hfl_bit_width((uint32_t)size - 1), SLOT_BITS_MIN));
}

size_t hfl_finder_entries(const hfl_level *level, size_t size) {
    size_t entries = 0;
    for (size_t i = 0; i < hfl_finder_table_count(level, size); i++) {
        entries += (size_t)1 << slot_bits_for(&level->tables[i], size);
    }
    return entries;
}

void hfl_finder_start(hfl_finder *finder, const hfl_match_kernels *kernels, uint32_t *entries,
                      const hfl_level *level, const uint8_t *content, size_t size) {
    *finder = (hfl_finder){.kernels = kernels, .level = level, .content = content, .size = size};
    finder->table_count = hfl_finder_table_count(level, size);
    memset(entries, 0, hfl_finder_entries(level, size) * sizeof *entries);
    for (size_t i = 0; i < finder->table_count; i++) {
        const hfl_table_shape *shape = &level->tables[i];
        finder->tables[i] = (hfl_match_table){entries, slot_bits_for(shape, size), 0, shape->halved};
        entries += (size_t)1 << finder->tables[i].slot_bits;
    }
}

/* The level's keys suit much prose. Where a byte says less they are longer, and where it says more, shorter.
 * The first key is about the shortest match that pays, so it is also shorter where offsets are small. */
static unsigned key_bytes_for(const hfl_table_shape *shape, bool is_first, const hfl_passage *passage) {
    if (is_first && passage->is_binary) {
        /* A halved table may offer its match a byte late, and a match takes 4 bytes from there. */
        return HFL_KEY_BYTES_MIN + (shape->halved ? 1U : 0U);
    }
    size_t key_bytes = shape->key_bytes;
    if (passage->entropy >= HIGH_ENTROPY) {
        key_bytes -= key_bytes > 6 ? 2 : 1;
    } else if (passage->entropy >= MARKUP_ENTROPY && is_first && !shape->halved) {
        key_bytes--;
    }
    const size_t size = passage->end - passage->start;
    if (is_first && size < SIX_BYTE_KEYS_BELOW) {
        key_bytes = hfl_min(key_bytes, size < FIVE_BYTE_KEYS_BELOW ? 5 : 6);
    }
    return (unsigned)hfl_max(key_bytes, HFL_KEY_BYTES_MIN) + (passage->entropy < LOW_ENTROPY ? 3U : 0U);
}

void hfl_finder_enter(hfl_finder *finder, const hfl_passage *passage) {
    /* A passage's last tile is rounded up to a whole step, and no position may enter a table twice. */
    hfl_finder_skip_to(finder,
                       passage->start == 0 ? 1 : hfl_max(passage->start, finder->limit + HFL_TILE_STEP));
    size_t margin = HFL_PARSER_MARGIN;
    for (size_t i = 0; i < finder->table_count; i++) {
        finder->tables[i].key_bytes = key_bytes_for(&finder->level->tables[i], i == 0, passage);
        margin = hfl_max(margin, (size_t)finder->tables[i].key_bytes + HFL_TILE_STEP - 1 + HFL_KEY_MARGIN);
    }
    finder->passage = *passage;
    finder->limit = hfl_min(passage->end, finder->size - hfl_min(finder->size, margin));
}

/* The gaps grow with the noise. They are irregular, since a repeat is found only where a tile falls on the
 * same bytes in both copies. */
static size_t noise_gap(size_t position, size_t noise) {
    const size_t most = hfl_min(noise / NOISE_PER_GAP, NOISE_GAP_MAX);
    return most - ((uint32_t)position * HFL_KEY_FACTOR >> 24) * most / 512;
}

bool hfl_finder_advance(hfl_finder *finder, size_t position, size_t anchor) {
    const size_t tail = finder->level->tail;
    size_t first = finder->end;
    size_t count = hfl_min(hfl_max(2 * (finder->end - finder->first), FIRST_TILE), HFL_TILE_POSITIONS);
    if (position - anchor >= NOISE_MIN) {
        first = position + noise_gap(position, position - anchor);
        count = NOISE_TILE;
    } else if (position - first > tail) {
        first = position - tail;
        count = tail + AFTER_LONG_MATCH;
    } else {
        count = hfl_max(count, hfl_round_up(position - first + 1, HFL_TILE_STEP));
    }
    finder->first = first;
    finder->end = hfl_min(first + count, finder->limit);
    return hfl_max(first, position) < finder->limit;
}
