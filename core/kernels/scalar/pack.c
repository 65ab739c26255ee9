/* Joins codewords by multiplication: word * 2^length + codeword. Both operands come straight from tables,
 * and a 1 kept in front of the word tells its length, so a symbol costs three instructions. */
#include "kernels/scalar/bit_writer.h"
#include "kernels/scalar/entropy.h"

enum {
    WORD_SYMBOLS = HFL_WORD_BITS_MAX / HFL_CODE_LENGTH_MAX
};

typedef struct {
    uint64_t scales[HFL_SYMBOLS];
    uint64_t codewords[HFL_SYMBOLS];
} word_tables;

HFL_INLINE void pack_word(hfl_bit_writer *writer, const uint8_t *src, const word_tables *tables) {
    uint64_t word = 1;
    HFL_UNROLL
    for (size_t i = 0; i < WORD_SYMBOLS; i++) {
        word = word * tables->scales[src[i]] + tables->codewords[src[i]];
    }
    const unsigned length = 63 ^ (unsigned)__builtin_clzll(word);
    hfl_append_word(writer, word ^ (uint64_t)1 << length, length);
}

void hfl_scalar_pack(uint8_t *bits, hfl_lanes *lanes, const uint8_t *src, const hfl_byte_code *code) {
    word_tables tables;
    for (size_t symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
        tables.scales[symbol] = (uint64_t)1 << code->lengths[symbol];
        tables.codewords[symbol] = code->codewords[symbol];
    }
    hfl_bit_writer writer = {.bits = bits};
    const uint8_t *const end = src + lanes->symbols;
    for (size_t lane = 0; lane < lanes->count; lane++) {
        lanes->marks[lane] = (uint32_t)writer.position;
        const uint8_t *const lane_end = src + hfl_min(lanes->stride, (size_t)(end - src));
        for (; lane_end - src >= WORD_SYMBOLS; src += WORD_SYMBOLS) {
            pack_word(&writer, src, &tables);
        }
        for (; src < lane_end; src++) {
            hfl_append_word(&writer, code->codewords[*src], code->lengths[*src]);
        }
    }
}
