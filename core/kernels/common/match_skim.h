/* Where matches are long, as in logs, a tile enters many positions that the parser then jumps over. It is
 * several times as fast to look up only the positions between matches, one at a time. */
#ifndef HFL_KERNELS_COMMON_MATCH_SKIM_H
#define HFL_KERNELS_COMMON_MATCH_SKIM_H

#include "kernels/common/match_cover.h"

/* Skimming lives on credit, counted in bytes. A match earns its length less the usual length. */
enum {
    CREDIT_AT_START = 512,
    CREDIT_MAX = 2048,
    MISS_COST = 3
};

enum {
    SKIMMED_LENGTH_MIN = 4,
    SKIMMED_BYTES = 2 * HFL_COMPARED_BYTES, /* compared at once */
    /* A new offset costs more than a recent one, so its match must lead further by more than this. */
    REPEAT_BONUS = 4,
    /* A longer repeat is simply taken. */
    CONTESTED_REPEAT_MAX = 32
};

/* Enters `position`, and returns the offset of its candidate, or `position` or more for none. */
HFL_INLINE size_t exchange(const hfl_match_table *table, const uint8_t *content, size_t position) {
    return hfl_exchange_entry(table, hfl_place_key(table, content, position));
}

/* Most matches here end within two comparisons, and it is hard to predict in which. */
HFL_INLINE size_t long_match_length(const uint8_t *at, size_t offset, const uint8_t *end) {
    const uint64_t second = hfl_equal_bytes(at + HFL_COMPARED_BYTES, offset);
    const uint64_t unequal = ~(hfl_equal_bytes(at, offset) | second << HFL_COMPARED_BYTES);
    if (HFL_LIKELY(unequal != 0)) {
        return hfl_lowest_bit(unequal);
    }
    return SKIMMED_BYTES + hfl_common_length(at + SKIMMED_BYTES, offset, end);
}

/* Its offset is 0 for none. */
typedef struct {
    const uint8_t *start;
    const uint8_t *end;
    size_t offset;
} skimmed_match;

HFL_INLINE skimmed_match measure(const uint8_t *start, size_t offset, const uint8_t *content_end) {
    return (skimmed_match){start, start + long_match_length(start, offset, content_end), offset};
}

/* Lines and records often differ from earlier ones in a few bytes, and then the last offset resumes. After
 * one such byte, 4 equal ones are evidence enough. After more, it takes 6. */
HFL_INLINE skimmed_match find_repeat(const uint8_t *at, const uint8_t *end,
                                     const hfl_recent_offsets *recent) {
    if ((uint32_t)hfl_difference(at, recent->offsets[1]) == 0) {
        return measure(at, recent->offsets[1], end);
    }
    const uint32_t equal = hfl_equal_bytes(at, recent->offsets[0]);
    const uint32_t twos = equal & equal >> 1;
    const uint32_t fours = twos & twos >> 2;
    const uint32_t sixes = fours & fours >> 2;
    const uint32_t starts = (fours & 2) | (sixes & ((2U << HFL_RESUMPTION_MAX) - 1));
    if (starts != 0) {
        return measure(at + hfl_lowest_bit(starts), recent->offsets[0], end);
    }
    return (skimmed_match){at, at, 0};
}

HFL_INLINE skimmed_match find_match(const hfl_match_table *table, const uint8_t *content, size_t position,
                                    const uint8_t *end, const hfl_recent_offsets *recent) {
    const size_t candidate = exchange(table, content, position);
    const skimmed_match repeat = find_repeat(content + position, end, recent);
    if (candidate >= position || candidate == repeat.offset ||
        repeat.end - repeat.start > CONTESTED_REPEAT_MAX) {
        return repeat;
    }
    const skimmed_match other = measure(content + position, candidate, end);
    return repeat.offset == 0 || other.end - repeat.end > REPEAT_BONUS ? other : repeat;
}

HFL_INLINE size_t skim_with(hfl_parse *parse, hfl_match_table table, size_t position, size_t limit,
                            size_t usual_length) {
    const uint8_t *content = parse->content;
    hfl_recent_offsets recent = parse->recent;
    cover taken = open_cover(parse);
    ptrdiff_t credit = CREDIT_AT_START;
    while (position < limit) {
        const skimmed_match match = find_match(&table, content, position, content + parse->size, &recent);
        const size_t length = (size_t)(match.end - match.start);
        if (length < SKIMMED_LENGTH_MIN) {
            /* As in a tile, a halved table takes every other position. */
            position += table.halved ? 2 : 1;
            credit -= MISS_COST;
            if (HFL_UNLIKELY(credit <= 0)) {
                break;
            }
            continue;
        }
        const size_t end = (size_t)(match.end - content);
        add_match(&taken, match.start, match.end, match.offset);
        move_to_front(&recent, match.offset, 2);
        if (HFL_LIKELY(end < limit)) {
            exchange(&table, content, position + 2);
            exchange(&table, content, end - 1);
        }
        position = end;
        credit = (ptrdiff_t)hfl_min((size_t)credit + length, CREDIT_MAX) - (ptrdiff_t)usual_length;
        if (HFL_UNLIKELY(credit <= 0) || HFL_UNLIKELY(taken.count == HFL_BATCH_SEQUENCES)) {
            break;
        }
    }
    parse->recent = recent;
    close_cover(parse, &taken);
    return position;
}

/* As `skim` in kernels/match.h. The branch picks a copy of the loop that knows how many words a key has. */
static size_t hfl_skim(hfl_parse *parse, const hfl_match_table *shared_table, size_t position, size_t limit,
                       size_t usual_length) {
    limit = hfl_min(limit, parse->size - hfl_min(parse->size, SKIMMED_BYTES + HFL_RESUMPTION_MAX));
    hfl_match_table table = *shared_table;
    if (table.key_bytes <= 2 * sizeof(uint32_t)) {
        return skim_with(parse, table, position, limit, usual_length);
    }
    if (table.key_bytes > HFL_SKIMMED_KEY_BYTES_MAX) {
        __builtin_unreachable();
    }
    return skim_with(parse, table, position, limit, usual_length);
}

#endif
