#include "model/matches/parsers.h"

struct hfl_matches_encoder {
    hfl_group_writer groups;
    const hfl_block_encoder *blocks;
    const hfl_level *level;
    uint32_t *table_entries;
    hfl_priced_parser *priced; /* only at the levels that use it */
};

size_t hfl_matches_chunk_size(int level) {
    return (size_t)1 << hfl_level_parameters(level)->chunk_bits;
}

hfl_matches_encoder *hfl_matches_encoder_in(hfl_arena *arena, const hfl_block_encoder *blocks, int level) {
    const hfl_level *parameters = hfl_level_parameters(level);
    hfl_matches_encoder *encoder = hfl_arena_take(arena, sizeof *encoder);
    uint32_t *table_entries = hfl_arena_take(arena, hfl_finder_entries(parameters) * sizeof *table_entries);
    hfl_priced_parser *priced = parameters->parser == HFL_PARSER_PRICED ? hfl_priced_parser_in(arena) : NULL;
    if (encoder != NULL) {
        encoder->blocks = blocks;
        encoder->level = parameters;
        encoder->table_entries = table_entries;
        encoder->priced = priced;
    }
    return encoder;
}

static size_t parse(hfl_matches_encoder *encoder, hfl_finder *finder) {
    switch (encoder->level->parser) {
    case HFL_PARSER_GREEDY:
        return hfl_parse_greedy(&encoder->groups, finder);
    case HFL_PARSER_LAZY:
        return hfl_parse_lazy(&encoder->groups, finder, encoder->level);
    default:
        return hfl_parse_priced(encoder->priced, &encoder->groups, finder, encoder->level);
    }
}

void hfl_matches_encode(hfl_matches_encoder *encoder, hfl_sections_writer *out, const uint8_t *content,
                        size_t size) {
    hfl_finder finder;
    hfl_finder_start(&finder, encoder->table_entries, encoder->level, content, size);
    hfl_groups_start(&encoder->groups, encoder->blocks, out);
    const size_t parsed = parse(encoder, &finder);
    hfl_groups_finish(&encoder->groups, content + parsed, size - parsed);
}
