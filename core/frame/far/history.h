/* The content before a chunk, by its position. It lies in the caller's memory, can be read back from the
 * caller's file, or is kept in pages for as long as the window reaches it. */
#ifndef HFL_FRAME_FAR_HISTORY_H
#define HFL_FRAME_FAR_HISTORY_H

#include "frame/far/pages.h"
#include "frame/io.h"

/* Large enough that most of a page can go into the system's huge pages, wherever the allocator puts it. */
#define HFL_WINDOW_PAGE ((size_t)4 * HFL_HUGE_PAGE_SIZE)

/* For one thread and one chunk. Either `callers` is set or `kept.pages` is. */
typedef struct {
    const hfl_input *callers;
    hfl_page_cache kept;
} hfl_history;

/* Starts the pages in which histories keep their content. */
void hfl_window_start(hfl_pages *window, hfl_heap *heap);

/* Lets go of the content that lies well before `start` or after `end`. */
void hfl_window_keep(hfl_pages *window, uint64_t start, uint64_t end);

/* The earliest position that a window of 2^`bits` bytes reaches from `position`. */
static inline uint64_t hfl_window_reach(unsigned bits, uint64_t position) {
    return position - hfl_min64(position, UINT64_C(1) << bits);
}

/* `callers` may be NULL, and the content is then kept in `window`. */
static inline hfl_history hfl_history_in(const hfl_input *callers, hfl_pages *window) {
    return (hfl_history){callers, {.pages = window}};
}

/* Keeps `content`, unless the caller does. */
hfl_status hfl_history_add(hfl_history *history, uint64_t position, hfl_span content);

/* These bytes must have been added. HFL_ERROR_READ if the caller's file does not give them. */
hfl_status hfl_history_read(hfl_history *history, uint64_t position, size_t size, uint8_t *dst);

/* Memory that holds the content from position `start` on. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
    uint64_t start;
} hfl_extent;

/* The piece of memory in which `position` lies, of a history that is not in a file. It may also span
 * positions that were never added. Its bytes are NULL if there was no memory to keep them in. */
static inline hfl_extent hfl_history_extent(hfl_history *history, uint64_t position) {
    if (history->callers != NULL) {
        return (hfl_extent){history->callers->memory.bytes, history->callers->memory.size, 0};
    }
    const uint64_t number = position / HFL_WINDOW_PAGE;
    return (hfl_extent){hfl_page(&history->kept, number, false), HFL_WINDOW_PAGE, number * HFL_WINDOW_PAGE};
}

#endif
