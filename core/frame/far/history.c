#include "frame/far/history.h"

void hfl_window_start(hfl_pages *window, hfl_heap *heap) {
    hfl_pages_start(window, heap, HFL_WINDOW_PAGE, false);
}

void hfl_window_keep(hfl_pages *window, uint64_t start, uint64_t end) {
    hfl_pages_keep(window, start / HFL_WINDOW_PAGE, end / HFL_WINDOW_PAGE + (end % HFL_WINDOW_PAGE != 0));
}

hfl_status hfl_history_add(hfl_history *history, uint64_t position, hfl_span content) {
    for (size_t done = 0; history->callers == NULL && done < content.size;) {
        const size_t within = (size_t)((position + done) % HFL_WINDOW_PAGE);
        const size_t size = hfl_min(content.size - done, HFL_WINDOW_PAGE - within);
        uint8_t *page = hfl_page(&history->kept, (position + done) / HFL_WINDOW_PAGE, true);
        if (page == NULL) {
            return HFL_ERROR_MEMORY;
        }
        memcpy(page + within, content.bytes + done, size);
        done += size;
    }
    return HFL_OK;
}

hfl_status hfl_history_read(hfl_history *history, uint64_t position, size_t size, uint8_t *dst) {
    if (history->callers != NULL) {
        return hfl_input_copy(history->callers, position, size, dst) == HFL_OK ? HFL_OK : HFL_ERROR_READ;
    }
    for (size_t done = 0; done < size;) {
        const hfl_extent page = hfl_history_extent(history, position + done);
        if (page.bytes == NULL) {
            return HFL_ERROR_CORRUPT; /* the indexes of a range told of other chunks than the archive has */
        }
        const size_t within = (size_t)(position + done - page.start);
        const size_t part = hfl_min(size - done, page.size - within);
        memcpy(dst + done, page.bytes + within, part);
        done += part;
    }
    return HFL_OK;
}
