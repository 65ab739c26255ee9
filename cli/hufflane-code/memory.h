/* Allocation for a program that has nothing to undo: when memory runs out, it says so and exits. */
#ifndef CLI_CODE_MEMORY_H
#define CLI_CODE_MEMORY_H

#include <stdlib.h>

#include "hufflane-code/span.h"

/* Zeroed, and released with free. */
void *allocate(size_t count, size_t size);

/* Returns `array`, moved if need be, with room for `count` elements. */
void *reserve(void *array, size_t *capacity, size_t count, size_t size);

/* A copy with a terminator. */
char *copy_span(span text);

typedef struct {
    char *bytes;
    size_t size;
    size_t capacity;
} byte_buffer;

void buffer_append(byte_buffer *buffer, span text);

static inline span buffer_span(const byte_buffer *buffer) {
    return (span){buffer->bytes != NULL ? buffer->bytes : "", buffer->size};
}

#endif
