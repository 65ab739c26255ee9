/* The parser of the levels that favour speed. It goes to the next position that has a candidate or repeats a
 * recent offset, weighs the matches of that position and of the next few, and takes the best.
 *
 * Its speed is that of one chain of loads, from the end of a match to the end of the next, so it chooses
 * without branches. It branches only for what is rare in prose, such as a recent offset or a long match. */
#include "model/matches/parsers.h"

/* Rough costs, enough to rank the matches of neighbouring positions. */
enum {
    BIT = HFL_ENTROPY_BIT,
    /* A literal costs the content's entropy, but the matches leave few of the cheapest bytes. */
    LITERAL_COST_MIN = 7 * BIT / 2,
    SEQUENCE_COST = 7 * BIT,
    OFFSET_COST = 4 * BIT, /* beyond the offset's bits */
    REPEAT_COST = 2 * BIT, /* for each place further down the recent offsets */
    DELAY_COST = 3 * BIT   /* for each position that a match is put off */
};

enum {
    REPEATS_MAX = 3,
    DELAY_MAX = 2,
    /* One step looks for the start of a match among this many positions. */
    STEP_MAX = 24,
    /* Matches are weighed by no more than this many bytes. */
    WEIGHED_MAX = 1024,
    /* A sequence is dropped if the next match covers all but this many bytes of its match, which are then
     * literals. One that repeats a recent offset is cheaper, and is worth fewer. */
    UNCOVERED_MAX = 3,
    UNCOVERED_OF_REPEAT_MAX = 1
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
    hfl_group_writer *groups;
    const uint8_t *content;
    const uint8_t *end;
    size_t literal_cost;
    size_t anchor;     /* the end of the last match */
    size_t last_start; /* and its start */
} parser;

/* The latest distinct offsets, the last one first. */
typedef struct {
    size_t offsets[REPEATS_MAX];
} recent_offsets;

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
    uint32_t each[REPEATS_MAX];
    uint32_t any;
} repeat_starts;

HFL_INLINE repeat_starts find_repeats(const uint8_t *at, const recent_offsets *recent, effort how) {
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
                                            const recent_offsets *recent, const repeat_starts *starts,
                                            size_t step, effort how) {
    choice best = weigh_candidate(in, at, offsets, 0);
    HFL_UNROLL
    for (size_t i = 0; i < how.repeats; i++) {
        const size_t delay = hfl_lowest_bit(starts->each[i] >> step | 1 << DELAY_MAX);
        best = better(best, weigh(in, at, delay, recent->offsets[i], i * REPEAT_COST));
    }
    return choose(in, at, offsets, best, how);
}

HFL_INLINE void move_to_front(recent_offsets *recent, size_t offset, effort how) {
    size_t moving = SIZE_MAX; /* a mask, since compilers would make a branch of a condition */
    size_t moved = offset;
    HFL_UNROLL
    for (size_t i = 0; i < how.repeats; i++) {
        const size_t held = recent->offsets[i];
        recent->offsets[i] = held ^ ((held ^ moved) & moving);
        moving &= -(size_t)(held != offset);
        moved = held;
    }
}

/* ---- Taking a match, from as far back as it holds ---- */

/* Drops every sequence that the match makes needless, and returns where the match then starts. The tables
 * offer the latest occurrence of a key and not the longest, so a long match is often found only in its
 * course. */
static HFL_NOINLINE size_t cover_sequences(parser *in, size_t start, size_t offset) {
    hfl_group_writer *groups = in->groups;
    while (groups->batch.count > 0) {
        const size_t last = groups->batch.count - 1;
        const size_t last_start = in->anchor - groups->batch.match_lengths[last];
        const size_t anchor_before = last_start - groups->batch.literal_lengths[last];
        const uint32_t last_offset = hfl_groups_recent_offset(groups, 1);
        const bool repeated = last_offset == hfl_groups_recent_offset(groups, 2) ||
                              last_offset == hfl_groups_recent_offset(groups, 3);
        start = hfl_match_start(in->content, start, offset, anchor_before);
        if (start >= in->anchor ||
            start > last_start + (repeated ? UNCOVERED_OF_REPEAT_MAX : UNCOVERED_MAX)) {
            return hfl_max(start, in->anchor);
        }
        hfl_groups_drop_last(groups);
        in->anchor = anchor_before;
    }
    return hfl_match_start(in->content, start, offset, in->anchor);
}

HFL_INLINE void take_match(parser *in, size_t found, size_t end, size_t offset) {
    const uint32_t unequal_before = HFL_LIKELY(found >= offset + HFL_COMPARED_BYTES)
                                        ? ~hfl_equal_bytes(in->content + found - HFL_COMPARED_BYTES, offset)
                                        : 0;
    const size_t earliest =
        HFL_LIKELY(unequal_before != 0) ? found - (unsigned)__builtin_clz(unequal_before) : 0;
    const size_t start = HFL_LIKELY(earliest > in->last_start + UNCOVERED_MAX)
                             ? hfl_max(earliest, in->anchor)
                             : cover_sequences(in, found, offset);
    const size_t anchor = in->anchor;
    in->anchor = end;
    in->last_start = start;
    hfl_groups_add(in->groups, in->content + anchor, start - anchor,
                   (hfl_match){(uint32_t)(end - start), (uint32_t)offset});
}

/* ---- Going through a tile ---- */

/* At least 57 marks, from that of the tile's position `index`. */
HFL_INLINE uint64_t marks_from(const hfl_tile *tile, size_t index) {
    return hfl_load_le64(tile->marks + index / 8) >> index % 8;
}

HFL_INLINE void parse_tile(parser *in, recent_offsets *recent, size_t first, size_t count, effort how) {
    const uint8_t *bytes = in->content + first;
    size_t index = hfl_max(first, in->anchor) - first;
    uint64_t marks = marks_from(&in->tile, index);
    while (index < count) {
        marks |= 1 << STEP_MAX;
        const repeat_starts starts = find_repeats(bytes + index, recent, how);
        const uint64_t within_reach = (marks ^ (marks - 1)) << DELAY_MAX | ((1 << DELAY_MAX) - 1);
        chosen_match match;
        if (HFL_UNLIKELY((starts.any & within_reach) != 0)) {
            const size_t step = hfl_lowest_bit(starts.any | marks);
            index += step;
            if (index >= count) {
                return;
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
        take_match(in, first + index + match.delay, first + index + ahead, match.offset);
        move_to_front(recent, match.offset, how);
        index += ahead;
    }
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
    in.groups = groups;
    in.content = finder->content;
    in.end = finder->content + finder->size;
    in.literal_cost = hfl_max(finder->entropy, LITERAL_COST_MIN);
    in.anchor = in.last_start = 0;
    recent_offsets recent = {{1, 1, 1}};
    while (hfl_finder_advance(finder, hfl_max(finder->end, in.anchor), in.anchor)) {
        hfl_finder_look_up(finder, &in.tile, 0, finder->table_count);
        close_tile(&in.tile, finder->end - finder->first);
        parse_tile(&in, &recent, finder->first, finder->end - finder->first, how);
    }
    return in.anchor;
}

size_t hfl_parse_lazy(hfl_group_writer *groups, hfl_finder *finder) {
    switch (finder->level->parser) {
    case HFL_PARSER_GREEDY:
        return parse(groups, finder, (effort){1, 1, 4});
    case HFL_PARSER_LAZY:
        return parse(groups, finder, (effort){2, 2, 4});
    default:
        return parse(groups, finder, (effort){DELAY_MAX + 1, REPEATS_MAX, 3});
    }
}
