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
    size_t entries = 0;
    for (int lower = HFL_MATCH_LEVEL_MIN; lower <= level; lower++) {
        entries = hfl_max(entries, hfl_finder_entries(hfl_level_parameters(lower),
                                                      hfl_arena_fit(arena, HFL_MATCHES_SIZE_MAX)));
    }
    hfl_matches_encoder *encoder = hfl_arena_take(arena, sizeof *encoder);
    hfl_matches_encoder parts = {.groups = hfl_group_writer_in(arena, blocks)};
    parts.table_entries = hfl_arena_take(arena, entries * sizeof *parts.table_entries);
    if (hfl_level_parameters(level)->parser == HFL_PARSER_PRICED) {
        parts.priced = hfl_priced_parser_in(arena);
    }
    if (encoder != NULL) {
        *encoder = parts;
    }
    return encoder;
}

static size_t parse(hfl_matches_encoder *encoder, hfl_finder *finder, const hfl_level *level) {
    switch (level->parser) {
    case HFL_PARSER_GREEDY:
        return hfl_parse_greedy(encoder->groups, finder);
    case HFL_PARSER_LAZY:
        return hfl_parse_lazy(encoder->groups, finder, level);
    default:
        return hfl_parse_priced(encoder->priced, encoder->groups, finder, level);
    }
}

void hfl_matches_encode(hfl_matches_encoder *encoder, hfl_sections_writer *out, const uint8_t *content,
                        size_t size, int level) {
    const hfl_level *parameters = hfl_level_parameters(level);
    hfl_finder finder;
    hfl_finder_start(&finder, encoder->table_entries, parameters, content, size);
    hfl_groups_start(encoder->groups, out);
    const size_t parsed = parse(encoder, &finder, parameters);
    hfl_groups_finish(encoder->groups, content + parsed, size - parsed);
}
