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
 * give the order of the LMS suffixes. That text and its suffixes both fit in the array of the level above.
 *
 * Two short cuts leave the order as it is. Of the bytes' substrings, only the originals are sorted
 * (originals.h). And a level whose symbols seldom repeat is sorted directly (pivots.h). */
#include "model/sorting/suffixes.h"

#include "model/sorting/induction.h"
#include "model/sorting/originals.h"
#include "model/sorting/pivots.h"

enum {
    LEVELS_MAX = 24,
    /* Names that fit bytes are sorted faster as bytes. That takes more stack, so short levels do without. */
    NARROWED_SIZE_MIN = 64 * 1024,
    /* Substrings of up to this many bytes are compared without a branch. */
    GLANCE_SIZE = 24,
    /* In comparisons for each suffix: pivots are tried if they promise to take at most the first number, and
     * abandoned at the second, which keeps the time linear. */
    PIVOTS_PROMISE = 4,
    PIVOTS_BUDGET = 10
};

/* Bit i is flags[i], which is 0 or 1. */
HFL_INLINE uint64_t gather_flags(const uint8_t flags[WORD_BITS]) {
    uint64_t bits = 0;
    for (unsigned i = 0; i < WORD_BITS; i += 8) {
        bits |= hfl_load_le64(flags + i) * 0x0102040810204080U >> 56 << i;
    }
    return bits;
}

/* A bit for each S suffix of up to 64 from `first`, given the type of the one after the 64. */
HFL_INLINE uint64_t types_from(const level *at, size_t first, size_t count, uint64_t next_is_s, bool wide) {
    uint8_t rises[WORD_BITS] = {0};
    uint8_t stays[WORD_BITS] = {0};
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
    at->lms_bits[words - 1] = types_from(at, (words - 1) * WORD_BITS, (at->size - 1) % WORD_BITS, 0, wide);
    for (size_t word = words - 1; word-- > 0;) {
        at->lms_bits[word] = types_from(at, word * WORD_BITS, WORD_BITS, at->lms_bits[word + 1] & 1, wide);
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

/* A substring is induced from the LMS suffix at its end, and the last one from the end of the text. A wide
 * level chooses all substrings, so that each ends where the next starts. */
HFL_INLINE void sort_substrings(const level *at, hfl_substrings chosen, bool wide) {
    memset(at->slots, 0, at->slot_count * sizeof *at->slots);
    reset_cursors(at, true, wide);
    bit_scan starts = scan_of(chosen.bits);
    for (uint32_t i = 1, start = next_bit(&starts); i < chosen.count; i++) {
        const uint32_t next = next_bit(&starts);
        const uint32_t end = wide ? next : bit_after(at->lms_bits, start);
        place(at, end, symbol_at(at, end, wide), true, wide);
        start = next;
    }
    induce_l(at, true, wide);
    induce_s(at, true, wide);
}

/* Sorts the originals in as many slots as they cover bytes of the text, at the end of the array. */
HFL_NOINLINE static void sort_originals(const level *at, hfl_substrings originals) {
    const uint8_t *text = at->text;
    uint32_t starts[BYTE_SYMBOLS + 1] = {0};
    bit_scan scan = scan_of(originals.bits);
    for (size_t i = 1, position = 0; i <= originals.count; i++) {
        const size_t start = next_bit(&scan);
        const size_t end = i < originals.count ? bit_after(at->lms_bits, start) : at->size - 1;
        for (position = hfl_max(position, start); position <= end; position++) {
            starts[text[position] + 1]++;
        }
    }
    for (size_t byte = 0; byte < BYTE_SYMBOLS; byte++) {
        starts[byte + 1] += starts[byte];
    }
    level part = *at;
    part.bucket_starts = starts;
    part.slot_count = starts[BYTE_SYMBOLS];
    part.slots += at->size - part.slot_count;
    sort_substrings(&part, originals, false);
}

/* Most substrings are short, and whether two are the same is hard to predict. */
HFL_INLINE bool same_substrings(const level *at, size_t a, size_t length, size_t b, size_t b_length,
                                bool wide) {
    static const uint64_t masks[2 * GLANCE_SIZE / sizeof(uint64_t)] = {UINT64_MAX, UINT64_MAX, UINT64_MAX};
    const size_t width = wide ? sizeof(uint32_t) : 1;
    const size_t glance = wide ? GLANCE_SIZE : sizeof(uint64_t);
    const uint8_t *first = symbol_address(at, a, wide);
    const uint8_t *second = symbol_address(at, b, wide);
    if (HFL_UNLIKELY(length * width > glance || hfl_max(a, b) + glance / width > at->size)) {
        return length == b_length && memcmp(first, second, length * width) == 0;
    }
    const uint8_t *mask = (const uint8_t *)masks + GLANCE_SIZE - length * width;
    uint64_t differences = length ^ b_length;
    HFL_UNROLL
    for (size_t i = 0; i < glance; i += sizeof(uint64_t)) {
        differences |= (hfl_load_le64(first + i) ^ hfl_load_le64(second + i)) & hfl_load_le64(mask + i);
    }
    return differences == 0;
}

/* Replaces the sorted substrings at the end of the array by their names, in the order of the text. LMS
 * positions are at least 2 apart, so slot position / 2 can hold a substring's length, and then its name.
 * Returns the number of names. */
HFL_INLINE size_t name_substrings(const level *at, hfl_substrings chosen, bool wide) {
    uint32_t *sorted = at->slots + at->size - chosen.count;
    bit_scan starts = scan_of(chosen.bits);
    uint32_t start = next_bit(&starts);
    for (size_t i = 1; i < chosen.count; i++) {
        const uint32_t next = next_bit(&starts);
        at->slots[start / 2] = (wide ? next : bit_after(at->lms_bits, start)) - start + 1;
        start = next;
    }
    /* The last substring runs into the end of the text, and so equals no other. No other has this length. */
    at->slots[start / 2] = 1;

    uint32_t names = 0;
    for (size_t i = 0, previous = 0, previous_length = 0; i < chosen.count; i++) {
        if (i + AHEAD < chosen.count) {
            prefetch_text(at, sorted[i + AHEAD], wide);
            __builtin_prefetch(at->slots + sorted[i + AHEAD] / 2);
        }
        const size_t position = sorted[i];
        const size_t length = at->slots[position / 2];
        names += !same_substrings(at, position, length, previous, previous_length, wide);
        at->slots[position / 2] = names - 1;
        previous = position;
        previous_length = length;
    }
    starts = scan_of(chosen.bits);
    for (size_t i = 0; i < chosen.count; i++) {
        sorted[i] = at->slots[next_bit(&starts) / 2];
    }
    return names;
}

/* Puts the text of the level below at the end of the array, and returns the number of its symbols. */
HFL_INLINE size_t reduce(const level *at, size_t count, bool wide) {
    const hfl_substrings all = {at->lms_bits, count};
    /* The originals' bits take the room of size / 32 sources. */
    if (wide || count + 2 * words_for(at->size) > at->size / 2) {
        sort_substrings(at, all, wide);
        return name_substrings(at, all, wide);
    }
    hfl_substrings originals = {(uint64_t *)(at->cursors + BYTE_SYMBOLS), 0};
    uint32_t *sources = (uint32_t *)(originals.bits + words_for(at->size));
    hfl_find_originals(&originals, sources, at->text, at->size, all, at->slots);
    sort_originals(at, originals);
    const size_t names = name_substrings(at, originals, wide);
    memcpy(at->slots, at->slots + at->size - originals.count, originals.count * sizeof *at->slots);
    uint32_t *reduced = at->slots + at->size - count;
    for (size_t i = 0; i < count; i++) {
        reduced[i] = at->slots[sources[i]];
    }
    return names;
}

/* The array starts with the sorted suffixes of the level below. These two move the LMS suffixes that they
 * stand for to the ends of their buckets, and empty the other slots. Bytes have so few buckets that each
 * moves as one. */
HFL_NOINLINE static void place_lms_of_bytes(const level *at, size_t count) {
    uint32_t *suffixes = at->slots + at->size - count;
    uint32_t counts[BYTE_SYMBOLS] = {0};
    bit_scan lms = scan_of(at->lms_bits);
    for (size_t i = 0; i < count; i++) {
        const uint32_t position = next_bit(&lms);
        counts[symbol_at(at, position, false)]++;
        suffixes[i] = position | symbol_at(at, position - 1, false) << HFL_SUFFIX_BYTE_SHIFT;
    }
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(suffixes + hfl_suffix_position(at->slots[hfl_min(i + AHEAD, count - 1)]));
        at->slots[i] = suffixes[hfl_suffix_position(at->slots[i])];
    }
    for (size_t byte = BYTE_SYMBOLS; byte-- > 0;) {
        uint32_t *bucket = at->slots + at->bucket_starts[byte];
        const size_t empty = at->bucket_starts[byte + 1] - at->bucket_starts[byte] - counts[byte];
        count -= counts[byte];
        memmove(bucket + empty, at->slots + count, counts[byte] * sizeof *bucket);
        memset(bucket, 0, empty * sizeof *bucket);
    }
}

HFL_INLINE void place_lms_of_names(const level *at, size_t count) {
    uint32_t *positions = at->slots + at->size - count;
    bit_scan lms = scan_of(at->lms_bits);
    for (size_t i = 0; i < count; i++) {
        positions[i] = next_bit(&lms);
    }
    for (size_t i = 0; i < count; i++) {
        at->slots[i] = positions[hfl_suffix_position(at->slots[i])];
    }
    memset(at->slots + count, 0, (at->size - count) * sizeof *at->slots);
    reset_cursors(at, true, true);
    for (size_t i = count; i-- > 0;) {
        if (i >= AHEAD) {
            prefetch_text(at, at->slots[i - AHEAD], true);
        }
        const uint32_t position = at->slots[i];
        at->slots[i] = 0;
        place(at, position, symbol_at(at, position, true), true, true);
    }
}

static void sort_names(uint32_t *slots, uint32_t *text, size_t size, size_t symbols, uint64_t *scratch);

/* The scratch starts with `lms_bits`, and the cursors follow. */
HFL_INLINE void sort_level(level at, uint64_t *scratch, bool wide) {
    at.lms_bits = scratch;
    at.cursors = (uint32_t *)(scratch + words_for(at.size));
    const size_t count = find_lms(&at, wide);
    if (count > 0) {
        const size_t names = reduce(&at, count, wide);
        sort_names(at.slots, at.slots + at.size - count, count, names, scratch);
        find_lms(&at, wide);
    }
    if (wide) {
        place_lms_of_names(&at, count);
    } else {
        place_lms_of_bytes(&at, count);
    }
    induce_l(&at, false, wide);
    induce_s(&at, false, wide);
}

/* Sets a bit at the first slot of each bucket and at `size`, and lists those slots in `starts`. Returns about
 * how many comparisons it would take to sort every bucket. */
static size_t find_buckets(uint64_t *bits, uint32_t *starts, const uint32_t *text, size_t size,
                           size_t symbols) {
    memset(starts, 0, symbols * sizeof *starts);
    for (size_t i = 0; i < size; i++) {
        starts[text[i]]++;
    }
    memset(bits, 0, words_for(size + 1) * sizeof *bits);
    size_t comparisons = 0;
    for (uint32_t symbol = 0, start = 0; symbol < symbols; symbol++) {
        const uint32_t count = starts[symbol];
        comparisons += (size_t)count * (hfl_bit_width(count) - 1);
        set_bit(bits, start);
        starts[symbol] = start;
        start += count;
    }
    set_bit(bits, size);
    return comparisons;
}

/* It may overwrite the text. The scratch starts with `bucket_bits`. */
static void sort_names(uint32_t *slots, uint32_t *text, size_t size, size_t symbols, uint64_t *scratch) {
    if (symbols <= BYTE_SYMBOLS && size >= NARROWED_SIZE_MIN) {
        uint8_t *bytes = (uint8_t *)text;
        for (size_t i = 0; i < size; i++) {
            bytes[i] = (uint8_t)text[i];
        }
        hfl_sort_suffixes(slots, bytes, size, scratch);
        return;
    }
    uint64_t *rest = scratch + words_for(size + 1);
    if (find_buckets(scratch, slots, text, size, symbols) <= PIVOTS_PROMISE * size) {
        uint32_t *ranks = (uint32_t *)rest;
        for (size_t i = 0; i < size; i++) {
            ranks[i] = slots[text[i]];
        }
        if (hfl_sort_by_pivots(slots, ranks, scratch, size, PIVOTS_BUDGET * size)) {
            return;
        }
        find_buckets(scratch, slots, text, size, symbols);
    }
    const level names = {.text = text,
                         .size = size,
                         .slots = slots,
                         .slot_count = size,
                         .symbols = symbols,
                         .bucket_bits = scratch};
    sort_level(names, rest, true);
}

/* The level below the bytes needs the most: two bits and a cursor for each of up to size / 2 symbols. */
size_t hfl_suffix_scratch_size(size_t size) {
    return (words_for(size) + LEVELS_MAX) * sizeof(uint64_t) + (size / 2 + BYTE_SYMBOLS) * sizeof(uint32_t);
}

/* Four tables keep a run of one byte from waiting on a single counter. */
HFL_NOINLINE static void find_bucket_starts(uint32_t starts[BYTE_SYMBOLS + 1], const uint8_t *text,
                                            size_t size) {
    uint32_t counts[4][BYTE_SYMBOLS] = {{0}};
    size_t i = 0;
    for (; i + 4 <= size; i += 4) {
        HFL_UNROLL
        for (size_t k = 0; k < 4; k++) {
            counts[k][text[i + k]]++;
        }
    }
    for (; i < size; i++) {
        counts[0][text[i]]++;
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
    const level bytes = {.text = text,
                         .size = size,
                         .slots = suffixes,
                         .slot_count = size,
                         .symbols = BYTE_SYMBOLS,
                         .bucket_starts = starts};
    sort_level(bytes, scratch, false);
}
