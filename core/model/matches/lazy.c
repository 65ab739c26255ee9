/* The parser of the levels that favour speed. It goes to the next position that has a candidate or repeats a
 * recent offset, weighs the matches of that position and of the next few, and takes the best.
 *
 * Its speed is that of one chain of loads, from the end of a match to the end of the next, so it chooses
 * without branches. It branches only for what is rare in prose, such as a recent offset or a long match. */
#include "model/matches/parsers.h"

/* Rough costs, enough to rank the matches of neighbouring positions. */
enum {
    BIT = HFL_ENTROPY_BIT,
    /* A literal costs more than the content's entropy, since the matches take the commonest bytes. */
    LITERAL_SURCHARGE = BIT / 2,
    LITERAL_COST_MIN = 7 * BIT / 2,
    SEQUENCE_COST = 7 * BIT,
    OFFSET_COST = 4 * BIT,   /* beyond the offset's bits */
    REPEAT_COST = 2 * BIT,   /* for each place further down the recent offsets */
    DELAY_COST = 9 * BIT / 2 /* for each position that a match is put off */
};

enum {
    DELAY_MAX = 2,
    /* One step looks for the start of a match among this many positions. */
    STEP_MAX = 24,
    /* Matches are weighed by no more than this many bytes. */
    WEIGHED_MAX = 1024,
    /* The parser skims after a tile whose matches are this much longer in all than the level's skim length.
     */
    SKIM_SURPLUS = 128
};

_Static_assert(HFL_COMPARED_BYTES + DELAY_MAX <= HFL_PARSER_MARGIN, "a delayed match is measured in bounds");

/* How hard the parser looks. It is compiled once for each effort. */
typedef struct {
    size_t positions; /* that are weighed against each other */
    size_t repeats;   /* recent offsets that are tried */
    size_t repeat_length_min;
} effort;

typedef struct {
    hfl_tile tile;
    hfl_cover cover;
    const uint8_t *end;
    size_t literal_cost;
    size_t skim_length;
} parser;

/* ---- Weighing ---- */

/* A match and its worth in one number, so that the best is the largest: the saving in the top 24 bits, then
 * the length in 12 bits, the delay after the first position weighed in 4, and the offset in 24. */
typedef int64_t choice;

typedef struct {
    size_t delay;
    size_t length; /* 0 where no match saves anything */
    size_t offset;
} chosen_match;

HFL_INLINE choice weigh(const parser *in, const uint8_t *at, size_t delay, size_t offset,
                        size_t offset_cost) {
    const uint64_t cost = SEQUENCE_COST + offset_cost + delay * DELAY_COST;
    const uint64_t length = hfl_match_length(at + delay, offset, in->end, WEIGHED_MAX);
    return (choice)(length * ((uint64_t)in->literal_cost << 40 | 1 << 28) +
                    ((delay << 24 | offset) - (cost << 40)));
}

HFL_INLINE choice better(choice a, choice b) {
    return a > b ? a : b;
}

HFL_INLINE choice weigh_candidate(const parser *in, const uint8_t *at, const uint32_t *offsets,
                                  size_t delay) {
    const size_t offset_bits = 31 ^ (unsigned)__builtin_clz(offsets[delay]);
    return weigh(in, at, delay, offsets[delay], offset_bits * BIT + OFFSET_COST);
}

/* The best of `rival` and the candidates after the first. */
HFL_INLINE chosen_match choose(const parser *in, const uint8_t *at, const uint32_t *offsets, choice rival,
                               effort how) {
    choice best = rival;
    HFL_UNROLL
    for (size_t delay = 1; delay < how.positions; delay++) {
        best = better(best, weigh_candidate(in, at, offsets, delay));
    }
    if (HFL_UNLIKELY(best < 0)) {
        return (chosen_match){0, 0, 0};
    }
    return (chosen_match){(size_t)(best >> 24 & 0xF), (size_t)(best >> 28 & 0xFFF),
                          (size_t)(best & 0xFFFFFF)};
}

HFL_INLINE chosen_match choose_candidate(const parser *in, const uint8_t *at, const uint32_t *offsets,
                                         effort how) {
    if (how.positions == 1) {
        return (chosen_match){0, hfl_match_length(at, offsets[0], in->end, WEIGHED_MAX), offsets[0]};
    }
    return choose(in, at, offsets, weigh_candidate(in, at, offsets, 0), how);
}

/* For each recent offset, bit i is set if it matches from i bytes on. */
typedef struct {
    uint32_t each[HFL_RECENT_OFFSETS];
    uint32_t any;
} repeat_starts;

HFL_INLINE repeat_starts find_repeats(const uint8_t *at, const hfl_recent_offsets *recent, effort how) {
    repeat_starts starts = {{0}, 0};
    HFL_UNROLL
    for (size_t i = 0; i < how.repeats; i++) {
        const uint32_t equal = hfl_equal_bytes(at, recent->offsets[i]);
        const uint32_t pairs = equal & equal >> 1;
        starts.each[i] = pairs & pairs >> (how.repeat_length_min - 2);
        starts.any |= starts.each[i];
    }
    return starts;
}

/* `at` lies `step` bytes after the place where `starts` were found. */
HFL_INLINE chosen_match choose_with_repeats(const parser *in, const uint8_t *at, const uint32_t *offsets,
                                            const hfl_recent_offsets *recent, const repeat_starts *starts,
                                            size_t step, effort how) {
    choice best = weigh_candidate(in, at, offsets, 0);
    HFL_UNROLL
    for (size_t i = 0; i < how.repeats; i++) {
        const size_t delay = hfl_lowest_bit(starts->each[i] >> step | 1 << DELAY_MAX);
        best = better(best, weigh(in, at, delay, recent->offsets[i], i * REPEAT_COST));
    }
    return choose(in, at, offsets, best, how);
}

/* ---- Going through a tile ---- */

/* At least 57 marks, from that of the tile's position `index`. */
HFL_INLINE uint64_t marks_from(const hfl_tile *tile, size_t index) {
    return hfl_load_le64(tile->marks + index / 8) >> index % 8;
}

/* Returns by how much its matches exceed the skim length. */
HFL_INLINE ptrdiff_t parse_tile(parser *in, hfl_recent_offsets *recent, size_t first, size_t count,
                                effort how) {
    const uint8_t *bytes = in->cover.content + first;
    size_t index = hfl_max(first, in->cover.anchor) - first;
    uint64_t marks = marks_from(&in->tile, index);
    ptrdiff_t surplus = 0;
    while (index < count) {
        marks |= 1 << STEP_MAX;
        const repeat_starts starts = find_repeats(bytes + index, recent, how);
        const uint64_t within_reach = (marks ^ (marks - 1)) << DELAY_MAX | ((1 << DELAY_MAX) - 1);
        chosen_match match;
        if (HFL_UNLIKELY((starts.any & within_reach) != 0)) {
            const size_t step = hfl_lowest_bit(starts.any | marks);
            index += step;
            if (index >= count) {
                break;
            }
            match =
                choose_with_repeats(in, bytes + index, in->tile.offsets + index, recent, &starts, step, how);
        } else {
            const size_t step = hfl_lowest_bit(marks);
            index += step;
            if (HFL_UNLIKELY(step == STEP_MAX)) {
                marks = marks_from(&in->tile, index);
                continue;
            }
            match = choose_candidate(in, bytes + index, in->tile.offsets + index, how);
        }
        /* The marks are loaded while the match is measured, and then shifted: a load after it would take
         * longer. */
        marks = marks_from(&in->tile, index);
        if (HFL_UNLIKELY(match.length < how.repeat_length_min)) {
            index++;
            marks >>= 1;
            continue;
        }
        size_t ahead = match.delay + match.length;
        if (HFL_LIKELY(ahead + STEP_MAX < 57)) {
            marks >>= ahead;
        } else {
            ahead += match.length == WEIGHED_MAX
                         ? hfl_common_length(bytes + index + ahead, match.offset, in->end)
                         : 0;
            marks = marks_from(&in->tile, hfl_min(index + ahead, count));
        }
        hfl_cover_add(&in->cover, first + index + match.delay, first + index + ahead, match.offset);
        hfl_move_to_front(recent, match.offset, how.repeats);
        surplus += (ptrdiff_t)ahead - (ptrdiff_t)in->skim_length;
        index += ahead;
    }
    return surplus;
}

/* The parser looks a little past the tile's last position. There it finds no marks, and offsets in bounds. */
static void close_tile(hfl_tile *tile, size_t count) {
    const uint64_t last_marks = count % 8 == 0 ? 0 : tile->marks[count / 8] & ((1U << count % 8) - 1);
    hfl_store_le64(tile->marks + count / 8, last_marks);
    hfl_store_le64(tile->marks + count / 8 + 8, 0);
    for (size_t delay = 0; delay < DELAY_MAX; delay++) {
        tile->offsets[count + delay] = tile->offsets[count - 1];
    }
}

HFL_INLINE size_t parse(hfl_group_writer *groups, hfl_finder *finder, effort how) {
    parser in; /* an initializer would clear the tile too */
    in.cover = (hfl_cover){.groups = groups, .content = finder->content};
    in.end = finder->content + finder->size;
    in.literal_cost = hfl_max(finder->entropy + LITERAL_SURCHARGE, LITERAL_COST_MIN);
    in.skim_length = finder->level->skim_length;
    hfl_recent_offsets recent = {{1, 1, 1}};
    while (hfl_finder_advance(finder, hfl_max(finder->end, in.cover.anchor), in.cover.anchor)) {
        hfl_finder_look_up(finder, &in.tile, 0, finder->table_count);
        close_tile(&in.tile, finder->end - finder->first);
        const ptrdiff_t surplus = parse_tile(&in, &recent, finder->first, finder->end - finder->first, how);
        if (in.skim_length != 0 && surplus >= SKIM_SURPLUS) {
            /* A copy, so that the offsets can otherwise stay in registers. */
            hfl_recent_offsets skimmed = recent;
            hfl_skim(&in.cover, finder, &skimmed);
            recent = skimmed;
        }
    }
    return in.cover.anchor;
}

size_t hfl_parse_lazy(hfl_group_writer *groups, hfl_finder *finder) {
    switch (finder->level->parser) {
    case HFL_PARSER_GREEDY:
        return parse(groups, finder, (effort){1, 1, 4});
    case HFL_PARSER_LAZY:
        return parse(groups, finder, (effort){2, 2, 4});
    default:
        return parse(groups, finder, (effort){DELAY_MAX + 1, HFL_RECENT_OFFSETS, 3});
    }
}
