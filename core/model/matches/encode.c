#include "model/matches/parsers.h"

struct hfl_matches_encoder {
    hfl_group_writer *groups;
    uint32_t *table_entries;
    hfl_priced_parser *priced; /* only at the levels that use it */
};

size_t hfl_matches_chunk_size(int level) {
    return (size_t)1 << hfl_level_parameters(level)->chunk_bits;
}

hfl_matches_encoder *hfl_matches_encoder_in(hfl_arena *arena, const hfl_block_encoder *blocks, int level) {
    const size_t content_max = hfl_arena_fit(arena, HFL_MATCHES_SIZE_MAX);
    size_t table_count = 0;
    size_t entries = 0;
    for (int lower = HFL_MATCH_LEVEL_MIN; lower <= level; lower++) {
        table_count = hfl_max(table_count, hfl_finder_table_count(hfl_level_parameters(lower), content_max));
        entries = hfl_max(entries, hfl_finder_entries(hfl_level_parameters(lower), content_max));
    }
    hfl_matches_encoder *encoder = hfl_arena_take(arena, sizeof *encoder);
    hfl_matches_encoder parts = {.groups = hfl_group_writer_in(arena, blocks)};
    parts.table_entries = hfl_arena_take(arena, entries * sizeof *parts.table_entries);
    if (hfl_level_parameters(level)->parser == HFL_PARSER_PRICED) {
        parts.priced = hfl_priced_parser_in(arena, table_count);
    }
    if (encoder != NULL) {
        *encoder = parts;
    }
    return encoder;
}

void hfl_matches_encode(hfl_matches_encoder *encoder, hfl_sections_writer *out, const uint8_t *content,
                        size_t size, int level) {
    const hfl_kernels *kernels = encoder->groups->blocks->kernels;
    hfl_finder finder;
    hfl_finder_start(&finder, &kernels->match, encoder->table_entries, hfl_level_parameters(level), content,
                     size);
    /* Looking for changes, between passages or between blocks of literals, costs the lowest level too much
     * time. */
    const bool follows_changes = level > HFL_MATCH_LEVEL_MIN;
    hfl_groups_start(encoder->groups, out, content, follows_changes ? HFL_FAVOUR_SIZE : HFL_FAVOUR_SPEED);
    for (size_t done = 0; done < size;) {
        const size_t length =
            follows_changes ? hfl_passage_length(kernels, content + done, size - done) : size - done;
        const hfl_passage passage = hfl_passage_over(kernels, content, done, length);
        hfl_finder_enter(&finder, &passage);
        const size_t parsed = finder.level->parser == HFL_PARSER_PRICED
                                  ? hfl_parse_priced(encoder->priced, encoder->groups, &finder)
                                  : hfl_parse_lazy(encoder->groups, &finder);
        done = hfl_max(parsed, passage.end);
        hfl_groups_finish(encoder->groups, content + done);
    }
}
