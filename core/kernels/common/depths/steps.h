/* The steps that each set does in its own way. Around them, planes.h, decode.h and pack.h are one source for
 * every vector size.
 *
 * A set also defines, before its includes:
 *   HFL_VEC_SELECTS_BITS    1 if one instruction takes each bit from either of two vectors
 *   HFL_TABLES_ARE_NARROW   1 if a lookup costs more for more entries; it then has pick_in_lanes
 * and before it includes kernels.h, `struct byte_table`. */
#ifndef HFL_KERNELS_COMMON_DEPTHS_STEPS_H
#define HFL_KERNELS_COMMON_DEPTHS_STEPS_H

#include "kernels/common/registers.h"
#include "kernels/common/vec.h"
#include "kernels/depths.h"

enum {
    /* The vectors that are looked up at once. A whole group of the widest stays in registers. */
    BATCH = sizeof(vec) < HFL_DEPTH_ROW ? 4 : 8,
    APPENDED_WORDS = 4,
    /* A plane has one bit of each symbol of a tile. */
    GROUP_BYTES = HFL_DEPTH_GROUP / 8,
    PLANE_BYTES = HFL_DEPTH_TILE / 8
};

/* The bits after the last whole word of 64 wait in `pending`. Appending none stores them. */
typedef struct {
    uint8_t *bits;
    size_t length;
    uint64_t pending;
} bit_writer;

HFL_INLINE uint64_t rotate_left(uint64_t value, size_t count) {
    return value << count % 64 | value >> -count % 64;
}

/* Appends the `count` bits of `value`, up to 64. */
HFL_INLINE void append_bits(bit_writer *out, uint64_t value, size_t count) {
    const size_t word = out->length / 64;
    const uint64_t fitting = value << out->length % 64;
    uint64_t filled = out->pending | fitting;
    uint64_t left_over = rotate_left(value, out->length) ^ fitting;
    hfl_store_le64(out->bits + 8 * word, filled);
    out->length += count;
    /* Otherwise gcc makes a branch of the choice, which no processor could predict. */
    HFL_PIN(filled);
    HFL_PIN(left_over);
    out->pending = out->length / 64 != word ? left_over : filled;
}

/* All are loaded before the first is stored: some processors hold every load back behind a store whose
 * address is not yet known. */
HFL_INLINE void append_words(bit_writer *out, const uint64_t words[APPENDED_WORDS],
                             const uint64_t lengths[APPENDED_WORDS]) {
    uint64_t values[APPENDED_WORDS];
    size_t counts[APPENDED_WORDS];
    HFL_UNROLL
    for (size_t i = 0; i < APPENDED_WORDS; i++) {
        values[i] = words[i];
        counts[i] = (size_t)lengths[i];
    }
    HFL_UNROLL
    for (size_t i = 0; i < APPENDED_WORDS; i++) {
        append_bits(out, values[i], counts[i]);
    }
}

/* Fills `plane` with the bits from position `at` on where `wanted` has ones, and with zeros elsewhere.
 * Returns the next position. `size` is a multiple of GROUP_BYTES. `share` is a hint: about so many in 256
 * are wanted. */
static size_t deposit_bits(uint8_t *plane, const uint8_t *wanted, size_t size, const uint8_t *bits, size_t at,
                           unsigned share);

/* The reverse. `plane` has zeros where `wanted` has. */
static void extract_bits(bit_writer *writer, const uint8_t *plane, const uint8_t *wanted, size_t size,
                         unsigned share);

/* The set's own form of a table of 256 bytes. Only the first `entries` are looked up, and the rest are zeros.
 */
typedef struct byte_table byte_table;
static void fill_table(byte_table *table, const uint8_t bytes[HFL_SYMBOLS], size_t entries);
HFL_INLINE void look_up(vec found[BATCH], const byte_table *table, const vec indexes[BATCH]);

/* One bit for each byte that is the escape. */
HFL_INLINE uint64_t find_escapes(vec codewords, vec escape);

/* Writes a batch of symbols, with the next escaped ones wherever `numbers` has the escape, and returns the
 * next after those. It may read a whole vector of them, however few it takes. */
HFL_INLINE const uint8_t *write_with_escaped(uint8_t *dst, const vec symbols[BATCH], const vec numbers[BATCH],
                                             vec escape, const uint8_t *escaped);

/* Appends the marked symbols of some rows, and returns the new end. Each store may reach as far as the end of
 * the row that it is from would, were all its symbols marked. */
static uint8_t *collect_escaped(uint8_t *escaped, const uint8_t *src, const uint64_t *marks, size_t rows);

/* Byte i is byte places[i] of its 16 in `bytes`, or 0 if that place is negative. */
#if HFL_TABLES_ARE_NARROW
HFL_INLINE vec pick_in_lanes(vec bytes, vec places);
#endif

/* Makes the compiler forget how a vector came about. Short of registers, gcc otherwise regroups chains of
 * XORs until they spill, and spells a product with a constant in shifts. */
HFL_INLINE vec opaque(vec bytes) {
#if defined(__SSE2__) && !defined(HFL_EMULATED)
    __asm__("" : "+v"(bytes));
#endif
    return bytes;
}

HFL_INLINE vec read_vec(const uint8_t *at) {
    return load_vec(at, sizeof(vec), 1);
}

HFL_INLINE void write_vec(uint8_t *at, vec bytes) {
    store_vec(at, bytes, sizeof(vec), 1);
}

#endif
