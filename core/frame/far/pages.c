#include "frame/far/pages.h"

typedef struct {
    uint64_t number;
    uint8_t *bytes;
} page;

static page *list_of(const hfl_pages *pages) {
    return (page *)pages->list.bytes;
}

void hfl_pages_start(hfl_pages *pages, hfl_heap *heap, size_t page_size, bool zeroed) {
    *pages = (hfl_pages){.heap = heap, .page_size = page_size, .zeroed = zeroed, .lock = HFL_MUTEX_INIT};
}

static uint8_t *take_spare(hfl_pages *pages) {
    uint8_t *bytes = pages->spare;
    memcpy(&pages->spare, bytes, sizeof pages->spare);
    return bytes;
}

void hfl_pages_end(hfl_pages *pages) {
    hfl_pages_keep(pages, 0, 0);
    while (pages->spare != NULL) {
        hfl_heap_release(pages->heap, take_spare(pages));
    }
    hfl_scratch_release(&pages->list, pages->heap);
    hfl_mutex_destroy(&pages->lock);
}

/* How many pages have a lower number. */
static size_t rank_of(const hfl_pages *pages, uint64_t number) {
    size_t low = 0;
    for (size_t high = pages->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (list_of(pages)[middle].number < number) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void drop(hfl_pages *pages, size_t from, size_t to) {
    if (from == to) {
        return;
    }
    page *list = list_of(pages);
    for (size_t i = from; i < to; i++) {
        memcpy(list[i].bytes, &pages->spare, sizeof pages->spare);
        pages->spare = list[i].bytes;
    }
    memmove(list + from, list + to, (pages->count - to) * sizeof *list);
    pages->count -= to - from;
}

void hfl_pages_keep(hfl_pages *pages, uint64_t first, uint64_t end) {
    hfl_mutex_lock(&pages->lock);
    drop(pages, rank_of(pages, end), pages->count);
    drop(pages, 0, rank_of(pages, first));
    hfl_mutex_unlock(&pages->lock);
}

static uint8_t *insert(hfl_pages *pages, size_t rank, uint64_t number) {
    const size_t listed = pages->count * sizeof(page);
    if (hfl_scratch_reserve(&pages->list, pages->heap, listed + sizeof(page), listed) != HFL_OK) {
        return NULL;
    }
    uint8_t *bytes =
        pages->spare != NULL ? take_spare(pages) : hfl_heap_allocate(pages->heap, pages->page_size);
    if (bytes == NULL) {
        return NULL;
    }
    if (pages->zeroed) {
        memset(bytes, 0, pages->page_size);
    }
    page *list = list_of(pages);
    memmove(list + rank + 1, list + rank, (pages->count++ - rank) * sizeof *list);
    list[rank] = (page){number, bytes};
    return bytes;
}

uint8_t *hfl_pages_look_up(hfl_pages *pages, uint64_t number, bool make) {
    hfl_mutex_lock(&pages->lock);
    const size_t rank = rank_of(pages, number);
    const bool exists = rank < pages->count && list_of(pages)[rank].number == number;
    uint8_t *bytes = exists ? list_of(pages)[rank].bytes : make ? insert(pages, rank, number) : NULL;
    hfl_mutex_unlock(&pages->lock);
    return bytes;
}
