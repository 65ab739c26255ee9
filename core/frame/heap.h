/* The memory that a context takes after it was created. */
#ifndef HFL_FRAME_HEAP_H
#define HFL_FRAME_HEAP_H

#include "base/memory.h"
#include "base/system.h"

/* The caller's allocator behind a lock, so that any of the context's threads may use it. */
typedef struct {
    hfl_allocator allocator;
    hfl_mutex lock;
} hfl_heap;

void hfl_heap_start(hfl_heap *heap, const hfl_allocator *allocator);
void hfl_heap_end(hfl_heap *heap);

/* As hfl_allocate and hfl_release. What a context grows by, it is about to fill, so this asks for huge pages.
 */
void *hfl_heap_allocate(hfl_heap *heap, size_t size);
void hfl_heap_release(hfl_heap *heap, void *memory);

/* Memory that grows to the largest size asked of it. All zeros is an empty one. */
typedef struct {
    uint8_t *bytes;
    size_t capacity;
} hfl_scratch;

/* Makes it hold `size` bytes, of which the first `keep` stay as they are. The first takes no more than that;
 * the second rounds up, so that growth is rare. */
hfl_status hfl_scratch_fit(hfl_scratch *scratch, hfl_heap *heap, size_t size, size_t keep);
hfl_status hfl_scratch_reserve(hfl_scratch *scratch, hfl_heap *heap, size_t size, size_t keep);

void hfl_scratch_release(hfl_scratch *scratch, hfl_heap *heap);

#endif
