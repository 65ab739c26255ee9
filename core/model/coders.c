#include "model/coders.h"

hfl_coders hfl_coders_in(hfl_arena *arena, const hfl_block_encoder *blocks, hfl_kinds kinds, int level,
                         size_t size) {
    hfl_arena matches = {.content_max = arena->content_max};
    hfl_arena sorting = matches;
    if ((kinds & HFL_KINDS_MATCHES) != 0) {
        hfl_matches_encoder_in(&matches, blocks, level);
    }
    if ((kinds & HFL_KINDS_SORTED) != 0) {
        hfl_sorting_encoder_in(&sorting, blocks);
    }
    hfl_coders coders = {.blocks = blocks, .level = level};
    coders.shared = hfl_arena_share(arena, hfl_max(matches.used, sorting.used));
    coders.trial_bulk = hfl_arena_take(arena, size);
    coders.trial_fields = hfl_arena_take(arena, hfl_fields_capacity(size));
    return coders;
}

void hfl_code_stream(const hfl_coders *coders, hfl_sections_writer *out, hfl_filter_kind kind, int level,
                     const uint8_t *bytes, size_t size) {
    if (kind == HFL_FILTER_NONE) {
        hfl_stream_encode(coders->blocks, out, bytes, size, coders->favour);
        return;
    }
    hfl_arena arena = hfl_arena_afresh(&coders->shared);
    if (kind == HFL_FILTER_MATCHES) {
        hfl_matches_encode(hfl_matches_encoder_in(&arena, coders->blocks, coders->level), out, bytes, size,
                           level);
    } else {
        hfl_sorting_encode(hfl_sorting_encoder_in(&arena, coders->blocks), out, bytes, size);
    }
}

hfl_sections_writer hfl_trial_sections(const hfl_coders *coders, size_t size, size_t limit) {
    return (hfl_sections_writer){hfl_writer_over(coders->trial_bulk, hfl_min(size, limit)),
                                 hfl_writer_over(coders->trial_fields, hfl_fields_capacity(size))};
}

size_t hfl_trial_size(const hfl_coders *coders, hfl_filter_kind kind, int level, const uint8_t *bytes,
                      size_t size) {
    const hfl_sections_writer start = hfl_trial_sections(coders, size, size);
    hfl_sections_writer trial = start;
    hfl_code_stream(coders, &trial, kind, level, bytes, size);
    return hfl_sections_overflowed(&trial) ? size : hfl_min(hfl_sections_growth(&trial, &start), size);
}
