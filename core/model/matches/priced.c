/* A shortest-path parser. Within a stretch of the content, node i holds the cheapest way found to reach the
 * stretch's i-th byte. A stretch ends where no match crosses, so every path passes there.
 *
 * Few nodes need a visit. A match is offered at its full length, and so reaches one node. The next one may
 * start inside it, and is then shortened at the front. Literals lead on from a node only while they are about
 * as cheap as the way to the furthest node. Where two matches of the path overlap, the boundary between them
 * is chosen last. A match of the level's good length ends the stretch at once. */
#include "kernels/common/match_compare.h"
#include "model/matches/candidates.h"
#include "model/matches/parsers.h"
#include "model/matches/prices.h"

enum {
    STRETCH_MAX = 4096,
    STRETCH_MIN = 256,
    REPEATS = 3,
    /* A shorter match does not pay for an offset of its own. */
    FOUND_LENGTH_MIN = 4,
    /* A match that is found late may start at any node that lies this near to its first byte. */
    LATE_STARTS = 32,
    /* How far the boundary between two matches may move. */
    SHIFT_MAX = 16,
    /* A node that costs this much more than a further one may still have the better recent offsets. */
    SLACK = 5 * HFL_PRICE_BIT,
    /* Room for prices that fall, as that of a literal length can when it grows. */
    START_COST = 64 * HFL_PRICE_BIT
};

/* ---- Nodes ---- */

/* A way into a node, with the cost in the top 24 bits so that the least is the cheapest. After a match, 16
 * bits of length and 24 of offset follow. After literals, a length of 0 and their number. */
typedef uint64_t arrival;

#define UNREACHED UINT64_MAX

static arrival arrival_by(uint32_t cost, size_t length, size_t offset_or_literals) {
    return (uint64_t)cost << 40 | (uint64_t)length << 24 | offset_or_literals;
}

static uint32_t cost_of(arrival way) {
    return (uint32_t)(way >> 40);
}

static hfl_match match_of(arrival way) {
    return (hfl_match){(uint32_t)(way >> 24) & 0xFFFF, (uint32_t)way & 0xFFFFFF};
}

static size_t literals_of(arrival way) {
    return match_of(way).length == 0 ? match_of(way).offset : 0;
}

/* The end of the last match on the way to `node`, or node 0. */
static size_t origin_of(const arrival *arrivals, size_t node) {
    return node - hfl_min(node, literals_of(arrivals[node]));
}

/* The latest distinct offsets on a path, and how many sequences back each was last used. */
typedef struct {
    uint32_t offsets[REPEATS];
    uint32_t backs[REPEATS];
} repeats;

HFL_INLINE void follow_match(repeats *after, const repeats *before, uint32_t offset) {
    const size_t second = before->offsets[0] == offset;
    const size_t third = 1 + (second | (before->offsets[1] == offset));
    *after = (repeats){{offset, before->offsets[second], before->offsets[third]},
                       {1, before->backs[second] + 1, before->backs[third] + 1}};
}

struct hfl_priced_parser {
    hfl_prices prices;
    hfl_candidates candidates;
    hfl_group_writer *groups;
    hfl_finder *finder;
    size_t anchor; /* the end of the last match that was added */
    size_t start;  /* the position of node 0 */
    size_t stretch_max;
    size_t good_length;
    arrival *arrivals;
    repeats *recents; /* only at origins */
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
    repeats *recents = hfl_arena_take(arena, nodes * sizeof *recents);
    uint16_t *path = hfl_arena_take(arena, nodes * sizeof *path);
    if (parser != NULL) {
        parser->candidates.tiles = tiles;
        parser->arrivals = arrivals;
        parser->recents = recents;
        parser->path = path;
    }
    return parser;
}

static void clear_nodes(hfl_priced_parser *parser, size_t count) {
    memset(parser->arrivals, 0xFF, count * sizeof parser->arrivals[0]);
}

/* ---- Offering matches ---- */

/* The state of the search in a stretch, as a local variable that can stay in registers. */
typedef struct {
    hfl_priced_parser *parser;
    arrival *arrivals;
    const uint8_t *bytes; /* those of node 0 */
    const uint8_t *end;
    size_t node;
    size_t reach; /* the last node that has been reached */
    size_t origin;
    /* These three start afresh at each origin, and keep a match from being offered again as it goes on. */
    size_t reach_from_origin;
    unsigned held_repeats; /* a bit for each that matched at the node before */
    hfl_candidate_set wanted;
} search;

static const hfl_match no_match = {0, 0};

HFL_INLINE void arrive(search *at, size_t node, arrival way) {
    at->arrivals[node] = way < at->arrivals[node] ? way : at->arrivals[node];
}

/* Offers a match between two nodes, and also a little shorter if that length is much cheaper. */
HFL_INLINE void offer(search *at, size_t from, size_t to, uint32_t offset, uint32_t offset_price,
                      unsigned same_offset) {
    const hfl_prices *prices = &at->parser->prices;
    const arrival before = at->arrivals[from];
    const size_t fields = hfl_min(literals_of(before), HFL_TOKEN_LITERALS_FULL) | same_offset;
    const size_t length = to - from;
    const uint32_t cost = cost_of(before) + offset_price + hfl_price_of_waiting(offset, length);
    arrive(at, to, arrival_by(cost + hfl_price_of_match_length(prices, fields, length), length, offset));
    const size_t cut = hfl_cut_for(prices, length);
    if (cut != 0 && to - cut > at->node) {
        arrive(
            at, to - cut,
            arrival_by(cost + hfl_price_of_match_length(prices, fields, length - cut), length - cut, offset));
    }
    at->reach_from_origin = hfl_max(at->reach_from_origin, to);
}

/* This and offer_found return a match of good length, which is not offered, or else no_match. */
HFL_INLINE hfl_match offer_repeats(search *at) {
    const repeats *recent = &at->parser->recents[at->origin];
    const uint8_t *here = at->bytes + at->node;
    unsigned held = 0;
    HFL_UNROLL
    for (size_t i = 0; i < REPEATS; i++) {
        held |= (unsigned)(hfl_load_le16(here) == hfl_load_le16(here - recent->offsets[i])) << i;
    }
    for (unsigned starts = held & ~at->held_repeats; starts != 0; starts &= starts - 1) {
        const size_t i = hfl_lowest_bit(starts);
        const uint32_t offset = recent->offsets[i];
        const size_t length = hfl_match_length(here, offset, at->end, SIZE_MAX);
        if (length >= at->parser->good_length) {
            return (hfl_match){(uint32_t)length, offset};
        }
        if (recent->backs[i] <= HFL_OFFSET_HISTORY) {
            offer(at, at->node, at->node + length, offset,
                  hfl_price_of_repeat(&at->parser->prices, recent->backs[i]),
                  i == 0 ? HFL_TOKEN_SAME_OFFSET : 0);
        }
    }
    at->held_repeats = held;
    return no_match;
}

/* The tables hold the latest occurrence of a key and not the longest, so a match is often found late. It is
 * offered from as far back as the origin, and from the earlier nodes near its first byte. */
HFL_INLINE void offer_from_its_start(search *at, size_t to, uint32_t offset) {
    const hfl_priced_parser *parser = at->parser;
    const size_t position = parser->start + at->node;
    const size_t floor = position - hfl_min(at->node, parser->good_length);
    const size_t first = hfl_match_start(parser->finder->content, position, offset, floor) - parser->start;
    const uint32_t price = hfl_price_of_offset(&parser->prices, offset);
    offer(at, hfl_max(first, at->origin), to, offset, price, 0);
    for (size_t from = first; from < hfl_min(at->origin, first + LATE_STARTS); from++) {
        if (at->arrivals[from] != UNREACHED && (from == first || literals_of(at->arrivals[from]) == 0)) {
            offer(at, from, to, offset, price, 0);
        }
    }
}

/* Makes the tile hold `position`, unless the finder passes over it. */
HFL_INLINE bool reach_tile(hfl_priced_parser *parser, size_t position, size_t anchor) {
    hfl_finder *finder = parser->finder;
    if (HFL_UNLIKELY(position >= finder->end) && hfl_finder_advance(finder, position, anchor)) {
        hfl_candidates_look_up(&parser->candidates, finder);
    }
    return position >= finder->first;
}

/* Shorter keys come first and have the nearer candidates, so a later one must lead further. */
HFL_INLINE hfl_match offer_found(search *at) {
    hfl_priced_parser *parser = at->parser;
    const size_t position = parser->start + at->node;
    reach_tile(parser, position, position);
    const size_t index = position - parser->finder->first;
    for (unsigned tables = hfl_candidates_at(&parser->candidates, index, at->wanted); tables != 0;
         tables &= tables - 1) {
        const uint32_t offset = parser->candidates.tiles[hfl_lowest_bit(tables)].offsets[index];
        const size_t length = hfl_match_length(at->bytes + at->node, offset, at->end, SIZE_MAX);
        if (length >= parser->good_length) {
            return (hfl_match){(uint32_t)length, offset};
        }
        if (at->node + length > at->reach_from_origin && length >= FOUND_LENGTH_MIN) {
            offer_from_its_start(at, at->node + length, offset);
        }
    }
    at->wanted = HFL_FRESH_CANDIDATES;
    return no_match;
}

/* ---- Adding the path ---- */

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

/* How many bytes the match at `position` should leave to the next one, which follows it at once. */
static uint32_t best_shift(const hfl_priced_parser *parser, size_t position, hfl_match match,
                           hfl_match next) {
    const hfl_sequence_batch *batch = &parser->groups->batch;
    const bool same_offset = match.offset == batch->offsets[HFL_OFFSET_HISTORY + batch->count - 1];
    const size_t fields = hfl_min(position - parser->anchor, HFL_TOKEN_LITERALS_FULL) |
                          (same_offset ? HFL_TOKEN_SAME_OFFSET : 0U);
    const size_t boundary = position + match.length;
    const size_t floor = boundary - hfl_min(SHIFT_MAX, match.length - HFL_MATCH_LENGTH_MIN);
    const size_t overlap = boundary - hfl_match_start(parser->finder->content, boundary, next.offset, floor);
    uint32_t best = UINT32_MAX; /* the price above the shift */
    for (uint32_t shift = 0; shift <= overlap; shift++) {
        const uint32_t price = hfl_price_of_match_length(&parser->prices, fields, match.length - shift) +
                               hfl_price_of_match_length(&parser->prices, 0, next.length + shift);
        best = (uint32_t)hfl_min(best, price << 8 | shift);
    }
    return best & 0xFF;
}

/* Adds the cheapest path to `last`, and starts the next stretch there. */
static void add_path(hfl_priced_parser *parser, size_t last, size_t reach) {
    const arrival *arrivals = parser->arrivals;
    size_t count = 0;
    for (size_t node = origin_of(arrivals, last); node > 0; count++) {
        parser->path[count] = (uint16_t)node;
        node = origin_of(arrivals, node - match_of(arrivals[node]).length);
    }
    for (uint32_t shift = 0; count-- > 0;) {
        const size_t node = parser->path[count];
        hfl_match match = match_of(arrivals[node]);
        match.length += shift;
        const size_t position = parser->start + node - match.length;
        const size_t next_node = count > 0 ? parser->path[count - 1] : node;
        const hfl_match next = match_of(arrivals[next_node]);
        shift = next_node - next.length == node ? best_shift(parser, position, match, next) : 0;
        match.length -= shift;
        add_match(parser, position, match);
    }
    parser->recents[0] = parser->recents[origin_of(arrivals, last)];
    parser->start += last;
    clear_nodes(parser, hfl_max(last, reach) + 1);
}

static void add_good_match(hfl_priced_parser *parser, hfl_match match) {
    add_match(parser, parser->start, match);
    parser->start = parser->anchor;
    follow_match(&parser->recents[0], &parser->recents[0], match.offset);
}

/* ---- Searching a stretch ---- */

/* Moves on by one node, and returns whether a literal is the best way there. */
HFL_INLINE bool take_literal(search *at) {
    const hfl_prices *prices = &at->parser->prices;
    const arrival before = at->arrivals[at->node];
    const size_t literals = literals_of(before);
    const uint32_t cost = cost_of(before) + prices->literals.prices[at->bytes[at->node]] +
                          hfl_price_of_literal_length(prices, literals + 1) -
                          hfl_price_of_literal_length(prices, literals);
    if (cost > cost_of(at->arrivals[++at->node])) {
        return false;
    }
    at->arrivals[at->node] = arrival_by(cost, 0, literals + 1);
    return true;
}

/* Moves on to the next node that costs no more than `bar`, which the reach does not. */
HFL_INLINE void pass_over_nodes(search *at, uint32_t bar) {
    while (cost_of(at->arrivals[++at->node]) > bar) {
        at->arrivals[at->node] = UNREACHED;
    }
}

/* Makes the node, which a match has reached, the origin. */
HFL_INLINE void take_match(search *at) {
    repeats *recents = at->parser->recents;
    const hfl_match match = match_of(at->arrivals[at->node]);
    follow_match(&recents[at->node], &recents[origin_of(at->arrivals, at->node - match.length)],
                 match.offset);
    at->origin = at->node;
    at->reach_from_origin = 0;
    at->held_repeats = 0;
    at->wanted = HFL_ALL_CANDIDATES;
}

/* A stretch lasts at least to the end of its first tile, so that few are short. */
static void parse_stretch(hfl_priced_parser *parser) {
    const hfl_finder *finder = parser->finder;
    const size_t searchable = hfl_min(parser->stretch_max, finder->limit - parser->start);
    const size_t least = hfl_min(searchable, finder->end - parser->start);
    const uint32_t least_gain = finder->level->least_gain * HFL_PRICE_BIT;
    search at = {.parser = parser,
                 .arrivals = parser->arrivals,
                 .bytes = finder->content + parser->start,
                 .end = finder->content + finder->size,
                 .wanted = HFL_ALL_CANDIDATES};
    at.arrivals[0] = arrival_by(START_COST, 0, parser->start - parser->anchor);
    while (at.node < hfl_max(at.reach, least)) {
        const uint32_t cost = cost_of(at.arrivals[at.node]);
        const uint32_t bar = at.node < at.reach ? cost_of(at.arrivals[at.reach]) + SLACK : UINT32_MAX;
        if (cost >= bar) {
            pass_over_nodes(&at, bar);
            take_match(&at);
            continue;
        }
        if (at.node < searchable) {
            hfl_match good = offer_repeats(&at);
            good = good.length == 0 && cost + least_gain < bar ? offer_found(&at) : good;
            at.reach = hfl_max(at.reach, at.reach_from_origin);
            if (good.length != 0) {
                add_path(parser, at.node, at.reach);
                add_good_match(parser, good);
                return;
            }
        }
        if (!take_literal(&at)) {
            take_match(&at);
        }
    }
    add_path(parser, at.node, at.reach);
}

size_t hfl_parse_priced(hfl_priced_parser *parser, hfl_group_writer *groups, hfl_finder *finder) {
    const hfl_level *level = finder->level;
    parser->groups = groups;
    parser->finder = finder;
    parser->anchor = finder->passage.start;
    parser->start = finder->first;
    parser->recents[0] = (repeats){{1, 1, 1}, {1, 2, 3}};
    parser->stretch_max = stretch_max_for(finder->size);
    parser->good_length = hfl_min(level->good_length, parser->stretch_max);
    clear_nodes(parser, parser->stretch_max + parser->good_length);
    /* Machine code has no favourite lengths, so there a cut only costs time. */
    hfl_prices_start(&parser->prices, groups, finder->content + parser->anchor,
                     finder->passage.end - parser->anchor, finder->passage.is_binary ? 0 : level->cut_max);
    while (parser->start < finder->limit) {
        if (reach_tile(parser, parser->start, parser->anchor)) {
            parse_stretch(parser);
        } else {
            parser->start = finder->first;
        }
    }
    return parser->anchor;
}
