#include "frame/heap.h"

void hfl_heap_start(hfl_heap *heap, const hfl_allocator *allocator) {
    *heap = (hfl_heap){*allocator, HFL_MUTEX_INIT};
}

void hfl_heap_end(hfl_heap *heap) {
    hfl_mutex_destroy(&heap->lock);
}

void *hfl_heap_allocate(hfl_heap *heap, size_t size) {
    hfl_mutex_lock(&heap->lock);
    void *memory = hfl_allocate(&heap->allocator, size);
    hfl_mutex_unlock(&heap->lock);
    if (memory != NULL) {
        hfl_prefer_huge_pages(memory, size);
    }
    return memory;
}

void hfl_heap_release(hfl_heap *heap, void *memory) {
    if (memory != NULL) {
        hfl_mutex_lock(&heap->lock);
        hfl_release(&heap->allocator, memory);
        hfl_mutex_unlock(&heap->lock);
    }
}

hfl_status hfl_scratch_fit(hfl_scratch *scratch, hfl_heap *heap, size_t size, size_t keep) {
    if (size <= scratch->capacity) {
        return HFL_OK;
    }
    if (keep == 0) {
        hfl_scratch_release(scratch, heap);
    }
    uint8_t *bytes = hfl_heap_allocate(heap, size);
    if (bytes == NULL) {
        return HFL_ERROR_MEMORY;
    }
    if (keep != 0) {
        memcpy(bytes, scratch->bytes, keep);
        hfl_scratch_release(scratch, heap);
    }
    *scratch = (hfl_scratch){bytes, size};
    return HFL_OK;
}

/* A power of two and a little more, so that a header does not double it. */
hfl_status hfl_scratch_reserve(hfl_scratch *scratch, hfl_heap *heap, size_t size, size_t keep) {
    if (size <= scratch->capacity) {
        return HFL_OK;
    }
    size_t power = 4096;
    while (power + HFL_ALIGNMENT < size && power <= SIZE_MAX / 2) {
        power *= 2;
    }
    return hfl_scratch_fit(scratch, heap, hfl_max(power + HFL_ALIGNMENT, size), keep);
}

void hfl_scratch_release(hfl_scratch *scratch, hfl_heap *heap) {
    hfl_heap_release(heap, scratch->bytes);
    *scratch = (hfl_scratch){NULL, 0};
}
