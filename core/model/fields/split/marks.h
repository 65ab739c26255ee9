/* Bitmaps of where certain characters lie in a table's text. */
#ifndef HFL_MODEL_FIELDS_SPLIT_MARKS_H
#define HFL_MODEL_FIELDS_SPLIT_MARKS_H

#include "base/bytes.h"
#include "base/compiler.h"
#include "kernels/fields.h"

enum {
    /* This many bytes can be read after a table's text, so habits and kernels look ahead without checks. */
    HFL_SPLIT_MARGIN = 32,
    HFL_WALK_STRETCH = 56
};

/* The marks from `at` on, of which at least 57 are valid. */
HFL_INLINE uint64_t hfl_marks_from(const uint8_t *marks, size_t at) {
    return hfl_load_le64(marks + at / 8) >> at % 8;
}

/* Goes through the marks before `limit`. It holds those of a stretch of text, so the step from one to the
 * next waits for no load. Stretches count from the start of a record, so like records take like branches. */
typedef struct {
    const uint8_t *marks;
    size_t limit;
    size_t start;
    uint64_t ahead;
} hfl_mark_walk;

/* `at` is at most `limit` + 2. */
HFL_INLINE hfl_mark_walk hfl_walk_from(const uint8_t *marks, size_t at, size_t limit) {
    return (hfl_mark_walk){marks, limit, at, hfl_marks_from(marks, at) & ~(UINT64_MAX << HFL_WALK_STRETCH)};
}

/* The next mark, or the limit if there is none before that. */
HFL_INLINE size_t hfl_walk_on(hfl_mark_walk *walk) {
    while (HFL_UNLIKELY(walk->ahead == 0)) {
        if (walk->start + HFL_WALK_STRETCH >= walk->limit) {
            return walk->limit;
        }
        *walk = hfl_walk_from(walk->marks, walk->start + HFL_WALK_STRETCH, walk->limit);
    }
    const size_t mark = walk->start + (unsigned)__builtin_ctzll(walk->ahead);
    walk->ahead &= walk->ahead - 1;
    return hfl_min(mark, walk->limit);
}

/* Drops the marks before `at`. */
HFL_INLINE void hfl_walk_past(hfl_mark_walk *walk, size_t at) {
    if (at < walk->start + HFL_WALK_STRETCH) {
        walk->ahead &= UINT64_MAX << (at - walk->start);
    } else {
        *walk = hfl_walk_from(walk->marks, at, walk->limit);
    }
}

HFL_INLINE size_t hfl_next_mark(const uint8_t *marks, size_t at, size_t limit) {
    hfl_mark_walk walk = hfl_walk_from(marks, at, limit);
    return hfl_walk_on(&walk);
}

#endif
