#include "hufflane-code/memory.h"

#include <stdint.h>
#include <stdlib.h>

#include "common/report.h"

static void *or_exit(void *memory) {
    if (memory == NULL) {
        report(NULL, "out of memory");
        exit(EXIT_FAILURE);
    }
    return memory;
}

void *allocate(size_t count, size_t size) {
    return or_exit(calloc(count > 0 ? count : 1, size));
}

void *reserve(void *array, size_t *capacity, size_t count, size_t size) {
    if (array != NULL && count <= *capacity) {
        return array;
    }
    *capacity = count + count / 2 + 1;
    return or_exit(count < SIZE_MAX / 2 / size ? realloc(array, *capacity * size) : NULL);
}

char *copy_span(span text) {
    return memcpy(allocate(text.size + 1, 1), text.at, text.size);
}

void buffer_append(byte_buffer *buffer, span text) {
    buffer->bytes = reserve(buffer->bytes, &buffer->capacity, buffer->size + text.size, 1);
    memcpy(buffer->bytes + buffer->size, text.at, text.size);
    buffer->size += text.size;
}
