/* A sparse array of equal pages, each of which takes memory only once it is made. Any thread may use it. */
#ifndef HFL_FRAME_FAR_PAGES_H
#define HFL_FRAME_FAR_PAGES_H

#include "frame/heap.h"

typedef struct {
    hfl_heap *heap;
    size_t page_size;
    bool zeroed; /* otherwise a new page holds anything */
    hfl_mutex lock;
    hfl_scratch list; /* of the pages, by their numbers */
    size_t count;
    uint8_t *spare; /* dropped pages, each of which starts with a pointer to the next */
} hfl_pages;

void hfl_pages_start(hfl_pages *pages, hfl_heap *heap, size_t page_size, bool zeroed);
void hfl_pages_end(hfl_pages *pages);

/* Drops the pages outside `first` to `end` - 1, and keeps their memory for new ones. */
void hfl_pages_keep(hfl_pages *pages, uint64_t first, uint64_t end);

enum {
    HFL_PAGES_CACHED = 32
};

/* One thread's way to the pages, which seldom takes their lock. It starts as zeros but for `pages`, and must
 * not be asked for a page that was dropped since. */
typedef struct {
    hfl_pages *pages;
    uint64_t numbers[HFL_PAGES_CACHED];
    uint8_t *bytes[HFL_PAGES_CACHED];
} hfl_page_cache;

uint8_t *hfl_pages_look_up(hfl_pages *pages, uint64_t number, bool make);

/* NULL if there is no such page or, with `make`, no memory for it. */
static inline uint8_t *hfl_page(hfl_page_cache *cache, uint64_t number, bool make) {
    const size_t slot = (size_t)(number % HFL_PAGES_CACHED);
    if (cache->bytes[slot] == NULL || cache->numbers[slot] != number) {
        cache->numbers[slot] = number;
        cache->bytes[slot] = hfl_pages_look_up(cache->pages, number, make);
    }
    return cache->bytes[slot];
}

#endif
