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
    RESUMPTION_MAX = 2                      /* how far `probe` may move on */
};

/* Enters `position`, and returns the offset of its candidate, or `position` or more for none. */
HFL_INLINE size_t exchange(const hfl_match_table *table, const uint8_t *content, size_t position) {
    return hfl_exchange_entry(table, hfl_place_key(table, content, position));
}

/* Lines and records often differ from earlier ones in a byte or two, and then the last offset resumes. So a
 * recent offset comes before the table's, and may move `*position` on a little. */
HFL_INLINE size_t probe(const hfl_match_table *table, const uint8_t *content, size_t *position,
                        const hfl_recent_offsets *recent) {
    const size_t candidate = exchange(table, content, *position);
    if ((uint32_t)hfl_difference(content + *position, recent->offsets[1]) == 0) {
        return recent->offsets[1];
    }
    const uint64_t changed = hfl_difference(content + *position, recent->offsets[0]);
    const uint64_t after_one = (uint32_t)(changed >> 8);
    const uint64_t after_two = changed >> 16;
    /* One branch for both, which a plain "or" would not be. */
    if ((after_one < after_two ? after_one : after_two) == 0) {
        *position += RESUMPTION_MAX - (size_t)(after_one == 0);
        return recent->offsets[0];
    }
    return candidate < *position ? candidate : 0;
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

HFL_INLINE size_t skim_with(hfl_parse *parse, hfl_match_table table, size_t position, size_t limit,
                            size_t usual_length) {
    const uint8_t *content = parse->content;
    hfl_recent_offsets recent = parse->recent;
    cover taken = open_cover(parse);
    ptrdiff_t credit = CREDIT_AT_START;
    while (position < limit) {
        size_t found = position;
        const size_t offset = probe(&table, content, &found, &recent);
        const size_t length =
            offset == 0 ? 0 : long_match_length(content + found, offset, content + parse->size);
        if (length < SKIMMED_LENGTH_MIN) {
            position++;
            /* As in a tile, a halved table offers a candidate at every other position. */
            if (table.halved) {
                exchange(&table, content, position++);
            }
            credit -= MISS_COST;
            if (HFL_UNLIKELY(credit <= 0)) {
                break;
            }
            continue;
        }
        const size_t end = found + length;
        add_match(&taken, content + found, content + end, offset);
        move_to_front(&recent, offset, 2);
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
    limit = hfl_min(limit, parse->size - hfl_min(parse->size, SKIMMED_BYTES + RESUMPTION_MAX));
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
