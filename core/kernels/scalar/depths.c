/* The steps by depth with no byte shuffle: whatever moves a byte does so one at a time. */
#define HFL_VEC_BYTES 16
#define HFL_VEC_SELECTS_BITS 0
#define HFL_TABLES_ARE_NARROW 0
#include "kernels/common/depths/bytewise.h"
#include "kernels/scalar/flags.h"

/* The table once for each place in a word of four bytes. */
struct byte_table {
    uint32_t placed[4][HFL_SYMBOLS];
};

#include "kernels/common/depths/kernels.h"

static void fill_table(byte_table *table, const uint8_t bytes[HFL_SYMBOLS], size_t entries) {
    for (size_t place = 0; place < 4; place++) {
        for (size_t i = 0; i < entries; i++) {
            table->placed[place][i] = (uint32_t)bytes[i] << 8 * place;
        }
    }
}

/* A load is cheaper than taking a byte out of a vector, which the compiler would do if it knew the address.
 */
HFL_INLINE const uint8_t *in_memory(const vec *vectors) {
    const uint8_t *bytes = (const uint8_t *)vectors;
    __asm__("" : "+r"(bytes) : : "memory");
    return bytes;
}

HFL_INLINE void look_up(vec found[BATCH], const byte_table *table, const vec indexes[BATCH]) {
    vec copy[BATCH];
    const uint8_t *from = in_memory(memcpy(copy, indexes, sizeof copy));
    HFL_UNROLL
    for (size_t i = 0; i < BATCH; i++) {
        vec_u64 words = {0};
        HFL_UNROLL
        for (size_t word = 0; word < VEC_WORDS; word++) {
            uint32_t halves[2] = {0};
            HFL_UNROLL
            for (size_t k = 0; k < 8; k++) {
                halves[k / 4] |= table->placed[k % 4][*from++];
            }
            uint64_t joined = halves[0] | (uint64_t)halves[1] << 32;
            HFL_PIN(joined);
            words[word] = joined;
        }
        found[i] = swap_if_big_endian((vec)words, 8);
    }
}

static const uint64_t EVERY_BYTE = 0x0101010101010101;

HFL_INLINE uint64_t find_escapes(vec codewords, vec escape) {
    return bits_of_flags((vec)(codewords == escape));
}

/* A batch is one row. Its escaped symbols are copied first, since they may lie in that row. */
HFL_INLINE const uint8_t *write_with_escaped(uint8_t *dst, const vec symbols[BATCH], const vec numbers[BATCH],
                                             vec escape, const uint8_t *escaped) {
    uint8_t copy[HFL_DEPTH_ROW];
    const uint8_t *next = memcpy(copy, escaped, sizeof copy);
    uint64_t marks;
    find_row_escapes(&marks, numbers, escape);
    memcpy(dst, symbols, HFL_DEPTH_ROW);
    for (; marks != 0; marks &= marks - 1) {
        dst[__builtin_ctzll(marks)] = *next++;
    }
    return escaped + (next - copy);
}

static uint8_t *collect_escaped(uint8_t *escaped, const uint8_t *src, const uint64_t *marks, size_t rows) {
    for (size_t row = 0; row < rows; row++, src += HFL_DEPTH_ROW) {
        for (uint64_t left = marks[row]; left != 0; left &= left - 1) {
            *escaped++ = src[__builtin_ctzll(left)];
        }
    }
    return escaped;
}

HFL_INLINE vec count_ones(vec bytes) {
    bytes -= bytes >> 1 & 0x55;
    bytes = (bytes & 0x33) + (bytes >> 2 & 0x33);
    return (bytes + (bytes >> 4)) & 0x0F;
}

HFL_INLINE vec prepare_fetch(vec counts) {
    return counts;
}

HFL_INLINE size_t fetch_bits(uint8_t *bytes, const uint8_t *bits, size_t at) {
    HFL_UNROLL
    for (size_t word = 0; word < VEC_WORDS; word++) {
        const uint8_t *from = bits + at / 8;
        uint64_t window = hfl_load_le64(from) >> at % 8 | hfl_load_le64(from + 1) << (8 - at % 8);
        at += (size_t)(hfl_load_le64(bytes) * EVERY_BYTE >> 56);
        HFL_UNROLL
        for (size_t i = 0; i < 8; i++, bytes++) {
            const unsigned count = *bytes;
            *bytes = (uint8_t)window;
            window >>= count;
            HFL_PIN(window); /* or the compiler joins the bytes before it stores them */
        }
    }
    return at;
}

HFL_INLINE void join_bytes(uint64_t words[VEC_WORDS], uint64_t lengths[VEC_WORDS], const uint8_t *bytes,
                           vec counts) {
    const uint8_t *count = in_memory(&counts);
    HFL_UNROLL
    for (size_t word = 0; word < VEC_WORDS; word++, bytes += 8, count += 8) {
        uint64_t joined = 0;
        HFL_UNROLL
        for (size_t i = 8; i > 0; i--) {
            joined = joined << count[i - 1] | bytes[i - 1];
        }
        words[word] = joined;
        lengths[word] = hfl_load_le64(count) * EVERY_BYTE >> 56;
    }
}

void hfl_install_scalar_depths(hfl_depth_kernels *kernels) {
    *kernels = depth_kernels;
}
