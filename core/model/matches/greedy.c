/* One probe a table at each position: a short key that finds most matches and, if the level has one, a long
 * key that finds the better ones. */
#include "model/matches/parsers.h"

enum {
    PROBE_BYTES = 4
};

typedef struct {
    const uint8_t *content;
    hfl_table short_keys;
    hfl_table long_keys;
    bool has_long_keys;
    uint32_t last_offset;
    uint32_t offset_before; /* the latest that differs from it */
} search;

/* Enters `position`, and returns its distance from the entry that it replaces. */
HFL_INLINE uint32_t exchange(const hfl_table *table, uint64_t word, size_t position) {
    const hfl_slot slot = hfl_slot_of(table, word, position);
    const uint32_t distance = slot.entry - *slot.row;
    *slot.row = slot.entry;
    return distance;
}

HFL_INLINE bool repeats(const search *in, size_t position, uint32_t offset) {
    const uint8_t *at = in->content + position;
    return hfl_load_le32(at - offset) == hfl_load_le32(at);
}

HFL_INLINE bool holds(const search *in, size_t position, uint32_t distance) {
    return distance <= position && repeats(in, position, distance);
}

HFL_INLINE void remember(const search *in, size_t short_position, size_t long_position) {
    exchange(&in->short_keys, hfl_load_le64(in->content + short_position), short_position);
    if (in->has_long_keys) {
        exchange(&in->long_keys, hfl_load_le64(in->content + long_position), long_position);
    }
}

/* The offset of a match of at least PROBE_BYTES at `*position`, which may move on a little; else 0.
 * Lines and records often differ from earlier ones in a byte or two, and then the last offset resumes. */
HFL_INLINE uint32_t probe(const search *in, size_t *position) {
    const size_t here = *position;
    const uint64_t word = hfl_load_le64(in->content + here);
    const uint32_t by_short = exchange(&in->short_keys, word, here);
    const uint32_t by_long = in->has_long_keys ? exchange(&in->long_keys, word, here) : UINT32_MAX;
    if (repeats(in, here, in->offset_before)) {
        return in->offset_before;
    }
    const uint64_t changed = word ^ hfl_load_le64(in->content + here - in->last_offset);
    const bool resumes_next = (uint32_t)(changed >> 8) == 0;
    if (resumes_next || changed >> 16 == 0) {
        *position = here + (resumes_next ? 1 : 2);
        return in->last_offset;
    }
    if (holds(in, here, by_long)) {
        return by_long;
    }
    if (!holds(in, here, by_short)) {
        return 0;
    }
    if (in->has_long_keys) {
        const uint32_t next = exchange(&in->long_keys, hfl_load_le64(in->content + here + 1), here + 1);
        if (holds(in, here + 1, next)) {
            *position = here + 1;
            return next;
        }
    }
    return by_short;
}

HFL_INLINE size_t parse(hfl_group_writer *groups, const hfl_finder *finder, bool has_long_keys) {
    const uint8_t *content = finder->content;
    const uint8_t *content_end = content + finder->size;
    const size_t limit = finder->limit;
    search in = {content, finder->tables[0], finder->tables[1], has_long_keys, 1, 1};
    in.short_keys.ways = in.long_keys.ways = 1; /* as they are, but now the compiler knows */
    size_t anchor = 0;
    for (size_t position = 1; position < limit;) {
        const size_t probed = position;
        const uint32_t offset = probe(&in, &position);
        if (offset == 0) {
            position += hfl_step_after(position - anchor);
            continue;
        }
        const size_t known = position + PROBE_BYTES;
        const size_t end = known + hfl_common_length(content + known, offset, content_end);
        const size_t start = position - hfl_common_length_before(content, position, offset, anchor);
        hfl_groups_add(groups, content + anchor, start - anchor,
                       (hfl_match){(uint32_t)(end - start), offset});
        in.offset_before = offset != in.last_offset ? in.last_offset : in.offset_before;
        in.last_offset = offset;
        anchor = position = end;
        if (end < limit) {
            remember(&in, probed + 2, probed + 2);
            remember(&in, end - 1, end - 2);
        }
    }
    return anchor;
}

size_t hfl_parse_greedy(hfl_group_writer *groups, const hfl_finder *finder) {
    return finder->table_count > 1 ? parse(groups, finder, true) : parse(groups, finder, false);
}
