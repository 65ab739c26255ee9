/* The stored form of a byte code: its lengths, in groups of 16 symbols. */
#ifndef HFL_BLOCK_LENGTH_TABLE_H
#define HFL_BLOCK_LENGTH_TABLE_H

#include "base/cursor.h"
#include "kernels/entropy.h"

enum {
    HFL_LENGTH_TABLE_BYTES_MAX = 2 + 16 * 11
};

/* Bit i says whether lengths[i] is not 0. Lengths are below 128, so adding 127 carries into bit 7 alone. */
static inline unsigned hfl_occurring_of_eight(const uint8_t *lengths) {
    const uint64_t ones = 0x0101010101010101U;
    const uint64_t flags = (hfl_load_le64(lengths) + 0x7F * ones) >> 7 & ones;
    return (unsigned)(flags * 0x0102040810204080U >> 56);
}

void hfl_write_length_table(hfl_writer *out, const uint8_t lengths[HFL_SYMBOLS]);

/* False unless the table is whole and its lengths form a complete code. */
bool hfl_read_length_table(hfl_reader *in, uint8_t lengths[HFL_SYMBOLS]);

/* No table of the symbols that have counts takes fewer bytes. */
size_t hfl_length_table_least_size(const uint32_t counts[HFL_SYMBOLS]);

#endif
