/* Writing that leaves holes in place of zeros, so that a disk image stays sparse. Failures set errno. */
#ifndef CLI_OUTPUT_SPARSE_H
#define CLI_OUTPUT_SPARSE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* `size` is at least 1. */
bool is_zeros(const uint8_t *bytes, size_t size);

/* With all fields 0, it writes every byte. */
typedef struct {
    size_t block_size;
    uint64_t offset;  /* in the file, of the next byte */
    uint64_t skipped; /* the zeros just before it, which the descriptor has yet to pass */
} sparse_writer;

/* Leaves holes only if `fd` stands at the end of a regular file, where skipped bytes read as zeros. */
sparse_writer sparse_start(int fd);

bool sparse_write(sparse_writer *writer, int fd, const void *src, size_t size);

/* Extends the file over a hole at its end. */
bool sparse_end(sparse_writer *writer, int fd);

#endif
