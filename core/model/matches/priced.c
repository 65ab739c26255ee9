/* A shortest-path parser. Within a stretch of overlapping matches, node i holds the cheapest way found to
 * reach the stretch's i-th byte. The stretch ends where no match crosses, so every path passes there.
 *
 * The work at each byte is bounded: a long match is offered at its last few lengths only, the tables are
 * not searched deep inside one, and a match of the level's good length ends the stretch at once. */
#include "kernels/common/match_compare.h"
#include "model/matches/parsers.h"
#include "model/matches/prices.h"

enum {
    STRETCH_MAX = 4096,
    STRETCH_MIN = 256,
    REPEATS = 3,
    /* A shorter match does not pay for an offset of its own. */
    FOUND_LENGTH_MIN = 4,
    /* The tables are searched up to this many bytes after the end of any match. */
    SEARCH_AFTER_END = 2,
    /* Room for prices that fall, as that of a literal length can when it grows. */
    START_COST = 64 * HFL_PRICE_BIT
};

/* A way into a node: the cost in the top 24 bits, so that the least is the cheapest, then the length of the
 * last match in 16 bits (0 after a literal) and its offset in 24. All ones for a node not yet reached. */
typedef uint64_t arrival;

static arrival arrival_by(uint32_t cost, size_t length, uint32_t offset) {
    return (uint64_t)cost << 40 | (uint64_t)length << 24 | offset;
}

static uint32_t cost_of(arrival way) {
    return (uint32_t)(way >> 40);
}

static hfl_match match_of(arrival way) {
    return (hfl_match){(uint32_t)(way >> 24) & 0xFFFF, (uint32_t)way & 0xFFFFFF};
}

/* The latest distinct offsets on a path, and how many sequences back each was last used. */
typedef struct {
    uint32_t offsets[REPEATS];
    uint32_t backs[REPEATS];
} repeats;

typedef struct {
    uint32_t literal_length; /* since the last match */
    repeats recent;
} path_state;

struct hfl_priced_parser {
    hfl_prices prices;
    hfl_group_writer *groups;
    hfl_finder *finder;
    const hfl_level *level;
    size_t anchor; /* the end of the last match that was added */
    size_t start;  /* the position of node 0 */
    size_t reach;  /* the last node that has been reached */
    size_t stretch_max;
    size_t good_length;
    hfl_tile *tiles; /* one for each table */
    arrival *arrivals;
    bool *match_ends;
    path_state *states;
    uint16_t *path;
};

/* Small content gets short stretches, so that the nodes take memory in proportion to it. */
static size_t stretch_max_for(size_t size) {
    return hfl_min(hfl_max(size / 16, STRETCH_MIN), STRETCH_MAX);
}

hfl_priced_parser *hfl_priced_parser_in(hfl_arena *arena, size_t table_count) {
    const size_t stretch_max = stretch_max_for(hfl_arena_fit(arena, HFL_MATCHES_SIZE_MAX));
    const size_t nodes = stretch_max + hfl_min(HFL_GOOD_LENGTH_MAX, stretch_max);
    hfl_priced_parser *parser = hfl_arena_take(arena, sizeof *parser);
    hfl_tile *tiles = hfl_arena_take(arena, table_count * sizeof *tiles);
    arrival *arrivals = hfl_arena_take(arena, nodes * sizeof *arrivals);
    bool *match_ends = hfl_arena_take(arena, nodes * sizeof *match_ends);
    path_state *states = hfl_arena_take(arena, nodes * sizeof *states);
    uint16_t *path = hfl_arena_take(arena, nodes * sizeof *path);
    if (parser != NULL) {
        parser->tiles = tiles;
        parser->arrivals = arrivals;
        parser->match_ends = match_ends;
        parser->states = states;
        parser->path = path;
    }
    return parser;
}

HFL_INLINE void follow_match(path_state *after, const repeats *before, uint32_t offset) {
    const size_t second = before->offsets[0] == offset;
    const size_t third = second || before->offsets[1] == offset ? 2 : 1;
    *after = (path_state){0,
                          {{offset, before->offsets[second], before->offsets[third]},
                           {1, before->backs[second] + 1, before->backs[third] + 1}}};
}

/* Offers the match from `node` at each length above `covered`, which a cheaper offset has. */
HFL_INLINE void offer(hfl_priced_parser *parser, size_t node, hfl_match match, size_t covered,
                      uint32_t offset_price, unsigned same_offset) {
    const size_t field = hfl_min(parser->states[node].literal_length, HFL_TOKEN_LITERALS_FULL);
    const uint16_t *length_prices = parser->prices.match_lengths[field | same_offset];
    const arrival base = arrival_by(
        cost_of(parser->arrivals[node]) + offset_price + hfl_price_of_waiting(match.offset), 0, match.offset);
    const size_t span = hfl_min(match.length - covered, parser->level->overlap);
    arrival *ahead = parser->arrivals + node;
    for (size_t length = match.length; length > match.length - span; length--) {
        const arrival way =
            base + arrival_by(length_prices[hfl_min(length, HFL_PRICED_LENGTHS - 1)], length, 0);
        ahead[length] = way < ahead[length] ? way : ahead[length];
    }
    parser->match_ends[node + match.length] = true;
    parser->reach = hfl_max(parser->reach, node + match.length);
}

/* This and offer_found return the longest match so far. One of good length is not offered. */
HFL_INLINE hfl_match offer_repeats(hfl_priced_parser *parser, size_t node) {
    const uint8_t *at = parser->finder->content + parser->start + node;
    const uint8_t *end = parser->finder->content + parser->finder->size;
    const repeats *recent = &parser->states[node].recent;
    hfl_match longest = {HFL_MATCH_LENGTH_MIN - 1, 0};
    for (size_t i = 0; i < REPEATS; i++) {
        const uint32_t offset = recent->offsets[i];
        if (hfl_load_le16(at) != hfl_load_le16(at - offset) || recent->backs[i] > HFL_OFFSET_HISTORY) {
            continue;
        }
        const hfl_match match = {(uint32_t)hfl_match_length(at, offset, end, SIZE_MAX), offset};
        if (match.length >= parser->good_length) {
            return match;
        }
        if (match.length > longest.length) {
            offer(parser, node, match, longest.length, hfl_price_of_repeat(&parser->prices, recent->backs[i]),
                  i == 0 ? HFL_TOKEN_SAME_OFFSET : 0);
            longest = match;
        }
    }
    return longest;
}

/* Lists the tables' matches that are longer than `best`, each longer than the one before it. */
HFL_INLINE size_t find_matches(const hfl_priced_parser *parser, size_t position, size_t best,
                               hfl_match found[HFL_TABLES_MAX]) {
    const hfl_finder *finder = parser->finder;
    uint32_t offsets[HFL_TABLES_MAX];
    size_t candidates = 0;
    for (size_t table = 0, last = 0; table < finder->table_count; table++) {
        const uint32_t offset = offsets[candidates] = parser->tiles[table].offsets[position - finder->first];
        candidates += (size_t)(offset != position) & (size_t)(offset != last);
        last = offset;
    }
    size_t count = 0;
    for (size_t i = 0; i < candidates; i++) {
        const size_t length = hfl_match_length(finder->content + position, offsets[i],
                                               finder->content + finder->size, SIZE_MAX);
        found[count] = (hfl_match){(uint32_t)length, offsets[i]};
        count += length > best;
        best = hfl_max(best, length);
    }
    return count;
}

HFL_INLINE hfl_match offer_found(hfl_priced_parser *parser, size_t node, hfl_match longest) {
    const uint8_t *content = parser->finder->content;
    const size_t position = parser->start + node;
    const size_t floor = position - hfl_min(node, parser->good_length);
    size_t covered = hfl_max(longest.length, FOUND_LENGTH_MIN - 1);
    hfl_match found[HFL_TABLES_MAX];
    const size_t count = find_matches(parser, position, covered, found);
    for (size_t i = 0; i < count; i++) {
        longest = found[i];
        if (longest.length >= parser->good_length) {
            break;
        }
        const uint32_t price = hfl_price_of_offset(&parser->prices, longest.offset);
        offer(parser, node, longest, covered, price, 0);
        /* The tables hold the latest occurrence of a key and not the longest, so a match is often found late.
         */
        const size_t before = position - hfl_match_start(content, position, longest.offset, floor);
        if (before > 0) {
            offer(parser, node - before, (hfl_match){longest.length + (uint32_t)before, longest.offset},
                  before + covered, price, 0);
        }
        covered = longest.length;
    }
    return longest;
}

/* Makes the tiles hold `position`, unless the finder passes over it. */
HFL_INLINE bool reach_tile(hfl_priced_parser *parser, size_t position, size_t anchor) {
    hfl_finder *finder = parser->finder;
    if (position >= finder->end && hfl_finder_advance(finder, position, anchor)) {
        for (size_t table = 0; table < finder->table_count; table++) {
            hfl_finder_look_up(finder, &parser->tiles[table], table, 1);
        }
    }
    return position >= finder->first;
}

/* Weighs a literal against the best match into `node`, which makes the node final. */
HFL_INLINE void settle(hfl_priced_parser *parser, size_t node) {
    const hfl_prices *prices = &parser->prices;
    const path_state *before = &parser->states[node - 1];
    const uint32_t cost = cost_of(parser->arrivals[node - 1]) +
                          prices->literals.prices[parser->finder->content[parser->start + node - 1]] +
                          hfl_price_of_literal_length(prices, before->literal_length + 1) -
                          hfl_price_of_literal_length(prices, before->literal_length);
    if (cost <= cost_of(parser->arrivals[node])) {
        parser->arrivals[node] = arrival_by(cost, 0, 0);
        parser->states[node] = (path_state){before->literal_length + 1, before->recent};
    } else {
        const hfl_match match = match_of(parser->arrivals[node]);
        follow_match(&parser->states[node], &parser->states[node - match.length].recent, match.offset);
    }
}

static void add_match(hfl_priced_parser *parser, size_t position, hfl_match match) {
    /* Inside a stretch the path has weighed where the match starts. Before it may lie what the finder passed
     * over. */
    if (position == parser->start) {
        position = hfl_match_start(parser->finder->content, position, match.offset, parser->anchor);
        match.length += (uint32_t)(parser->start - position);
    }
    const uint8_t *literals = parser->finder->content + parser->anchor;
    hfl_groups_make_room(parser->groups, 1);
    hfl_batch_append(&parser->groups->batch, position - parser->anchor, match.length, match.offset);
    hfl_prices_learn(&parser->prices, literals, position - parser->anchor, match);
    parser->anchor = position + match.length;
}

static void clear_nodes(hfl_priced_parser *parser, size_t count) {
    memset(parser->arrivals, 0xFF, count * sizeof parser->arrivals[0]);
    memset(parser->match_ends, 0, count * sizeof parser->match_ends[0]);
    parser->reach = 0;
}

/* Adds the cheapest path to `last`, and starts the next stretch there. */
static void add_path(hfl_priced_parser *parser, size_t last) {
    size_t count = 0;
    for (size_t node = last; node > 0;) {
        const size_t length = match_of(parser->arrivals[node]).length;
        parser->path[count] = (uint16_t)node;
        count += length != 0;
        node -= hfl_max(length, 1);
    }
    while (count > 0) {
        const size_t node = parser->path[--count];
        const hfl_match match = match_of(parser->arrivals[node]);
        add_match(parser, parser->start + node - match.length, match);
    }
    parser->start += last;
    parser->states[0] = parser->states[last];
    clear_nodes(parser, parser->reach + 1);
}

static void add_good_match(hfl_priced_parser *parser, hfl_match match) {
    add_match(parser, parser->start, match);
    parser->start = parser->anchor;
    follow_match(&parser->states[0], &parser->states[0].recent, match.offset);
}

/* Offers the matches from `node` that might pay, and returns the longest. */
HFL_INLINE hfl_match offer_matches(hfl_priced_parser *parser, size_t node, size_t since_match_end) {
    const hfl_level *level = parser->level;
    /* A match that leads further is also there at the reach, so it must be cheaper to take it from here. */
    const uint32_t cost = cost_of(parser->arrivals[node]);
    const uint32_t cost_of_reach = node > 0 ? cost_of(parser->arrivals[parser->reach]) : UINT32_MAX;
    if (cost >= cost_of_reach) {
        return (hfl_match){0, 0};
    }
    const hfl_match repeat = offer_repeats(parser, node);
    const bool deep_inside = since_match_end > SEARCH_AFTER_END && parser->reach > node + level->overlap;
    const bool gains_little = cost + level->least_gain * HFL_PRICE_BIT >= cost_of_reach;
    if (deep_inside || gains_little || repeat.length >= parser->good_length) {
        return repeat;
    }
    reach_tile(parser, parser->start + node, parser->start + node);
    return offer_found(parser, node, repeat);
}

static void parse_stretch(hfl_priced_parser *parser) {
    const size_t searchable = hfl_min(parser->stretch_max, parser->finder->limit - parser->start);
    parser->states[0].literal_length = (uint32_t)(parser->start - parser->anchor);
    parser->arrivals[0] = arrival_by(START_COST, 0, 0);
    size_t since_match_end = 0;
    size_t node = 0;
    do {
        const hfl_match longest =
            node < searchable ? offer_matches(parser, node, since_match_end) : (hfl_match){0, 0};
        if (longest.length >= parser->good_length) {
            add_path(parser, node);
            add_good_match(parser, longest);
            return;
        }
        if (parser->reach == 0) {
            parser->start++;
            return;
        }
        settle(parser, ++node);
        since_match_end = parser->match_ends[node] ? 0 : since_match_end + 1;
    } while (node < parser->reach);
    add_path(parser, node);
}

size_t hfl_parse_priced(hfl_priced_parser *parser, hfl_group_writer *groups, hfl_finder *finder) {
    const hfl_level *level = finder->level;
    parser->groups = groups;
    parser->finder = finder;
    parser->level = level;
    parser->anchor = finder->passage.start;
    parser->start = finder->first;
    parser->states[0].recent = (repeats){{1, 1, 1}, {1, 2, 3}};
    parser->stretch_max = stretch_max_for(finder->size);
    parser->good_length = hfl_min(level->good_length, parser->stretch_max);
    clear_nodes(parser, parser->stretch_max + parser->good_length);
    hfl_prices_start(&parser->prices, groups, finder->content + parser->anchor,
                     finder->passage.end - parser->anchor);
    while (parser->start < finder->limit) {
        if (reach_tile(parser, parser->start, parser->anchor)) {
            parse_stretch(parser);
        } else {
            parser->start = finder->first;
        }
    }
    return parser->anchor;
}
