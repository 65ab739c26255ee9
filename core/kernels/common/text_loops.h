/* Line ends and letter case of sequence text. A set that includes this file gets them at its own vector size.
 */
#ifndef HFL_KERNELS_COMMON_TEXT_LOOPS_H
#define HFL_KERNELS_COMMON_TEXT_LOOPS_H

#include "kernels/common/vec.h"
#include "kernels/filter.h"

enum {
    LINE_MOVE = 32,
    CASE_BLOCK = 2 * sizeof(vec)
};

HFL_INLINE void move_lines(uint8_t *dst, size_t dst_step, const uint8_t *src, size_t src_step, size_t count,
                           size_t moved) {
    for (size_t line = 0; line < count; line++) {
        memcpy(dst + line * dst_step, src + line * src_step, moved);
    }
}

/* Lines of the usual lengths go by moves of a fixed size. Those overrun into the next line, which is written
 * later, so the last line takes an exact move. */
static void copy_lines(uint8_t *dst, size_t dst_step, const uint8_t *src, size_t src_step, size_t length,
                       size_t count) {
    size_t done = 0;
    HFL_UNROLL
    for (size_t moved = 2 * LINE_MOVE; moved <= 4 * LINE_MOVE; moved += LINE_MOVE) {
        if (count > 0 && hfl_round_up(length, LINE_MOVE) == moved) {
            done = count - 1;
            move_lines(dst, dst_step, src, src_step, done, moved);
        }
    }
    move_lines(dst + done * dst_step, dst_step, src + done * src_step, src_step, count - done, length);
}

/* All ones in each byte that ends the run. */
HFL_INLINE vec other_case(const uint8_t *at, bool lower) {
    return (vec)(load_vec(at, sizeof(vec), 1) - 'a' < 26) ^ (uint8_t)(lower ? 0xFF : 0);
}

HFL_INLINE size_t first_set(vec bytes) {
    size_t first = sizeof(vec);
    HFL_UNROLL
    for (size_t end = sizeof(vec); end > 0; end -= 8) {
        const uint64_t word = hfl_load_le64((const uint8_t *)&bytes + end - 8);
        first = word != 0 ? end - 8 + (size_t)__builtin_ctzll(word) / 8 : first;
    }
    return first;
}

static size_t case_run(const uint8_t *src, size_t size, bool lower) {
    size_t run = 0;
    for (; run + CASE_BLOCK <= size; run += CASE_BLOCK) {
        const vec front = other_case(src + run, lower);
        const vec back = other_case(src + run + sizeof(vec), lower);
        if (any_set(front | back)) {
            const size_t in_front = first_set(front);
            return run + in_front + (in_front == sizeof(vec) ? first_set(back) : 0);
        }
    }
    while (run < size && hfl_is_lower_case(src[run]) == lower) {
        run++;
    }
    return run;
}

/* The last vector overlaps the one before, so it is read first. */
static void flip_case(uint8_t *bytes, size_t size) {
    if (size < sizeof(vec)) {
        for (size_t i = 0; i < size; i++) {
            bytes[i] ^= HFL_CASE_BIT;
        }
        return;
    }
    uint8_t *last = bytes + size - sizeof(vec);
    const vec last_flipped = load_vec(last, sizeof(vec), 1) ^ HFL_CASE_BIT;
    for (; bytes < last; bytes += sizeof(vec)) {
        store_vec(bytes, load_vec(bytes, sizeof(vec), 1) ^ HFL_CASE_BIT, sizeof(vec), 1);
    }
    store_vec(last, last_flipped, sizeof(vec), 1);
}

static inline void install_text_loops(hfl_filter_kernels *kernels) {
    kernels->copy_lines = copy_lines;
    kernels->case_run = case_run;
    kernels->flip_case = flip_case;
}

#endif
