/* The copy loop of every tuned set. It is plain C whose moves take the including file's HFL_VEC_BYTES.
 *
 * A common sequence costs two moves of fixed size, which run past its end; the next sequence overwrites the
 * excess. The size is chosen for each batch from a sample of its lengths, so that few sequences need more. */
#ifndef HFL_KERNELS_COMMON_MATCH_COPY_H
#define HFL_KERNELS_COMMON_MATCH_COPY_H

#include "kernels/common/vec.h"
#include "kernels/match.h"

enum {
    COPY_WIDTH_MAX = 128,
    /* The most that a wide copy writes past a sequence. */
    COPY_MARGIN = COPY_WIDTH_MAX,
    LITERAL_WIDTH = 16,
    SAMPLED_MATCHES = 64,
    /* A match that is longer than the move costs a mispredicted branch. That is cheaper than a wider move
     * for all, while it happens only to one match in this many. */
    MATCHES_PER_MISFIT = 8
};

typedef uint8_t copy_16 __attribute__((vector_size(16), aligned(1), may_alias));
typedef uint8_t copy_32 __attribute__((vector_size(32), aligned(1), may_alias));
typedef uint8_t copy_vector __attribute__((vector_size(HFL_VEC_BYTES), aligned(1), may_alias));

/* Right in as many bytes as `to` lies after `from`; `width` is a constant power of two, from 16. */
HFL_INLINE void move_wide(uint8_t *to, const uint8_t *from, size_t width) {
    if (width >= sizeof(copy_vector)) {
        for (size_t i = 0; i < width / sizeof(copy_vector); i++) {
            ((copy_vector *)to)[i] = ((const copy_vector *)from)[i];
        }
    } else if (width == sizeof(copy_32)) {
        *(copy_32 *)to = *(const copy_32 *)from;
    } else {
        *(copy_16 *)to = *(const copy_16 *)from;
    }
}

HFL_INLINE void move_all_wide(uint8_t *to, const uint8_t *from, size_t length, size_t width) {
    size_t done = 0;
    HFL_NO_UNROLL
    do {
        move_wide(to + done, from + done, width);
        done += width;
    } while (done < length);
}

/* A match that overlaps itself repeats a pattern, so each copy of the pattern doubles the offset. */
static void copy_match_exactly(uint8_t *to, size_t offset, size_t length) {
    const uint8_t *from = to - offset;
    for (; offset < length; offset *= 2) {
        memcpy(to, from, offset);
        to += offset;
        length -= offset;
    }
    memcpy(to, from, length);
}

HFL_INLINE void copy_match_wide(uint8_t *to, size_t offset, size_t length) {
    const uint8_t *from = to - offset;
    for (; offset < length && offset < COPY_WIDTH_MAX; offset *= 2) {
        move_all_wide(to, from, offset, 32);
        to += offset;
        length -= offset;
    }
    move_all_wide(to, from, length, 64);
}

typedef struct {
    uint8_t *content;
    size_t position;
    const uint8_t *literals;
} copy_cursor;

/* The first `count` sequences, which end at least COPY_MARGIN before the window does. */
HFL_INLINE bool copy_wide(copy_cursor *cursor, const hfl_sequence_batch *batch, size_t count,
                          size_t match_width) {
    const uint8_t *content = cursor->content;
    uint8_t *to = cursor->content + cursor->position;
    const uint8_t *literals = cursor->literals;
    for (size_t i = 0; i < count; i++) {
        const size_t literal_length = batch->literal_lengths[i];
        const size_t length = batch->match_lengths[i];
        const size_t offset = batch->offsets[HFL_OFFSET_HISTORY + i];
        move_wide(to, literals, LITERAL_WIDTH);
        if (HFL_UNLIKELY(literal_length > LITERAL_WIDTH)) {
            move_all_wide(to, literals, literal_length, HFL_LITERALS_MARGIN);
        }
        literals += literal_length;
        to += literal_length;
        if (HFL_UNLIKELY(offset > (size_t)(to - content))) {
            return false;
        }
        if (HFL_LIKELY(length <= match_width && length <= offset)) {
            move_wide(to, to - offset, match_width);
        } else {
            copy_match_wide(to, offset, length);
        }
        to += length;
    }
    cursor->position = (size_t)(to - content);
    cursor->literals = literals;
    return true;
}

static bool copy_exactly(copy_cursor cursor, const hfl_sequence_batch *batch, size_t first) {
    for (size_t i = first; i < batch->count; i++) {
        const size_t offset = batch->offsets[HFL_OFFSET_HISTORY + i];
        memcpy(cursor.content + cursor.position, cursor.literals, batch->literal_lengths[i]);
        cursor.literals += batch->literal_lengths[i];
        cursor.position += batch->literal_lengths[i];
        if (offset > cursor.position) {
            return false;
        }
        copy_match_exactly(cursor.content + cursor.position, offset, batch->match_lengths[i]);
        cursor.position += batch->match_lengths[i];
    }
    return true;
}

/* How many sequences leave COPY_MARGIN, when the whole batch leaves `room`. */
static size_t count_with_margin(const hfl_sequence_batch *batch, size_t room) {
    size_t count = batch->count;
    while (count > 0 && room < COPY_MARGIN) {
        count--;
        room += batch->literal_lengths[count] + batch->match_lengths[count];
    }
    return count;
}

/* A loop that compilers vectorize. */
HFL_INLINE bool most_fit(const hfl_sequence_batch *batch, int32_t width) {
    const size_t sampled = hfl_min(batch->count, SAMPLED_MATCHES);
    uint32_t misfits = 0;
    for (size_t i = 0; i < sampled; i++) {
        misfits += (int32_t)batch->match_lengths[i] > width;
    }
    return misfits * MATCHES_PER_MISFIT <= sampled;
}

/* As `copy` in kernels/match.h. */
static bool hfl_copy_sequences(const hfl_match_window *window, const uint8_t *literals,
                               const hfl_sequence_batch *batch, const hfl_batch_totals *totals) {
    const size_t room = window->size - window->position - (size_t)(totals->literals + totals->matched);
    const size_t count = count_with_margin(batch, room);
    copy_cursor cursor = {window->content, window->position, literals};
    bool valid;
    if (most_fit(batch, 32)) {
        valid =
            most_fit(batch, 16) ? copy_wide(&cursor, batch, count, 16) : copy_wide(&cursor, batch, count, 32);
    } else {
        valid = most_fit(batch, 64) ? copy_wide(&cursor, batch, count, 64)
                                    : copy_wide(&cursor, batch, count, 128);
    }
    return valid && copy_exactly(cursor, batch, count);
}

#endif
