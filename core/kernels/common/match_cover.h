/* Takes a parser's matches, each from as far back as it holds. The tables offer the latest occurrence of a
 * key and not the longest, so a long match is often found only in its course. It then covers the short ones
 * that were taken before it, and replaces them. */
#ifndef HFL_KERNELS_COMMON_MATCH_COVER_H
#define HFL_KERNELS_COMMON_MATCH_COVER_H

#include "kernels/common/match_compare.h"

enum {
    /* A sequence is dropped if the next match covers all but this many bytes of its match, which are then
     * literals. One that repeats a recent offset is cheaper, and is worth fewer. */
    UNCOVERED_MAX = 3,
    UNCOVERED_OF_REPEAT_MAX = 1
};

/* What changes of an hfl_parse with each sequence, as a local variable that can stay in registers. */
typedef struct {
    hfl_sequence_batch *batch;
    size_t count;
    const uint8_t *content;
    const uint8_t *anchor;
    const uint8_t *last_start;
} cover;

HFL_INLINE cover open_cover(const hfl_parse *parse) {
    return (cover){parse->batch, parse->batch->count, parse->content, parse->content + parse->anchor,
                   parse->content + parse->last_start};
}

HFL_INLINE void close_cover(hfl_parse *parse, const cover *taken) {
    parse->batch->count = taken->count;
    parse->anchor = (size_t)(taken->anchor - taken->content);
    parse->last_start = (size_t)(taken->last_start - taken->content);
}

/* Only the first `count` places take part. */
HFL_INLINE void move_to_front(hfl_recent_offsets *recent, size_t offset, size_t count) {
    size_t moving = SIZE_MAX; /* a mask, since compilers would make a branch of a condition */
    size_t moved = offset;
    HFL_UNROLL
    for (size_t i = 0; i < count; i++) {
        const size_t held = recent->offsets[i];
        recent->offsets[i] = held ^ ((held ^ moved) & moving);
        moving &= -(size_t)(held != offset);
        moved = held;
    }
}

/* The same for an offset that is not among them. */
HFL_INLINE void push_to_front(hfl_recent_offsets *recent, size_t offset, size_t count) {
    HFL_UNROLL
    for (size_t i = count - 1; i > 0; i--) {
        recent->offsets[i] = recent->offsets[i - 1];
    }
    recent->offsets[0] = offset;
}

/* Where the match at `found` starts, by one comparison; or the start of the content if that cannot tell. */
HFL_INLINE const uint8_t *near_start(const uint8_t *content, const uint8_t *found, size_t offset) {
    if (HFL_UNLIKELY(found - offset < content + sizeof(uint64_t))) {
        return content;
    }
    const uint64_t unequal = hfl_difference(found - sizeof(uint64_t), offset);
    return HFL_LIKELY(unequal != 0) ? found - (size_t)__builtin_clzll(unequal) / 8 : content;
}

/* Drops every sequence that a match makes needless, and returns how far back that match holds. `start` is
 * from near_start. */
HFL_INLINE const uint8_t *drop_covered(cover *taken, const uint8_t *found, const uint8_t *start,
                                       size_t offset) {
    const hfl_sequence_batch *batch = taken->batch;
    bool holds_further = start == taken->content;
    start = holds_further ? found : start;
    for (;; taken->count--) {
        const size_t last = taken->count - 1;
        const uint8_t *last_start = taken->anchor - (taken->count > 0 ? batch->match_lengths[last] : 0);
        const uint8_t *anchor_before = last_start - (taken->count > 0 ? batch->literal_lengths[last] : 0);
        if (holds_further) {
            start = taken->content + hfl_match_start(taken->content, (size_t)(start - taken->content), offset,
                                                     (size_t)(anchor_before - taken->content));
            holds_further = start == anchor_before;
        }
        const uint32_t *next = batch->offsets + HFL_OFFSET_HISTORY + taken->count;
        const bool repeats = (next[-1] == next[-2]) | (next[-1] == next[-3]);
        if (start >= taken->anchor || taken->count == 0 ||
            start > last_start + (repeats ? UNCOVERED_OF_REPEAT_MAX : UNCOVERED_MAX)) {
            return start;
        }
        taken->anchor = anchor_before;
    }
}

/* Adds the match that was found from `found` to `end`. */
HFL_INLINE void add_match(cover *taken, const uint8_t *found, const uint8_t *end, size_t offset) {
    const uint8_t *start = near_start(taken->content, found, offset);
    if (HFL_UNLIKELY(start <= taken->last_start + UNCOVERED_MAX)) {
        start = drop_covered(taken, found, start, offset);
    }
    start = start > taken->anchor ? start : taken->anchor;
    hfl_batch_set(taken->batch, taken->count++, (size_t)(start - taken->anchor), (size_t)(end - start),
                  offset);
    taken->anchor = end;
    taken->last_start = start;
}

#endif
