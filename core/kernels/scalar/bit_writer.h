/* Appends words to a bitstream, first bit highest. Every append stores eight bytes. */
#ifndef HFL_KERNELS_SCALAR_BIT_WRITER_H
#define HFL_KERNELS_SCALAR_BIT_WRITER_H

#include "base/bytes.h"
#include "base/compiler.h"

enum {
    HFL_WORD_BITS_MAX = 56
};

typedef struct {
    uint8_t *bits;
    size_t position;
    /* The latest bits, the last one lowest. */
    uint64_t recent;
} hfl_bit_writer;

/* `word` has nothing above its `length` bits, of which there are 1 to HFL_WORD_BITS_MAX. */
HFL_INLINE void hfl_append_word(hfl_bit_writer *writer, uint64_t word, size_t length) {
    const size_t unstored = writer->position % 8 + length;
    writer->recent = writer->recent << length | word;
    hfl_store_be64(writer->bits + writer->position / 8, writer->recent << (-unstored % 64));
    writer->position += length;
}

#endif
