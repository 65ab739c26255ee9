/* Aligned memory from the caller's allocator, and a way to lay out several parts in one allocation. */
#ifndef HFL_BASE_MEMORY_H
#define HFL_BASE_MEMORY_H

#include "base/bytes.h"
#include "hufflane.h"

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
#include <sanitizer/asan_interface.h>
#endif

enum {
    HFL_ALIGNMENT = 64
};

/* A copy of `allocator`, or malloc and free for NULL. */
hfl_allocator hfl_allocator_or_default(const hfl_allocator *allocator);

/* Uninitialized memory aligned to HFL_ALIGNMENT, or NULL. */
void *hfl_allocate(const hfl_allocator *allocator, size_t size);
void hfl_release(const hfl_allocator *allocator, void *memory);

/* What hfl_allocate asks of the allocator. */
static inline size_t hfl_allocated_size(size_t size) {
    return size + HFL_ALIGNMENT;
}

/* A context is laid out twice by the same code: with a NULL base to measure it, then for real.
 * One allocation that is touched only where it is used keeps one-shot calls cheap. */
typedef struct {
    uint8_t *base;
    size_t used;
    /* The context will never see a chunk or a bare block of more content than this; 0 for no such promise. */
    size_t content_max;
} hfl_arena;

/* The size of a part that needs `size` bytes at most, and never more than the content that it works on. */
static inline size_t hfl_arena_fit(const hfl_arena *arena, size_t size) {
    return arena->content_max != 0 ? hfl_min(size, arena->content_max) : size;
}

/* Memory that a decoder asks for only when it meets a chunk that needs it. `reserve` returns at least `size`
 * aligned bytes, which stay valid until its next call, or NULL. */
typedef struct {
    void *(*reserve)(void *opaque, size_t size);
    void *opaque;
} hfl_workspace;

/* Aligned and uninitialized; NULL while measuring. */
static inline void *hfl_arena_take(hfl_arena *arena, size_t size) {
    void *part = arena->base != NULL ? arena->base + arena->used : NULL;
    arena->used += hfl_round_up(size, HFL_ALIGNMENT);
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    /* A red zone, without which AddressSanitizer cannot see one part run into the next. */
    arena->used += HFL_ALIGNMENT;
    if (part != NULL) {
        ASAN_POISON_MEMORY_REGION((uint8_t *)part + size, HFL_ALIGNMENT);
    }
#endif
    return part;
}

/* A part of `size` bytes for users that take turns. Each lays itself out in hfl_arena_afresh of it. */
static inline hfl_arena hfl_arena_share(hfl_arena *arena, size_t size) {
    return (hfl_arena){hfl_arena_take(arena, size), size, arena->content_max};
}

static inline hfl_arena hfl_arena_afresh(const hfl_arena *shared) {
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
    ASAN_UNPOISON_MEMORY_REGION(shared->base, shared->used);
#endif
    return (hfl_arena){shared->base, 0, shared->content_max};
}

#endif
