#include "model/matches/parsers.h"

/* Rough costs in bits, enough to rank the matches of neighbouring positions. */
enum {
    BYTE_BITS = 5,
    SEQUENCE_BITS = 6,
    /* A match must beat the one before it by this much, since it leaves one more literal. */
    DELAY_BITS = 2,
    REPEATS_TRIED = 3,
    REPEAT_LENGTH_MIN = 3
};

typedef struct {
    hfl_match match;
    int32_t saving; /* in bits; 0 where there is no match worth taking */
} choice;

static void consider(choice *best, hfl_match match, size_t offset_bits) {
    const int32_t saving = (int32_t)(match.length * BYTE_BITS) - SEQUENCE_BITS - (int32_t)offset_bits;
    if (saving > best->saving) {
        *best = (choice){match, saving};
    }
}

HFL_INLINE choice best_repeat(const hfl_group_writer *groups, const hfl_finder *finder, size_t position) {
    const uint8_t *at = finder->content + position;
    choice best = {{0, 0}, 0};
    for (size_t back = 1; back <= REPEATS_TRIED; back++) {
        const uint32_t offset = hfl_groups_recent_offset(groups, back);
        if ((hfl_load_le32(at) ^ hfl_load_le32(at - offset)) << (32 - 8 * REPEAT_LENGTH_MIN) == 0) {
            const size_t length = hfl_common_length(at, offset, finder->content + finder->size);
            consider(&best, (hfl_match){(uint32_t)length, offset}, 2 * (back - 1));
        }
    }
    return best;
}

static choice best_match(const hfl_group_writer *groups, hfl_finder *finder, size_t position,
                         size_t length_to_beat) {
    choice best = best_repeat(groups, finder, position);
    hfl_match found[HFL_FOUND_MAX];
    length_to_beat = hfl_max(length_to_beat, hfl_max(best.match.length, HFL_FOUND_LENGTH_MIN - 1));
    const size_t count = hfl_finder_search(finder, position, length_to_beat, found);
    for (size_t i = 0; i < count; i++) {
        consider(&best, found[i], hfl_bit_width(found[i].offset) + 2);
    }
    return best;
}

/* Replaces `best` by a better match one byte on, or a better repeat two on. Returns how far on, or 0. */
static size_t look_ahead(const hfl_group_writer *groups, hfl_finder *finder, size_t position, choice *best) {
    for (size_t delay = 1; delay <= 2 && position + delay < finder->limit; delay++) {
        const choice later = delay == 1 ? best_match(groups, finder, position + 1, best->match.length - 1)
                                        : best_repeat(groups, finder, position + 2);
        if (later.saving > best->saving + (int32_t)delay * DELAY_BITS) {
            *best = later;
            return delay;
        }
    }
    return 0;
}

size_t hfl_parse_lazy(hfl_group_writer *groups, hfl_finder *finder, const hfl_level *level) {
    size_t anchor = 0;
    for (size_t position = 1; position < finder->limit;) {
        choice best = best_match(groups, finder, position, 0);
        if (best.saving == 0) {
            position += hfl_step_after(position - anchor);
            hfl_finder_skip_to(finder, position);
            continue;
        }
        for (size_t delay = 1; delay != 0 && best.match.length < level->good_length; position += delay) {
            delay = look_ahead(groups, finder, position, &best);
        }
        const size_t before = hfl_common_length_before(finder->content, position, best.match.offset, anchor);
        position -= before;
        best.match.length += (uint32_t)before;
        hfl_groups_add(groups, finder->content + anchor, position - anchor, best.match);
        position += best.match.length;
        anchor = position;
    }
    return anchor;
}
