/* The planner's memory. */
#include "model/plan/choose.h"

enum {
    SEGMENT_ROOM = 5,      /* in sizes of a segment: its streams at every depth, and two trials of it */
    LISTS_ROOM = 80 * 1024 /* for the lists of regions, streams and plans */
};

/* Wide coders add two trials of a whole chunk, and a wide transform its streams. */
static size_t room_size(int level, const hfl_method *forced, size_t size) {
    size_t wide = 0;
    const hfl_method *method;
    for (size_t i = 0; (method = hfl_method_at(i)) != NULL; i++) {
        if (method->wide && (method->level <= level || method == forced)) {
            wide = hfl_max(wide, method->split != NULL ? size + method->split_memory(size) : 2 * size);
        }
    }
    return hfl_round_up(wide + SEGMENT_ROOM * hfl_min(size, HFL_CAPPED_SIZE_MAX) + LISTS_ROOM, HFL_ALIGNMENT);
}

hfl_planner *hfl_planner_in(hfl_arena *arena, const hfl_block_encoder *blocks, int level,
                            const hfl_filter_choice *filter) {
    const size_t size = hfl_arena_fit(arena, hfl_chunk_size_of_level(level));
    hfl_coding coding = {blocks, hfl_effort_of(level)->favour, level, {0}};
    size_t shared = 0;
    const hfl_method *method;
    for (size_t i = 0; (method = hfl_method_at(i)) != NULL; i++) {
        hfl_arena own = {.content_max = arena->content_max};
        if (method->lay_out != NULL && method->level <= level) {
            method->lay_out(&own, &coding);
        }
        shared = hfl_max(shared, own.used);
    }
    hfl_planner *planner = hfl_arena_take(arena, sizeof *planner);
    coding.shared = hfl_arena_share(arena, shared);
    const hfl_tiles tiles = hfl_tiles_in(arena, &blocks->kernels->filter);
    uint8_t *first = hfl_arena_take(arena, hfl_min(2 * size, HFL_BUFFER_SIZE));
    uint8_t *second = hfl_arena_take(arena, hfl_min(2 * size, HFL_BUFFER_SIZE));
    uint8_t *fields = hfl_arena_take(arena, hfl_fields_capacity(size));
    uint8_t *bulk = hfl_arena_take(arena, room_size(level, filter->forced.method, size));
    if (planner != NULL) {
        planner->effort = hfl_effort_of(level);
        planner->forced = filter->forced;
        planner->coding = coding;
        planner->tiles = tiles;
        planner->room = (hfl_sections_writer){{.at = bulk}, {.at = fields}};
        planner->buffers[0] = first;
        planner->buffers[1] = second;
    }
    return planner;
}

void hfl_planner_start(hfl_planner *planner, size_t size) {
    planner->room.bulk = hfl_writer_over(planner->room.bulk.at,
                                         room_size(planner->effort->level, planner->forced.method, size));
    planner->room.fields = hfl_writer_over(planner->room.fields.at, hfl_fields_capacity(size));
}
