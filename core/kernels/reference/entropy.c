/* Huffman coding one bit at a time: the definition that the other sets are checked against. */
#include "kernels/entropy.h"

#include "kernels/cost.h"

static void histogram(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    memset(counts, 0, HFL_SYMBOLS * sizeof *counts);
    for (size_t i = 0; i < size; i++) {
        counts[src[i]]++;
    }
}

static void histogram_with_scratch(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size,
                                   void *scratch) {
    (void)scratch;
    histogram(counts, src, size);
}

static void count_unseen(uint32_t counts[HFL_SYMBOLS], const uint8_t *src, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (counts[src[i]] == 0) {
            counts[src[i]] = 1;
        }
    }
}

static void pack(uint8_t *bits, hfl_lanes *lanes, const uint8_t *src, const hfl_byte_code *code) {
    uint32_t position = 0;
    for (size_t i = 0; i < lanes->symbols; i++) {
        if (i % lanes->stride == 0) {
            lanes->marks[i / lanes->stride] = position;
        }
        for (unsigned left = code->lengths[src[i]]; left > 0; left--, position++) {
            const unsigned bit = (unsigned)code->codewords[src[i]] >> (left - 1) & 1;
            if (position % 8 == 0) {
                bits[position / 8] = 0;
            }
            bits[position / 8] |= (uint8_t)(bit << (7 - position % 8));
        }
    }
    lanes->marks[lanes->count] = position;
}

/* A canonical code is known from how many codewords each length has, and the symbols in codeword order. */
typedef struct {
    unsigned codewords_of_length[HFL_CODE_LENGTH_MAX + 1];
    uint8_t symbols[HFL_SYMBOLS];
} canonical_table;

static void build_table(void *memory, const uint8_t lengths[HFL_SYMBOLS], size_t lane_count, size_t symbols) {
    (void)lane_count;
    (void)symbols;
    canonical_table *table = memory;
    unsigned rank = 0;
    for (unsigned length = 1; length <= HFL_CODE_LENGTH_MAX; length++) {
        table->codewords_of_length[length] = 0;
        for (unsigned symbol = 0; symbol < HFL_SYMBOLS; symbol++) {
            if (lengths[symbol] == length) {
                table->codewords_of_length[length]++;
                table->symbols[rank++] = (uint8_t)symbol;
            }
        }
    }
}

/* One stream from the first bit to the last: it needs no marks. */
static bool decode(uint8_t *dst, const uint8_t *bits, const hfl_lanes *lanes, const void *memory) {
    const canonical_table *table = memory;
    const uint32_t end = lanes->marks[lanes->count];
    uint32_t position = 0;
    for (size_t i = 0; i < lanes->symbols; i++) {
        /* `index` counts from the first codeword of the current length. The code is complete, so some
         * length up to the longest matches. */
        unsigned index = 0;
        unsigned shorter_codewords = 0;
        for (unsigned length = 1;; length++) {
            if (position == end) {
                return false;
            }
            index = 2 * index + ((unsigned)bits[position / 8] >> (7 - position % 8) & 1);
            position++;
            if (index < table->codewords_of_length[length]) {
                break;
            }
            index -= table->codewords_of_length[length];
            shorter_codewords += table->codewords_of_length[length];
        }
        dst[i] = table->symbols[shorter_codewords + index];
    }
    return position == end;
}

void hfl_install_reference_entropy(hfl_entropy_kernels *kernels) {
    *kernels = (hfl_entropy_kernels){
        histogram, histogram_with_scratch, count_unseen, hfl_entropy_cost, pack, build_table, decode};
}
