#include "model/matches/cover.h"

static bool last_offset_was_recent(const hfl_group_writer *groups) {
    const uint32_t last = hfl_groups_recent_offset(groups, 1);
    return last == hfl_groups_recent_offset(groups, 2) || last == hfl_groups_recent_offset(groups, 3);
}

size_t hfl_cover_sequences(hfl_cover *cover, size_t found, size_t offset) {
    const hfl_sequence_batch *batch = &cover->groups->batch;
    size_t start = found;
    while (batch->count > 0) {
        const size_t last_start = cover->anchor - batch->match_lengths[batch->count - 1];
        const size_t anchor_before = last_start - batch->literal_lengths[batch->count - 1];
        const size_t uncovered_max =
            last_offset_was_recent(cover->groups) ? HFL_UNCOVERED_OF_REPEAT_MAX : HFL_UNCOVERED_MAX;
        start = hfl_match_start(cover->content, start, offset, anchor_before);
        if (start >= cover->anchor || start > last_start + uncovered_max) {
            return hfl_max(start, cover->anchor);
        }
        hfl_groups_drop_last(cover->groups);
        cover->anchor = anchor_before;
    }
    return hfl_match_start(cover->content, start, offset, cover->anchor);
}
