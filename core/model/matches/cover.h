/* Takes a parser's matches, each from as far back as it holds. The tables offer the latest occurrence of a
 * key and not the longest, so a long match is often found only in its course. It then covers the short ones
 * that were taken before it, and replaces them. */
#ifndef HFL_MODEL_MATCHES_COVER_H
#define HFL_MODEL_MATCHES_COVER_H

#include "model/matches/compare.h"
#include "model/matches/groups.h"

enum {
    /* A sequence is dropped if the next match covers all but this many bytes of its match, which are then
     * literals. One that repeats a recent offset is cheaper, and is worth fewer. */
    HFL_UNCOVERED_MAX = 3,
    HFL_UNCOVERED_OF_REPEAT_MAX = 1
};

typedef struct {
    hfl_group_writer *groups;
    const uint8_t *content;
    size_t anchor;     /* the end of the last match */
    size_t last_start; /* and its start */
} hfl_cover;

/* The rare step of hfl_cover_add. Drops every sequence that the match makes needless, and returns where the
 * match then starts. */
size_t hfl_cover_sequences(hfl_cover *cover, size_t found, size_t offset);

/* Adds the match that was found from `found` to `end`. */
HFL_INLINE void hfl_cover_add(hfl_cover *cover, size_t found, size_t end, size_t offset) {
    const uint32_t unequal_before =
        HFL_LIKELY(found >= offset + HFL_COMPARED_BYTES)
            ? ~hfl_equal_bytes(cover->content + found - HFL_COMPARED_BYTES, offset)
            : 0;
    const size_t earliest =
        HFL_LIKELY(unequal_before != 0) ? found - (unsigned)__builtin_clz(unequal_before) : 0;
    const size_t start = HFL_LIKELY(earliest > cover->last_start + HFL_UNCOVERED_MAX)
                             ? hfl_max(earliest, cover->anchor)
                             : hfl_cover_sequences(cover, found, offset);
    const size_t anchor = cover->anchor;
    cover->anchor = end;
    cover->last_start = start;
    hfl_groups_add(cover->groups, cover->content + anchor, start - anchor,
                   (hfl_match){(uint32_t)(end - start), (uint32_t)offset});
}

#endif
