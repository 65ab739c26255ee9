#include "model/matches/finder.h"

enum {
    ROW_BITS_MIN = 6,
    PREFETCH_AHEAD = 2,
    /* The two words that `measure` compares without looking for the end of the content. */
    MEASURED_AT_ONCE = 16,
    /* Of the positions inside a long match, only this many at each end enter the tables. */
    MATCH_EDGE = 128
};

/* Shifting the constant pushes the bytes of a word that are no part of the key out of the product. */
static uint64_t multiplier_for(size_t key_bytes) {
    return UINT64_C(0x9E3779B185EBCA87) << (64 - 8 * hfl_min(key_bytes, 8));
}

/* A table has no more entries than it takes to hold every position. */
static unsigned row_bits_for(const hfl_table_shape *shape, size_t size) {
    const unsigned needed = hfl_bit_width((uint32_t)((size - 1) / shape->ways));
    return (unsigned)hfl_min(shape->row_bits, hfl_max(needed, ROW_BITS_MIN));
}

size_t hfl_finder_entries(const hfl_level *level, size_t size) {
    size_t entries = 0;
    for (size_t i = 0; i < HFL_TABLES_MAX && level->tables[i].key_bytes != 0; i++) {
        entries += (size_t)level->tables[i].ways << row_bits_for(&level->tables[i], size);
    }
    return entries;
}

void hfl_finder_start(hfl_finder *finder, uint32_t *entries, const hfl_level *level, const uint8_t *content,
                      size_t size) {
    *finder = (hfl_finder){.content = content, .size = size};
    size_t read_ahead = hfl_max(HFL_SHORT_LITERALS, MEASURED_AT_ONCE);
    for (size_t i = 0; i < HFL_TABLES_MAX && level->tables[i].key_bytes != 0; i++) {
        const hfl_table_shape *shape = &level->tables[i];
        const unsigned row_bits = row_bits_for(shape, size);
        const size_t count = (size_t)shape->ways << row_bits;
        memset(entries, 0, count * sizeof *entries);
        finder->tables[finder->table_count++] =
            (hfl_table){entries, multiplier_for(shape->key_bytes), 64 - row_bits - HFL_TAG_BITS,
                        shape->key_bytes, shape->ways};
        entries += count;
        read_ahead = hfl_max(read_ahead, shape->key_bytes);
    }
    finder->limit = size - hfl_min(size, read_ahead + PREFETCH_AHEAD);
}

/* A long key is known by its first and last eight bytes. */
HFL_INLINE hfl_slot slot_at(const hfl_table *table, const uint8_t *content, size_t position) {
    uint64_t word = hfl_load_le64(content + position);
    if (table->key_bytes > 8) {
        word = word * table->multiplier + hfl_load_le64(content + position + table->key_bytes - 8);
    }
    return hfl_slot_of(table, word, position);
}

/* Moves the row along by one, in moves of constant size. */
HFL_INLINE void push(hfl_slot slot, size_t ways) {
    uint32_t moved[4];
    if (ways > 4) {
        memcpy(moved, slot.row + 3, sizeof moved);
        memcpy(slot.row + 4, moved, sizeof moved);
    }
    memcpy(moved, slot.row, 3 * sizeof *moved);
    memcpy(slot.row + 1, moved, 3 * sizeof *moved);
    slot.row[0] = slot.entry;
}

static void insert_range(const hfl_finder *finder, size_t from, size_t to) {
    for (size_t i = 0; i < finder->table_count; i++) {
        const hfl_table table = finder->tables[i];
        const uint8_t *content = finder->content;
        for (size_t position = from; position < to; position++) {
            push(slot_at(&table, content, position), table.ways);
        }
    }
}

static void catch_up(hfl_finder *finder, size_t position) {
    size_t from = finder->unseen;
    if (position - from > 2 * MATCH_EDGE) {
        insert_range(finder, from, from + MATCH_EDGE);
        from = position - MATCH_EDGE;
    }
    if (from < position) {
        insert_range(finder, from, position);
    }
    finder->unseen = position + 1;
}

/* The length of the match at `source`, or anything up to `best` if it is no longer than that. Whether a
 * candidate wins cannot be predicted, so the common short ones are measured without a branch. */
HFL_INLINE size_t measure(const uint8_t *at, const uint8_t *source, const uint8_t *end, size_t best) {
    const uint64_t first = hfl_load_le64(at) ^ hfl_load_le64(source);
    const uint64_t second = hfl_load_le64(at + 8) ^ hfl_load_le64(source + 8);
    if (HFL_LIKELY((first | second) != 0)) {
        const uint64_t in_second = -(uint64_t)(first == 0);
        return (size_t)(in_second & 8) + (size_t)__builtin_ctzll(first | (second & in_second)) / 8;
    }
    /* A longer match has to agree in the word that ends one byte past `best`. */
    if (at + best >= end ||
        (best > MEASURED_AT_ONCE && hfl_load_le64(at + best - 7) != hfl_load_le64(source + best - 7))) {
        return 0;
    }
    return MEASURED_AT_ONCE + hfl_common_length(at + MEASURED_AT_ONCE, (size_t)(at - source), end);
}

/* Enters `position`, and lists the offsets of the earlier positions that have its tags. */
HFL_INLINE size_t exchange_candidates(hfl_finder *finder, size_t position, uint32_t offsets[HFL_FOUND_MAX]) {
    size_t count = 0;
    for (size_t i = 0; i < finder->table_count; i++) {
        const hfl_table table = finder->tables[i];
        const hfl_slot slot = slot_at(&table, finder->content, position);
        __builtin_prefetch(slot_at(&table, finder->content, position + PREFETCH_AHEAD).row);
        for (size_t first = 0; first < table.ways; first += 4) {
            HFL_UNROLL
            for (size_t way = 0; way < 4; way++) {
                const uint32_t distance = slot.entry - slot.row[first + way];
                offsets[count] = distance;
                count += distance <= position;
            }
        }
        push(slot, table.ways);
    }
    return count;
}

size_t hfl_finder_search(hfl_finder *finder, size_t position, size_t length_to_beat,
                         hfl_match found[HFL_FOUND_MAX]) {
    catch_up(finder, position);
    uint32_t offsets[HFL_FOUND_MAX];
    const size_t candidates = exchange_candidates(finder, position, offsets);
    const uint8_t *at = finder->content + position;
    const uint8_t *end = finder->content + finder->size;
    size_t best = length_to_beat;
    size_t count = 0;
    for (size_t i = 0; i < candidates; i++) {
        const size_t length = measure(at, at - offsets[i], end, best);
        found[count] = (hfl_match){(uint32_t)length, offsets[i]};
        count += length > best;
        best = hfl_max(best, length);
    }
    return count;
}
