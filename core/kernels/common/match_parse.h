/* `parse` for every set. It goes to the next position that has a candidate or repeats a recent offset, weighs
 * the matches of that position and of the next few, and takes the best.
 *
 * Its speed is that of one chain of loads, from the end of a match to the end of the next, so it chooses
 * without branches. It branches only for what is rare in prose, such as a recent offset or a long match. */
#ifndef HFL_KERNELS_COMMON_MATCH_PARSE_H
#define HFL_KERNELS_COMMON_MATCH_PARSE_H

#include "kernels/common/match_cover.h"

/* Rough costs, enough to rank the matches of neighbouring positions. */
enum {
    SEQUENCE_COST = 7 * HFL_ROUGH_BIT,
    OFFSET_COST = 11 * HFL_ROUGH_BIT / 2, /* beyond the offset's bits */
    REPEAT_COST = 2 * HFL_ROUGH_BIT,      /* for each place further down the recent offsets */
    /* For each position that a match is put off. Before a repeat it is less: the bytes in which two records
     * differ are mostly digits, and a match that covers them gains little. */
    DELAY_COST = 9 * HFL_ROUGH_BIT / 2,
    REPEAT_DELAY_COST = DELAY_COST / 2
};

enum {
    /* One step looks for the start of a match among this many positions. */
    STEP_MAX = 24,
    /* Matches are weighed by no more than this many bytes. */
    WEIGHED_MAX = 1024,
    /* What one load gives of a tile's marks, at the least. */
    LOADED_MARKS = 57
};

_Static_assert(HFL_RECENT_OFFSETS - 1 <= HFL_RESUMPTION_MAX, "a delayed candidate is measured in bounds");

/* ---- Weighing ---- */

/* The position from which matches are weighed. */
typedef struct {
    const uint8_t *at;
    const uint32_t *offsets; /* the candidates from there on */
    const uint8_t *end;
    uint64_t byte_worth; /* what each byte of a match adds to its choice */
} place;

/* A match and its worth in one number, so that the best is the largest. It is negative if the match saves
 * nothing. The fields start at these bits, above the offset. */
typedef int64_t choice;

enum {
    CHOICE_DELAY = 24,
    CHOICE_LENGTH = 32,
    CHOICE_SAVING = 44
};

typedef struct {
    size_t delay;  /* after the first position weighed */
    size_t length; /* 0 where no match saves anything */
    size_t offset;
} chosen_match;

HFL_INLINE choice weigh(const place *here, size_t delay, size_t offset, size_t own_cost) {
    const uint64_t cost = SEQUENCE_COST + own_cost;
    const uint64_t length = hfl_match_length(here->at + delay, offset, here->end, WEIGHED_MAX);
    return (choice)(length * here->byte_worth + ((delay << CHOICE_DELAY) + offset - (cost << CHOICE_SAVING)));
}

HFL_INLINE choice better(choice a, choice b) {
    return a > b ? a : b;
}

HFL_INLINE choice weigh_candidate(const place *here, size_t delay) {
    const size_t offset = here->offsets[delay];
    const size_t offset_bits = 63 - (size_t)__builtin_clzll(offset);
    return weigh(here, delay, offset, offset_bits * HFL_ROUGH_BIT + OFFSET_COST + delay * DELAY_COST);
}

/* The best of `rival` and the candidates after the first. */
HFL_INLINE chosen_match choose_match(const place *here, choice rival, size_t breadth) {
    choice best = rival;
    HFL_UNROLL
    for (size_t delay = 1; delay < breadth; delay++) {
        best = better(best, weigh_candidate(here, delay));
    }
    if (HFL_UNLIKELY(best < 0)) {
        return (chosen_match){0, 0, 0};
    }
    return (chosen_match){(uint32_t)best >> CHOICE_DELAY, (size_t)(best >> CHOICE_LENGTH & 0xFFF),
                          (size_t)(best & 0xFFFFFF)};
}

HFL_INLINE chosen_match choose_candidate(const place *here, size_t breadth) {
    if (breadth == 1) {
        const size_t offset = here->offsets[0];
        return (chosen_match){0, hfl_match_length(here->at, offset, here->end, WEIGHED_MAX), offset};
    }
    return choose_match(here, weigh_candidate(here, 0), breadth);
}

/* Shorter matches than a key come from recent offsets. */
HFL_INLINE size_t length_min(size_t breadth) {
    return breadth == 1 ? 4 : 3;
}

/* For each recent offset, bit i is set if it matches from i bytes on. */
typedef struct {
    uint32_t each[HFL_RECENT_OFFSETS];
    uint32_t any;
} repeat_starts;

HFL_INLINE repeat_starts find_repeats(const uint8_t *at, const hfl_recent_offsets *recent, size_t breadth) {
    repeat_starts starts = {{0}, 0};
    HFL_UNROLL
    for (size_t i = 0; i < breadth; i++) {
        const uint32_t equal = hfl_equal_bytes(at, recent->offsets[i]);
        const uint32_t pairs = equal & equal >> 1;
        starts.each[i] = pairs & pairs >> (length_min(breadth) - 2);
        starts.any |= starts.each[i];
    }
    return starts;
}

/* `here` lies `step` bytes after the place where `starts` were found. */
HFL_INLINE chosen_match choose_with_repeats(const place *here, const hfl_recent_offsets *recent,
                                            const repeat_starts *starts, size_t step, size_t breadth) {
    choice best = weigh_candidate(here, 0);
    HFL_UNROLL
    for (size_t i = 0; i < breadth; i++) {
        const size_t delay = hfl_lowest_bit(starts->each[i] >> step | 1 << HFL_RESUMPTION_MAX);
        best =
            better(best, weigh(here, delay, recent->offsets[i], i * REPEAT_COST + delay * REPEAT_DELAY_COST));
    }
    return choose_match(here, best, breadth);
}

/* ---- Going through a tile ---- */

HFL_INLINE uint64_t marks_from(const hfl_tile *tile, size_t index) {
    return hfl_load_le64(tile->marks + index / 8) >> index % 8;
}

/* In prose the match after the one at `at` mostly starts this far on, and has its candidate outside the
 * cache. Neighbouring positions tend to share a candidate. The tables of breadth 1 reach too little to need
 * this. */
HFL_INLINE void prefetch_next_match(const uint8_t *at, const uint32_t *offsets) {
    HFL_UNROLL
    for (size_t ahead = HFL_TILE_STEP / 2; ahead < HFL_TILE_STEP; ahead += 2) {
        __builtin_prefetch(at + ahead - offsets[ahead]);
    }
}

HFL_INLINE void parse_tile(hfl_parse *parse, const hfl_tile *tile, size_t first, size_t count,
                           size_t breadth) {
    const uint8_t *bytes = parse->content + first;
    cover taken = open_cover(parse);
    hfl_recent_offsets recent = parse->recent;
    place here = {.end = parse->content + parse->size,
                  .byte_worth = (uint64_t)parse->literal_cost << CHOICE_SAVING | UINT64_C(1)
                                                                                     << CHOICE_LENGTH};
    size_t index = hfl_max(first, parse->anchor) - first;
    uint64_t marks = marks_from(tile, hfl_min(index, count));
    while (index < count) {
        if (breadth > 1) {
            prefetch_next_match(bytes + index, tile->offsets + index);
        }
        marks |= 1 << STEP_MAX;
        const repeat_starts starts = find_repeats(bytes + index, &recent, breadth);
        const uint64_t within_reach =
            (marks ^ (marks - 1)) << HFL_RESUMPTION_MAX | ((1 << HFL_RESUMPTION_MAX) - 1);
        chosen_match match;
        if (HFL_UNLIKELY((starts.any & within_reach) != 0)) {
            const size_t step = hfl_lowest_bit(starts.any | marks);
            index += step;
            if (index >= count) {
                break;
            }
            here.at = bytes + index;
            here.offsets = tile->offsets + index;
            match = choose_with_repeats(&here, &recent, &starts, step, breadth);
            if (HFL_UNLIKELY(match.length < length_min(breadth))) {
                marks = marks_from(tile, ++index);
                continue;
            }
            move_to_front(&recent, match.offset, breadth);
        } else {
            const size_t step = hfl_lowest_bit(marks);
            index += step;
            if (HFL_UNLIKELY(step == STEP_MAX)) {
                marks = marks_from(tile, index);
                continue;
            }
            here.at = bytes + index;
            here.offsets = tile->offsets + index;
            match = choose_candidate(&here, breadth);
            if (HFL_UNLIKELY(match.length < length_min(breadth))) {
                marks = marks_from(tile, ++index);
                continue;
            }
            push_to_front(&recent, match.offset, breadth);
        }
        /* The marks are loaded while the match is measured, and then shifted: a load after it would take
         * longer. */
        marks = marks_from(tile, index);
        size_t ahead = match.delay + match.length;
        if (HFL_LIKELY(ahead + STEP_MAX < LOADED_MARKS)) {
            marks >>= ahead;
        } else {
            ahead +=
                match.length == WEIGHED_MAX ? hfl_common_length(here.at + ahead, match.offset, here.end) : 0;
            marks = marks_from(tile, hfl_min(index + ahead, count));
        }
        add_match(&taken, here.at + match.delay, here.at + ahead, match.offset);
        index += ahead;
    }
    parse->recent = recent;
    close_cover(parse, &taken);
}

/* The parser looks a little past the tile's last position. There it finds no marks, and offsets in bounds. */
static void close_tile(hfl_tile *tile, size_t count) {
    const uint64_t last_marks = count % 8 == 0 ? 0 : tile->marks[count / 8] & ((1U << count % 8) - 1);
    hfl_store_le64(tile->marks + count / 8, last_marks);
    hfl_store_le64(tile->marks + count / 8 + 8, 0);
    const uint32_t last_offset = tile->offsets[count - 1];
    for (size_t i = 0; i < HFL_TILE_STEP; i++) {
        tile->offsets[count + i] = last_offset;
    }
}

/* As `parse` in kernels/match.h. Each branch here picks a copy of the loop. */
static void hfl_parse_tile(hfl_parse *parse, hfl_tile *tile, size_t first, size_t count, size_t breadth) {
    close_tile(tile, count);
    if (breadth == 1) {
        parse_tile(parse, tile, first, count, 1);
    } else if (breadth == 2) {
        parse_tile(parse, tile, first, count, 2);
    } else {
        parse_tile(parse, tile, first, count, HFL_RECENT_OFFSETS);
    }
}

#endif
