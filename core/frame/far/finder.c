/* A chunk is searched twice. Few anchors, from all of it, find the long repeats. Then many anchors, from what
 * those leave, find the short ones. So a new version of old content costs little more than reading it.
 *
 * In each pass only entering the anchors in its table goes in turn, which makes the copies the same at any
 * number of threads. Ranking the content and comparing bytes take far longer, and go at once. */
#include "frame/far/finder.h"

#include "frame/far/search.h"
#include "frame/pipeline.h"
#include "frame/turns.h"

enum {
    REFERENCE_PIECE = 256 * 1024,
    PASSES = 2
};

static const hfl_anchor_spacing spacings[PASSES] = {HFL_ANCHORS_SPARSE, HFL_ANCHORS_DENSE};

typedef struct {
    int16_t *ranks;
    hfl_anchors anchors;
    hfl_copy *copies[PASSES];
    size_t piece_start; /* of the reference, while that is read */
} finder_worker;

struct hfl_copy_finder {
    const hfl_settings *settings;
    finder_worker *workers;
    hfl_heap heap;
    hfl_pages window;
    hfl_turns turns[PASSES];
    hfl_anchor_table tables[PASSES];
    hfl_anchor_table reference_table;
    size_t reference_taken;
    uint32_t reference_id;
};

hfl_copy_finder *hfl_copy_finder_in(hfl_arena *arena, const hfl_settings *settings, unsigned threads) {
    const size_t chunk_size = hfl_arena_fit(arena, settings->chunk_size);
    const size_t cells =
        hfl_max(chunk_size, hfl_min(settings->reference.size, REFERENCE_PIECE)) / HFL_ANCHOR_CELL;
    hfl_copy_finder *finder = hfl_arena_take(arena, sizeof *finder);
    finder_worker *workers = hfl_arena_take(arena, threads * sizeof *workers);
    for (unsigned i = 0; i < threads; i++) {
        finder_worker measured;
        finder_worker *worker = finder != NULL ? &workers[i] : &measured;
        worker->ranks = hfl_arena_take(arena, cells * sizeof *worker->ranks);
        worker->anchors.all = hfl_arena_take(arena, cells * sizeof(hfl_anchor));
        for (size_t pass = 0; pass < PASSES; pass++) {
            worker->copies[pass] = hfl_arena_take(arena, chunk_size / HFL_COPY_LENGTH_MIN * sizeof(hfl_copy));
        }
    }
    if (finder != NULL) {
        *finder = (hfl_copy_finder){.settings = settings, .workers = workers};
        hfl_heap_start(&finder->heap, &settings->allocator);
        hfl_window_start(&finder->window, &finder->heap);
        for (size_t pass = 0; pass < PASSES; pass++) {
            hfl_turns_start(&finder->turns[pass]);
        }
    }
    return finder;
}

void hfl_copy_finder_end(hfl_copy_finder *finder) {
    if (finder == NULL) {
        return;
    }
    for (size_t pass = 0; pass < PASSES; pass++) {
        hfl_turns_end(&finder->turns[pass]);
        hfl_scratch_release(&finder->tables[pass].slots, &finder->heap);
    }
    hfl_scratch_release(&finder->reference_table.slots, &finder->heap);
    hfl_pages_end(&finder->window);
    hfl_heap_end(&finder->heap);
}

void hfl_copy_finder_reset(hfl_copy_finder *finder) {
    if (finder == NULL) {
        return;
    }
    hfl_window_keep(&finder->window, 0, 0);
    for (size_t pass = 0; pass < PASSES; pass++) {
        hfl_anchor_table_empty(&finder->tables[pass]);
        finder->turns[pass].passed = 0;
    }
}

/* ---- The reference, as the stages of a pipeline ---- */

static hfl_taking take_piece(void *opaque, unsigned worker, bool alone) {
    (void)alone;
    hfl_copy_finder *finder = opaque;
    finder->workers[worker].piece_start = finder->reference_taken;
    finder->reference_taken += REFERENCE_PIECE;
    return finder->reference_taken < finder->settings->reference.size ? HFL_TOOK_LARGE : HFL_TOOK_LAST;
}

static void anchor_piece(void *opaque, unsigned worker) {
    const hfl_copy_finder *finder = opaque;
    finder_worker *own = &finder->workers[worker];
    const hfl_input reference = {.memory = finder->settings->reference};
    const hfl_span piece = hfl_input_view(&reference, own->piece_start, REFERENCE_PIECE);
    const hfl_ranking ranking = hfl_rank_cells(own->ranks, piece);
    own->anchors.count = 0;
    hfl_anchors_add(&own->anchors, &ranking, 0, piece.size, HFL_ANCHORS_DENSE);
}

static bool enter_piece(void *opaque, unsigned worker) {
    hfl_copy_finder *finder = opaque;
    const finder_worker *own = &finder->workers[worker];
    hfl_anchor_table_enter(&finder->reference_table, own->anchors, own->piece_start);
    return true;
}

hfl_status hfl_copy_finder_learn_reference(hfl_copy_finder *finder) {
    static const hfl_stages stages = {HFL_COMMIT_IN_TURN, take_piece, anchor_piece, enter_piece, NULL};
    const hfl_settings *settings = finder->settings;
    if (settings->reference.size == 0) {
        return HFL_OK;
    }
    const hfl_status status = hfl_anchor_table_fit(&finder->reference_table, &finder->heap,
                                                   settings->reference.size / HFL_ANCHORS_DENSE);
    if (status == HFL_OK) {
        hfl_pipeline_run(&stages, finder, settings->threads);
        finder->reference_id = hfl_reference_id(settings);
    }
    return status;
}

uint32_t hfl_copy_finder_reference_id(const hfl_copy_finder *finder) {
    return finder->reference_id;
}

/* ---- Chunks ---- */

/* A table stays half empty until it suits the whole window, so a small frame pays for no large one. */
static hfl_status enter_in_turn(hfl_copy_finder *finder, size_t pass, hfl_anchors anchors,
                                const hfl_copy_finder_chunk *chunk) {
    hfl_anchor_table *table = &finder->tables[pass];
    const uint64_t in_window = (UINT64_C(1) << finder->settings->window_bits) / spacings[pass];
    hfl_turn_await(&finder->turns[pass], chunk->number);
    const hfl_status status = hfl_anchor_table_fit(
        table, &finder->heap, hfl_min64(2 * (table->entered + anchors.count), in_window));
    if (status == HFL_OK) {
        hfl_anchor_table_enter(table, anchors, chunk->position);
    }
    hfl_turn_pass(&finder->turns[pass]);
    return status;
}

hfl_status hfl_find_copies(hfl_copy_finder *finder, unsigned worker, const hfl_copy_finder_chunk *chunk,
                           hfl_copies *copies) {
    const hfl_settings *settings = finder->settings;
    finder_worker *own = &finder->workers[worker];
    hfl_search search = {.content = chunk->content,
                         .position = chunk->position,
                         .history = hfl_history_in(chunk->frame, &finder->window),
                         .window = UINT64_C(1) << settings->window_bits,
                         .reference = settings->reference,
                         .reference_anchors = &finder->reference_table};
    const hfl_ranking ranking = hfl_rank_cells(own->ranks, chunk->content);
    hfl_status status = hfl_history_add(&search.history, chunk->position, chunk->content);
    *copies = (hfl_copies){NULL, 0};
    for (size_t pass = 0; pass < PASSES; pass++) {
        const hfl_copies known = *copies;
        own->anchors.count = 0;
        for (size_t i = 0; i <= known.count; i++) {
            const hfl_gap gap = hfl_gap_before(known, i, chunk->content.size);
            hfl_anchors_add(&own->anchors, &ranking, gap.start, gap.end, spacings[pass]);
        }
        const hfl_status entered = enter_in_turn(finder, pass, own->anchors, chunk);
        status = status != HFL_OK ? status : entered;
        *copies = (hfl_copies){own->copies[pass], 0};
        if (status == HFL_OK) {
            hfl_search_copies(&search, own->anchors, spacings[pass], known, copies);
        }
    }
    return status;
}

void hfl_copy_finder_advance(hfl_copy_finder *finder, uint64_t position) {
    hfl_window_keep(&finder->window, hfl_window_reach(finder->settings->window_bits, position), UINT64_MAX);
}
