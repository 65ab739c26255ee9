/* The stored form of a byte code: its lengths, in groups of 16 symbols. */
#ifndef HFL_BLOCK_LENGTH_TABLE_H
#define HFL_BLOCK_LENGTH_TABLE_H

#include "base/cursor.h"
#include "kernels/entropy.h"

enum {
    HFL_LENGTH_TABLE_BYTES_MAX = 2 + 16 * 11
};

void hfl_write_length_table(hfl_writer *out, const uint8_t lengths[HFL_SYMBOLS]);

/* False unless the table is whole and its lengths form a complete code. */
bool hfl_read_length_table(hfl_reader *in, uint8_t lengths[HFL_SYMBOLS]);

#endif
