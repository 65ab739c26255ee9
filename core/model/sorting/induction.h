/* The two scans of induced sorting, which suffixes.c explains. */
#ifndef HFL_MODEL_SORTING_INDUCTION_H
#define HFL_MODEL_SORTING_INDUCTION_H

#include <stdbool.h>

#include "model/sorting/bit_scan.h"
#include "model/sorting/suffix_word.h"

enum {
    BYTE_SYMBOLS = 256,
    /* Set in a suffix that follows one of type S. A slot of 0 induces nothing, so it also serves as empty. */
    FOLLOWS_S = HFL_SUFFIX_POSITIONS,
    /* How many slots ahead of its work a scan prefetches. */
    AHEAD = 48,
    UNROLLED = 4
};

/* The functions that take `wide` are compiled twice: for bytes, and for the 32-bit symbols below them. */
typedef struct {
    const void *text;
    size_t size;
    uint32_t *slots;
    size_t slot_count; /* the size, unless only some suffixes are being sorted */
    size_t symbols;
    /* For bytes, where each bucket starts, and then the number of slots. */
    const uint32_t *bucket_starts;
    /* For wide symbols, which all occur, a bit at the first slot of each bucket. */
    const uint64_t *bucket_bits;
    /* These two are overwritten by the levels below. */
    uint64_t *lms_bits;
    uint32_t *cursors;
} level;

HFL_INLINE const uint8_t *symbol_address(const level *at, size_t position, bool wide) {
    return (const uint8_t *)at->text + position * (wide ? sizeof(uint32_t) : 1);
}

HFL_INLINE uint32_t symbol_at(const level *at, size_t position, bool wide) {
    return wide ? ((const uint32_t *)at->text)[position] : ((const uint8_t *)at->text)[position];
}

/* Points each cursor at the first slot of its bucket, or past the last. */
HFL_INLINE void reset_cursors(const level *at, bool to_ends, bool wide) {
    if (!wide) {
        memcpy(at->cursors, at->bucket_starts + to_ends, BYTE_SYMBOLS * sizeof *at->cursors);
        return;
    }
    bit_scan starts = scan_of(at->bucket_bits);
    starts.left -= to_ends;
    for (size_t symbol = 0; symbol < at->symbols - to_ends; symbol++) {
        at->cursors[symbol] = next_bit(&starts);
    }
    if (to_ends) {
        at->cursors[at->symbols - 1] = (uint32_t)at->size;
    }
}

/* What a slot holds for the suffix at `position`, which starts with `symbol`. */
HFL_INLINE uint32_t slot_for(const level *at, uint32_t position, uint32_t symbol, bool is_s, bool wide) {
    if (HFL_UNLIKELY(position == 0)) {
        return 0;
    }
    const uint32_t before = symbol_at(at, position - 1, wide);
    return position | (uint32_t)(before < symbol + is_s) * FOLLOWS_S |
           (wide ? 0 : before << HFL_SUFFIX_BYTE_SHIFT);
}

/* Puts a suffix in the first free slot of its bucket, or in the last if it is of type S. */
HFL_INLINE void place(const level *at, uint32_t position, uint32_t symbol, bool is_s, bool wide) {
    const uint32_t slot = is_s ? --at->cursors[symbol] : at->cursors[symbol]++;
    at->slots[slot] = slot_for(at, position, symbol, is_s, wide);
}

HFL_INLINE void place_previous(const level *at, uint32_t suffix, bool is_s, bool wide) {
    const uint32_t position = hfl_suffix_position(suffix) - 1;
    place(at, position, wide ? symbol_at(at, position, wide) : hfl_byte_before(suffix), is_s, wide);
}

HFL_INLINE void prefetch_text(const level *at, uint32_t suffix, bool wide) {
    __builtin_prefetch(symbol_address(at, hfl_suffix_position(suffix), wide));
}

HFL_INLINE void induce_l_from(const level *at, uint32_t *slot, bool only_lms, bool wide) {
    const uint32_t suffix = *slot;
    if (suffix != 0 && (suffix & FOLLOWS_S) == 0) {
        if (only_lms) {
            *slot = 0;
        }
        place_previous(at, suffix, false, wide);
    }
}

/* With `only_lms`, it empties the slots that the scan down has no use for. */
HFL_INLINE void induce_l(const level *at, bool only_lms, bool wide) {
    reset_cursors(at, false, wide);
    place(at, (uint32_t)at->size - 1, symbol_at(at, at->size - 1, wide), false, wide);
    uint32_t *slot = at->slots;
    size_t left = at->slot_count;
    for (; left >= AHEAD + UNROLLED; left -= UNROLLED) {
        /* Not HFL_UNROLL: gcc would apply its factor of 64 to the outer loop as well. */
#pragma GCC unroll 4
        for (size_t i = 0; i < UNROLLED; i++) {
            prefetch_text(at, slot[AHEAD], wide);
            induce_l_from(at, slot++, only_lms, wide);
        }
    }
    while (left-- > 0) {
        induce_l_from(at, slot++, only_lms, wide);
    }
}

HFL_INLINE void induce_s_from(const level *at, uint32_t suffix, uint32_t **kept, bool only_lms, bool wide) {
    if ((suffix & FOLLOWS_S) != 0) {
        place_previous(at, suffix, true, wide);
    } else if (only_lms) {
        (*kept)[-1] = hfl_suffix_position(suffix);
        *kept -= suffix != 0;
    }
}

/* With `only_lms`, it leaves just the positions of the LMS suffixes, in order, at the end of the array. */
HFL_INLINE void induce_s(const level *at, bool only_lms, bool wide) {
    reset_cursors(at, true, wide);
    uint32_t *slot = at->slots + at->slot_count;
    uint32_t *kept = slot;
    while (slot - at->slots >= AHEAD + UNROLLED) {
#pragma GCC unroll 4
        for (size_t i = 0; i < UNROLLED; i++) {
            prefetch_text(at, slot[-AHEAD], wide);
            induce_s_from(at, *--slot, &kept, only_lms, wide);
        }
    }
    while (slot > at->slots) {
        induce_s_from(at, *--slot, &kept, only_lms, wide);
    }
}

#endif
