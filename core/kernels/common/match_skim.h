/* Where matches are long, as in logs, a tile enters many positions that the parser then jumps over. It is
 * several times as fast to look up only the positions between matches, one at a time. */
#ifndef HFL_KERNELS_COMMON_MATCH_SKIM_H
#define HFL_KERNELS_COMMON_MATCH_SKIM_H

#include "kernels/common/match_cover.h"

/* Skimming lives on credit, counted in bytes. A match earns its length less the usual length. */
enum {
    CREDIT_AT_START = 512,
    CREDIT_MAX = 2048,
    MISS_COST = 3,
    SKIMMED_LENGTH_MIN = 4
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
    const bool resumes_next = (uint32_t)(changed >> 8) == 0;
    if (resumes_next || changed >> 16 == 0) {
        *position += resumes_next ? 1 : 2;
        return recent->offsets[0];
    }
    return candidate < *position ? candidate : 0;
}

/* As `skim` in kernels/match.h. */
static size_t hfl_skim(hfl_parse *parse, const hfl_match_table *shared_table, size_t position, size_t limit,
                       size_t usual_length) {
    const hfl_match_table table = *shared_table;
    const uint8_t *content = parse->content;
    hfl_recent_offsets recent = parse->recent;
    cover taken = open_cover(parse);
    for (ptrdiff_t credit = CREDIT_AT_START;
         credit > 0 && position < limit && taken.count < HFL_BATCH_SEQUENCES;) {
        size_t found = position;
        const size_t offset = probe(&table, content, &found, &recent);
        const size_t length =
            offset == 0 ? 0 : hfl_match_length(content + found, offset, content + parse->size, SIZE_MAX);
        if (length < SKIMMED_LENGTH_MIN) {
            position++;
            credit -= MISS_COST;
            continue;
        }
        const size_t end = found + length;
        add_match(&taken, content + found, content + end, offset);
        move_to_front(&recent, offset, 2);
        if (end < limit) {
            exchange(&table, content, position + 2);
            exchange(&table, content, end - 1);
        }
        position = end;
        credit = (ptrdiff_t)hfl_min((size_t)credit + length, CREDIT_MAX) - (ptrdiff_t)usual_length;
    }
    parse->recent = recent;
    close_cover(parse, &taken);
    return position;
}

#endif
