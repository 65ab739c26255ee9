/* A set of positions in the content, for one thread. It takes a bit a position near those that are marked. */
#ifndef HFL_FRAME_FAR_MARKS_H
#define HFL_FRAME_FAR_MARKS_H

#include "frame/far/pages.h"

typedef struct {
    hfl_pages pages;
    hfl_page_cache cache;
} hfl_marks;

/* The positions from `start` to `end` - 1. */
typedef struct {
    uint64_t start;
    uint64_t end;
} hfl_interval;

void hfl_marks_start(hfl_marks *marks, hfl_heap *heap);
void hfl_marks_end(hfl_marks *marks);

/* Gives up the memory of the marks that lie far outside `kept`. Those near it may stay. */
void hfl_marks_keep(hfl_marks *marks, hfl_interval kept);

hfl_status hfl_marks_set(hfl_marks *marks, hfl_interval where);
void hfl_marks_clear(hfl_marks *marks, hfl_interval where);

/* Whether all of `where` is marked. */
bool hfl_marks_cover(hfl_marks *marks, hfl_interval where);

/* Takes the first run of marked positions off the front of `*rest`. False if there is none. */
bool hfl_marks_take_run(hfl_marks *marks, hfl_interval *rest, hfl_interval *run);

#endif
