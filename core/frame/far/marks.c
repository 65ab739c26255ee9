#include "frame/far/marks.h"

enum {
    WORD_BITS = 64,
    PAGE_POSITIONS = 256 * 1024
};

void hfl_marks_start(hfl_marks *marks, hfl_heap *heap) {
    hfl_pages_start(&marks->pages, heap, PAGE_POSITIONS / 8, true);
    marks->cache = (hfl_page_cache){.pages = &marks->pages};
}

void hfl_marks_end(hfl_marks *marks) {
    hfl_pages_end(&marks->pages);
}

void hfl_marks_keep(hfl_marks *marks, hfl_interval kept) {
    const uint64_t end = kept.end != 0 ? (kept.end - 1) / PAGE_POSITIONS + 1 : 0;
    hfl_pages_keep(&marks->pages, kept.start / PAGE_POSITIONS, end);
    marks->cache = (hfl_page_cache){.pages = &marks->pages};
}

/* The part of an interval that lies in its first page, in positions of that page. */
typedef struct {
    uint64_t *words; /* NULL if nothing in the page is marked */
    size_t start;
    size_t end;
} page_part;

static page_part first_part(hfl_marks *marks, hfl_interval where, bool make) {
    const size_t start = (size_t)(where.start % PAGE_POSITIONS);
    const size_t size = (size_t)hfl_min64(where.end - where.start, PAGE_POSITIONS - start);
    return (page_part){(uint64_t *)hfl_page(&marks->cache, where.start / PAGE_POSITIONS, make), start,
                       start + size};
}

static void fill_part(page_part part, uint64_t pattern) {
    const size_t first = part.start / WORD_BITS;
    const size_t last = (part.end - 1) / WORD_BITS;
    const uint64_t before = ~(UINT64_MAX << part.start % WORD_BITS);
    const uint64_t after = ~(UINT64_MAX >> -part.end % WORD_BITS);
    const uint64_t first_kept = (part.words[first] ^ pattern) & before;
    const uint64_t last_kept = (part.words[last] ^ pattern) & after;
    for (size_t i = first; i <= last; i++) {
        part.words[i] = pattern;
    }
    part.words[first] ^= first_kept;
    part.words[last] ^= last_kept;
}

static hfl_status fill(hfl_marks *marks, hfl_interval where, bool marked) {
    while (where.start < where.end) {
        const page_part part = first_part(marks, where, marked);
        if (part.words != NULL) {
            fill_part(part, marked ? UINT64_MAX : 0);
        } else if (marked) {
            return HFL_ERROR_MEMORY;
        }
        where.start += part.end - part.start;
    }
    return HFL_OK;
}

hfl_status hfl_marks_set(hfl_marks *marks, hfl_interval where) {
    return fill(marks, where, true);
}

void hfl_marks_clear(hfl_marks *marks, hfl_interval where) {
    fill(marks, where, false);
}

static size_t find_in_part(page_part part, bool marked) {
    if (part.words == NULL) {
        return marked ? part.end : part.start;
    }
    const uint64_t other = marked ? 0 : UINT64_MAX;
    size_t i = part.start / WORD_BITS;
    uint64_t found = (part.words[i] ^ other) & UINT64_MAX << part.start % WORD_BITS;
    while (found == 0 && ++i * WORD_BITS < part.end) {
        found = part.words[i] ^ other;
    }
    return found != 0 ? hfl_min(i * WORD_BITS + (size_t)__builtin_ctzll(found), part.end) : part.end;
}

/* The first position in `where` that is marked, or is not; its end if there is none. */
static uint64_t find(hfl_marks *marks, hfl_interval where, bool marked) {
    while (where.start < where.end) {
        const page_part part = first_part(marks, where, false);
        const size_t found = find_in_part(part, marked);
        where.start += found - part.start;
        if (found != part.end) {
            break;
        }
    }
    return where.start;
}

bool hfl_marks_cover(hfl_marks *marks, hfl_interval where) {
    return find(marks, where, false) >= where.end;
}

bool hfl_marks_take_run(hfl_marks *marks, hfl_interval *rest, hfl_interval *run) {
    run->start = rest->start = find(marks, *rest, true);
    run->end = rest->start = find(marks, *rest, false);
    return run->start != run->end;
}
