#include "base/memory.h"

#include <stdlib.h>

static void *allocate_from_heap(void *opaque, size_t size) {
    (void)opaque;
    return malloc(size);
}

static void release_to_heap(void *opaque, void *memory) {
    (void)opaque;
    free(memory);
}

hfl_allocator hfl_allocator_or_default(const hfl_allocator *allocator) {
    return allocator != NULL ? *allocator : (hfl_allocator){allocate_from_heap, release_to_heap, NULL};
}

/* The byte before the aligned memory holds its distance from the start of the allocation. */
void *hfl_allocate(const hfl_allocator *allocator, size_t size) {
    if (size > SIZE_MAX - HFL_ALIGNMENT) {
        return NULL;
    }
    uint8_t *start = allocator->allocate(allocator->opaque, hfl_allocated_size(size));
    if (start == NULL) {
        return NULL;
    }
    const size_t distance = HFL_ALIGNMENT - (uintptr_t)start % HFL_ALIGNMENT;
    start[distance - 1] = (uint8_t)distance;
    return start + distance;
}

void hfl_release(const hfl_allocator *allocator, void *memory) {
    if (memory != NULL) {
        uint8_t *aligned = memory;
        allocator->release(allocator->opaque, aligned - aligned[-1]);
    }
}
