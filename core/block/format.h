/* The byte that starts the fields of a block. */
#ifndef HFL_BLOCK_FORMAT_H
#define HFL_BLOCK_FORMAT_H

typedef enum {
    HFL_BLOCK_STORED,
    HFL_BLOCK_RUN,
    HFL_BLOCK_LANES,
    HFL_BLOCK_DEPTHS
} hfl_block_type;

enum {
    HFL_BLOCK_TYPE_MASK = 0x7F,
    /* A size follows. Without it, the block holds all that is left of its stream. */
    HFL_BLOCK_SIZED = 0x80
};

#endif
