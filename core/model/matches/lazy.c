/* The parser of the levels that favour speed. Kernels do its work, a tile at a time or by skimming. */
#include "model/matches/parsers.h"

enum {
    /* A literal costs more than the content's entropy, since the matches take the commonest bytes. */
    LITERAL_SURCHARGE = HFL_ROUGH_BIT / 2,
    LITERAL_COST_MIN = 7 * HFL_ROUGH_BIT / 2,
    /* Skimming starts after a tile whose matches are this much longer in all than the level's skim length. */
    SKIM_SURPLUS = 128
};

/* Judges by the batch's sequences from number `first` on, which span `spanned` bytes. */
static bool matches_are_long(const hfl_sequence_batch *batch, size_t first, size_t spanned,
                             size_t skim_length) {
    const size_t bar = (batch->count - first) * skim_length + SKIM_SURPLUS;
    size_t matched = 0;
    for (size_t i = first; spanned >= bar && i < batch->count; i++) {
        matched += batch->match_lengths[i];
    }
    return matched >= bar;
}

static void skim(hfl_parse *parse, hfl_group_writer *groups, hfl_finder *finder) {
    size_t position = hfl_max(finder->end, parse->anchor);
    do {
        hfl_groups_make_room(groups, HFL_TILE_SEQUENCES);
        position =
            finder->kernels->skim(parse, finder->tables, position, finder->limit, finder->level->skim_length);
    } while (groups->batch.count == HFL_BATCH_SEQUENCES);
    hfl_finder_skip_to(finder, position);
}

size_t hfl_parse_lazy(hfl_group_writer *groups, hfl_finder *finder) {
    const hfl_level *level = finder->level;
    hfl_parse parse = {.batch = &groups->batch,
                       .content = finder->content,
                       .size = finder->size,
                       .anchor = finder->passage.start,
                       .last_start = finder->passage.start,
                       .recent = {{1, 1, 1}},
                       .literal_cost =
                           hfl_max(finder->passage.entropy + LITERAL_SURCHARGE, LITERAL_COST_MIN)};
    hfl_tile tile;
    while (hfl_finder_advance(finder, hfl_max(finder->end, parse.anchor), parse.anchor)) {
        hfl_groups_make_room(groups, HFL_TILE_SEQUENCES);
        const size_t held = groups->batch.count;
        const size_t anchor = parse.anchor;
        hfl_finder_look_up(finder, &tile, 0, finder->table_count);
        finder->kernels->parse(&parse, &tile, finder->first, finder->end - finder->first, level->parser);
        if (level->skim_length != 0 && parse.anchor > anchor &&
            matches_are_long(&groups->batch, hfl_min(held, groups->batch.count - 1), parse.anchor - anchor,
                             level->skim_length)) {
            skim(&parse, groups, finder);
        }
    }
    return parse.anchor;
}
