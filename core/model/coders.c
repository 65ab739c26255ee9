#include "model/coders.h"

hfl_coders hfl_coders_in(hfl_arena *arena, const hfl_block_encoder *blocks, hfl_kinds kinds, int level,
                         size_t size) {
    hfl_coders coders = {.blocks = blocks, .favour = HFL_FAVOUR_SPEED};
    if ((kinds & HFL_KINDS_MATCHES) != 0) {
        coders.matches = hfl_matches_encoder_in(arena, blocks, level);
    }
    if ((kinds & HFL_KINDS_SORTED) != 0) {
        coders.sorting = hfl_sorting_encoder_in(arena, blocks);
    }
    coders.trial_bulk = hfl_arena_take(arena, size);
    coders.trial_fields = hfl_arena_take(arena, hfl_fields_capacity(size));
    return coders;
}

void hfl_code_stream(const hfl_coders *coders, hfl_sections_writer *out, hfl_filter_kind kind, int level,
                     const uint8_t *bytes, size_t size) {
    if (kind == HFL_FILTER_MATCHES) {
        hfl_matches_encode(coders->matches, out, bytes, size, level);
    } else if (kind == HFL_FILTER_SORTED) {
        hfl_sorting_encode(coders->sorting, out, bytes, size);
    } else {
        hfl_stream_encode(coders->blocks, out, bytes, size, coders->favour);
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
