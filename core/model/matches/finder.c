#include "model/matches/finder.h"

enum {
    ROW_BITS_MIN = 6,
    /* Of the positions inside a long match, only this many at each end enter the tables. */
    MATCH_EDGE = 128
};

size_t hfl_finder_entries(const hfl_level *level) {
    size_t entries = 0;
    for (size_t i = 0; i < HFL_TABLES_MAX; i++) {
        entries += (size_t)level->tables[i].ways << level->tables[i].row_bits;
    }
    return entries;
}

void hfl_finder_start(hfl_finder *finder, uint32_t *entries, const hfl_level *level, const uint8_t *content,
                      size_t size) {
    *finder = (hfl_finder){.content = content, .size = size};
    size_t reach = HFL_SHORT_LITERALS;
    for (size_t i = 0; i < HFL_TABLES_MAX && level->tables[i].key_bytes != 0; i++) {
        const hfl_table_shape *shape = &level->tables[i];
        const unsigned bits_needed = hfl_bit_width((uint32_t)(size / shape->ways)) + 1;
        const unsigned row_bits = (unsigned)hfl_min(shape->row_bits, hfl_max(bits_needed, ROW_BITS_MIN));
        const size_t count = (size_t)shape->ways << row_bits;
        memset(entries, 0, count * sizeof *entries);
        finder->tables[finder->table_count++] = (hfl_table){entries, shape->key_bytes, row_bits, shape->ways};
        entries += count;
        reach = hfl_max(reach, shape->key_bytes);
    }
    finder->limit = size - hfl_min(size, reach + 1);
}

/* A long key is known by its first, middle and last eight bytes. */
HFL_INLINE uint32_t *row_of(const hfl_table *table, const uint8_t *key) {
    uint64_t hash = hfl_load_le64(key);
    if (table->key_bytes > 8) {
        hash = hfl_hash_word(hash, 8) + hfl_load_le64(key + table->key_bytes / 2 - 4);
        hash = hfl_hash_word(hash, 8) + hfl_load_le64(key + table->key_bytes - 8);
    }
    hash = hfl_hash_word(hash, (unsigned)hfl_min(table->key_bytes, 8));
    return table->entries + (size_t)(hash >> (64 - table->row_bits)) * table->ways;
}

/* Moves the row along by one, four entries at a time from its end. */
HFL_INLINE void push(uint32_t *row, size_t ways, size_t position) {
    uint32_t moved[4];
    for (size_t way = ways - 4; way > 0; way -= 4) {
        memcpy(moved, row + way - 1, sizeof moved);
        memcpy(row + way, moved, sizeof moved);
    }
    const uint32_t front[4] = {(uint32_t)position, row[0], row[1], row[2]};
    memcpy(row, front, sizeof front);
}

static void insert_range(const hfl_finder *finder, size_t from, size_t to) {
    for (size_t i = 0; i < finder->table_count; i++) {
        const hfl_table table = finder->tables[i];
        const uint8_t *content = finder->content;
        for (size_t position = from; position < to; position++) {
            push(row_of(&table, content + position), table.ways, position);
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
    if (at + best >= end || (best > 16 && hfl_load_le64(at + best - 7) != hfl_load_le64(source + best - 7))) {
        return 0;
    }
    return 16 + hfl_common_length(at + 16, (size_t)(at - source), end);
}

size_t hfl_finder_search(hfl_finder *finder, size_t position, size_t length_to_beat,
                         hfl_match found[HFL_FOUND_MAX]) {
    catch_up(finder, position);
    const uint8_t *content = finder->content;
    const uint8_t *at = content + position;
    const uint8_t *end = content + finder->size;
    size_t best = length_to_beat;
    size_t count = 0;
    for (size_t i = 0; i < finder->table_count; i++) {
        const hfl_table table = finder->tables[i];
        uint32_t *row = row_of(&table, at);
        __builtin_prefetch(row_of(&table, at + 1));
        for (size_t way = 0; way < table.ways; way++) {
            const size_t length = measure(at, content + row[way], end, best);
            found[count] = (hfl_match){(uint32_t)length, (uint32_t)position - row[way]};
            count += length > best;
            best = hfl_max(best, length);
        }
        push(row, table.ways, position);
    }
    return count;
}
