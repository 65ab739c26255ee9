/* Induced sorting (SA-IS), after Nong, Zhang and Chan, "Two Efficient Algorithms for Linear Time Suffix Array
 * Construction", 2011.
 *
 * A suffix is of type S if it is smaller than the next one, and otherwise of type L. An S suffix that follows
 * an L suffix is a leftmost S, or LMS. Suffixes that start with the same symbol share a bucket, the L ones
 * first. Once the LMS suffixes are in order, one scan up the array puts each L suffix in its place when it
 * meets the suffix after it, and one scan down does the same for the S suffixes.
 *
 * From LMS suffixes in any order, the same two scans sort the substrings from each LMS position to the next.
 * The ranks of those substrings are the symbols of a text of at most half the length, whose sorted suffixes
 * give the order of the LMS suffixes. That text and its suffixes both fit in the array of the level above. */
#include "model/sorting/suffixes.h"

#include <stdbool.h>

#include "base/compiler.h"

enum {
    BYTE_SYMBOLS = 256,
    /* Set in a suffix that follows one of type S. A slot of 0 induces nothing, so it also serves as empty. */
    FOLLOWS_S = HFL_SUFFIX_POSITIONS,
    /* How many slots ahead of its work a scan prefetches. */
    AHEAD = 48,
    WORD_BITS = 64,
    LEVELS_MAX = 24
};

/* The functions that take `wide` are compiled twice: for bytes, and for the 32-bit symbols of lower levels.
 */
typedef struct {
    const void *text;
    size_t size;
    uint32_t *slots;
    size_t symbols;
    /* For bytes, where each bucket starts, and then the size. */
    const uint32_t *bucket_starts;
    /* For wide symbols, which all occur, a bit at the first slot of each bucket. */
    const uint64_t *bucket_bits;
    /* These two are overwritten by the levels below. */
    uint64_t *lms_bits;
    uint32_t *cursors;
} level;

static size_t words_for(size_t bits) {
    return hfl_divide_up(bits, WORD_BITS);
}

/* Visits the set bits of `words` from the lowest. The caller knows how many there are. */
typedef struct {
    const uint64_t *words;
    size_t word;
    uint64_t left;
} bit_scan;

HFL_INLINE bit_scan scan_of(const uint64_t *words) {
    return (bit_scan){words, 0, words[0]};
}

HFL_INLINE uint32_t next_bit(bit_scan *scan) {
    while (scan->left == 0) {
        scan->left = scan->words[++scan->word];
    }
    const size_t position = scan->word * WORD_BITS + (size_t)__builtin_ctzll(scan->left);
    scan->left &= scan->left - 1;
    return (uint32_t)position;
}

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

/* Bit i is flags[i], which is 0 or 1. */
HFL_INLINE uint64_t gather_flags(const uint8_t flags[WORD_BITS]) {
    uint64_t bits = 0;
    for (unsigned i = 0; i < WORD_BITS; i += 8) {
        bits |= hfl_load_le64(flags + i) * 0x0102040810204080U >> 56 << i;
    }
    return bits;
}

/* A bit for each S suffix of the 64 from `first`, given the type of the one after them. */
HFL_INLINE uint64_t types_from(const level *at, size_t first, uint64_t next_is_s, bool wide) {
    uint8_t rises[WORD_BITS] = {0};
    uint8_t stays[WORD_BITS] = {0};
    const size_t count = hfl_min(WORD_BITS, at->size - 1 - first);
    for (size_t i = 0; i < count; i++) {
        rises[i] = symbol_at(at, first + i, wide) < symbol_at(at, first + i + 1, wide);
        stays[i] = symbol_at(at, first + i, wide) == symbol_at(at, first + i + 1, wide);
    }
    /* A type passes down a run of equal symbols, twice as far with each step. */
    uint64_t passes = gather_flags(stays);
    uint64_t types = gather_flags(rises) | (passes & next_is_s << (WORD_BITS - 1));
    for (unsigned step = 1; step < WORD_BITS; step *= 2) {
        types |= passes & types >> step;
        passes &= passes >> step;
    }
    return types;
}

/* Fills `lms_bits`, and returns how many are set. */
HFL_INLINE size_t find_lms(const level *at, bool wide) {
    const size_t words = words_for(at->size);
    uint64_t next_is_s = 0;
    for (size_t word = words; word-- > 0;) {
        at->lms_bits[word] = types_from(at, word * WORD_BITS, next_is_s, wide);
        next_is_s = at->lms_bits[word] & 1;
    }
    size_t count = 0;
    uint64_t previous_is_s = 1;
    for (size_t word = 0; word < words; word++) {
        const uint64_t types = at->lms_bits[word];
        at->lms_bits[word] = types & ~(types << 1 | previous_is_s);
        previous_is_s = types >> (WORD_BITS - 1);
        count += (size_t)__builtin_popcountll(at->lms_bits[word]);
    }
    return count;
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

/* With `only_lms`, it empties the slots that the scan down has no use for. */
HFL_INLINE void induce_l(const level *at, bool only_lms, bool wide) {
    reset_cursors(at, false, wide);
    place(at, (uint32_t)at->size - 1, symbol_at(at, at->size - 1, wide), false, wide);
    for (size_t i = 0; i < at->size; i++) {
        if (HFL_LIKELY(i + AHEAD < at->size)) {
            prefetch_text(at, at->slots[i + AHEAD], wide);
        }
        const uint32_t suffix = at->slots[i];
        if (suffix != 0 && (suffix & FOLLOWS_S) == 0) {
            if (only_lms) {
                at->slots[i] = 0;
            }
            place_previous(at, suffix, false, wide);
        }
    }
}

/* With `only_lms`, it leaves just the positions of the LMS suffixes, in order, at the end of the array. */
HFL_INLINE void induce_s(const level *at, bool only_lms, bool wide) {
    reset_cursors(at, true, wide);
    uint32_t *kept = at->slots + at->size;
    for (size_t i = at->size; i-- > 0;) {
        if (HFL_LIKELY(i >= AHEAD)) {
            prefetch_text(at, at->slots[i - AHEAD], wide);
        }
        const uint32_t suffix = at->slots[i];
        if ((suffix & FOLLOWS_S) != 0) {
            place_previous(at, suffix, true, wide);
        } else if (only_lms) {
            kept[-1] = hfl_suffix_position(suffix);
            kept -= suffix != 0;
        }
    }
}

HFL_INLINE void sort_substrings(const level *at, size_t count, bool wide) {
    memset(at->slots, 0, at->size * sizeof *at->slots);
    reset_cursors(at, true, wide);
    bit_scan lms = scan_of(at->lms_bits);
    for (size_t i = 0; i < count; i++) {
        const uint32_t position = next_bit(&lms);
        place(at, position, symbol_at(at, position, wide), true, wide);
    }
    induce_l(at, true, wide);
    induce_s(at, true, wide);
}

HFL_INLINE bool same_symbols(const level *at, size_t a, size_t b, size_t length, bool wide) {
    const uint8_t *first = symbol_address(at, a, wide);
    const uint8_t *second = symbol_address(at, b, wide);
    if (wide) {
        return symbol_at(at, a, wide) == symbol_at(at, b, wide) &&
               memcmp(first, second, length * sizeof(uint32_t)) == 0;
    }
    if (length <= 8 && hfl_max(a, b) + 8 <= at->size) {
        return (hfl_load_le64(first) ^ hfl_load_le64(second)) << (64 - 8 * length) == 0;
    }
    return memcmp(first, second, length) == 0;
}

/* Turns the sorted substrings at the end of the array into the text of the level below, in the same place.
 * LMS positions are at least 2 apart, so slot position / 2 can hold a substring's length, and then its name.
 * Returns the number of names. */
HFL_INLINE size_t name_substrings(const level *at, size_t count, uint64_t *bucket_bits, bool wide) {
    uint32_t *sorted = at->slots + at->size - count;
    bit_scan lms = scan_of(at->lms_bits);
    uint32_t start = next_bit(&lms);
    for (size_t i = 1; i < count; i++) {
        const uint32_t end = next_bit(&lms);
        at->slots[start / 2] = end - start + 1;
        start = end;
    }
    /* The last substring runs into the end of the text, and so equals no other. No other has this length. */
    at->slots[start / 2] = 1;

    uint32_t names = 0;
    uint64_t firsts = 0;
    for (size_t i = 0, previous = 0, previous_length = 0; i < count; i++) {
        if (i + AHEAD < count) {
            prefetch_text(at, sorted[i + AHEAD], wide);
            __builtin_prefetch(at->slots + sorted[i + AHEAD] / 2);
        }
        const size_t position = sorted[i];
        const size_t length = at->slots[position / 2];
        const bool is_new = length != previous_length || !same_symbols(at, position, previous, length, wide);
        names += is_new;
        at->slots[position / 2] = names - 1;
        firsts = (i % WORD_BITS == 0 ? 0 : firsts) | (uint64_t)is_new << i % WORD_BITS;
        bucket_bits[i / WORD_BITS] = firsts;
        previous = position;
        previous_length = length;
    }

    lms = scan_of(at->lms_bits);
    for (size_t i = 0; i < count; i++) {
        sorted[i] = at->slots[next_bit(&lms) / 2];
    }
    return names;
}

/* The array starts with the sorted suffixes of the level below. Moves the LMS suffixes that they stand for to
 * the ends of their buckets, and empties the other slots. */
HFL_INLINE void place_sorted_lms(const level *at, size_t count, bool wide) {
    uint32_t *positions = at->slots + at->size - count;
    bit_scan lms = scan_of(at->lms_bits);
    for (size_t i = 0; i < count; i++) {
        positions[i] = next_bit(&lms);
    }
    for (size_t i = 0; i < count; i++) {
        at->slots[i] = positions[hfl_suffix_position(at->slots[i])];
    }
    memset(at->slots + count, 0, (at->size - count) * sizeof *at->slots);
    reset_cursors(at, true, wide);
    for (size_t i = count; i-- > 0;) {
        if (i >= AHEAD) {
            prefetch_text(at, at->slots[i - AHEAD], wide);
        }
        const uint32_t position = at->slots[i];
        at->slots[i] = 0;
        place(at, position, symbol_at(at, position, wide), true, wide);
    }
}

static void sort_names(uint32_t *slots, const uint32_t *text, size_t size, size_t symbols, uint64_t *scratch);

/* The scratch starts with `lms_bits`, and the cursors follow. */
HFL_INLINE void sort_level(level at, uint64_t *scratch, bool wide) {
    at.lms_bits = scratch;
    at.cursors = (uint32_t *)(scratch + words_for(at.size));
    const size_t count = find_lms(&at, wide);
    if (count > 0) {
        sort_substrings(&at, count, wide);
        uint64_t *bucket_bits = scratch + words_for(at.size);
        const size_t names = name_substrings(&at, count, bucket_bits, wide);
        memcpy(scratch, bucket_bits, words_for(count) * sizeof *scratch);
        sort_names(at.slots, at.slots + at.size - count, count, names, scratch);
        find_lms(&at, wide);
    }
    place_sorted_lms(&at, count, wide);
    induce_l(&at, false, wide);
    induce_s(&at, false, wide);
}

/* The scratch starts with the text's `bucket_bits`. */
static void sort_names(uint32_t *slots, const uint32_t *text, size_t size, size_t symbols,
                       uint64_t *scratch) {
    if (symbols == size) {
        for (size_t i = 0; i < size; i++) {
            slots[text[i]] = (uint32_t)i;
        }
        return;
    }
    const level names = {
        .text = text, .size = size, .slots = slots, .symbols = symbols, .bucket_bits = scratch};
    sort_level(names, scratch + words_for(size), true);
}

/* The level below the bytes needs the most: two bits and a cursor for each of up to size / 2 symbols. */
size_t hfl_suffix_scratch_size(size_t size) {
    return (words_for(size) + LEVELS_MAX) * sizeof(uint64_t) + (size / 2 + BYTE_SYMBOLS) * sizeof(uint32_t);
}

/* Four tables keep a run of one byte from waiting on a single counter. */
static void find_bucket_starts(uint32_t starts[BYTE_SYMBOLS + 1], const uint8_t *text, size_t size) {
    uint32_t counts[4][BYTE_SYMBOLS] = {{0}};
    for (size_t i = 0; i < size; i++) {
        counts[i % 4][text[i]]++;
    }
    starts[0] = 0;
    for (size_t byte = 0; byte < BYTE_SYMBOLS; byte++) {
        starts[byte + 1] =
            starts[byte] + counts[0][byte] + counts[1][byte] + counts[2][byte] + counts[3][byte];
    }
}

void hfl_sort_suffixes(uint32_t *suffixes, const uint8_t *text, size_t size, void *scratch) {
    uint32_t starts[BYTE_SYMBOLS + 1];
    find_bucket_starts(starts, text, size);
    const level bytes = {
        .text = text, .size = size, .slots = suffixes, .symbols = BYTE_SYMBOLS, .bucket_starts = starts};
    sort_level(bytes, scratch, false);
}
