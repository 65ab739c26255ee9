/* A stream as literals and matches: see matches/. A form's parameter is the level of the parser. */
#include "model/coders/matches.h"

#include "model/matches/matches.h"
#include "model/plan/repeats.h"

enum {
    PICOSECONDS = 700,
    GROUP_COST = 24,     /* the sizes and heads of a group's streams */
    TABLES_COST = 140,   /* what a sample pays for the tables of its streams, and a long stream does not */
    TABLE_SHARE = 8,     /* a length table is at most this share of what it codes */
    SAMPLE_LEVEL = 3,    /* samples are for telling kinds of data apart, so a quick parser serves */
    HOPE_SHARE = 3,      /* a whole stream may gain as much again as a sample, up to this share of its size */
    ERROR_SHARE = 48,    /* and any estimate may be off by this share */
    SPARING_SHARE = 32,  /* levels that sample less than this share are sparing, */
    GAIN_SHARE = 16,     /* and want a gain of this share */
    REPEATED_SHARE = 64, /* a stream with less gain, and fewer far repeats than this, is fresh */
    FAR_SIZE_MIN = 32 * 1024, /* in less, pieces see most repeats */
    /* In hundredths: short far repeats surely save this much of plain blocks, and may add this much to a
     * sample's gain. */
    SURE_REPEATS = 75,
    ADDED_REPEATS = 50,
    /* A quicker parser may be smaller: by luck where matches leave less than this share, and the best lazy
     * one on a stream too short for the priced one to learn its prices. */
    TINY_SHARE = 64,
    LAZY_LEVEL_MAX = 6,
    LEARNING_SIZE = 256 * 1024
};

/* Whether the level would rather miss a small gain on a transform's stream than spend time on it. */
static bool is_sparing(const hfl_look *look) {
    return look->depth > HFL_DEPTH_SEGMENT && look->planner->effort->share > SPARING_SHARE;
}

static hfl_form form_of(int level) {
    return (hfl_form){&hfl_matches_coder, .parameters = {(uint64_t)level}};
}

size_t hfl_matched_size(const hfl_look *look, const uint8_t *bytes, size_t size) {
    const hfl_form form = form_of((int)hfl_min((size_t)look->planner->effort->level, SAMPLE_LEVEL));
    return hfl_sample_size(look, &form, bytes, size);
}

size_t hfl_gather_pieces(const hfl_look *look) {
    /* A plane is of one kind throughout, and a sparing level has no time for more of a short stream. */
    const bool needs_one =
        look->depth >= HFL_DEPTH_PACKING || (is_sparing(look) && look->weight < FAR_SIZE_MIN);
    const size_t least = needs_one ? 1 : HFL_PIECES_MIN;
    const size_t pieces = hfl_max(look->stream.size / look->planner->effort->share / HFL_PIECE_SIZE, least);
    return hfl_gather(look->planner->buffers[0], &look->stream,
                      hfl_min(pieces, HFL_BUFFER_SIZE / HFL_PIECE_SIZE), HFL_PIECE_SIZE);
}

size_t hfl_share_left(const hfl_look *look, size_t coded, size_t sampled) {
    size_t bits = 0;
    for (size_t at = 0; at < sampled; at += HFL_PIECE_SIZE) {
        bits +=
            hfl_bits_of(look->kernels, look->planner->buffers[0] + at, hfl_min(HFL_PIECE_SIZE, sampled - at));
    }
    const size_t plain = hfl_min(bits / 8 + hfl_min(bits / 8 / TABLE_SHARE, HFL_STREAM_COST), sampled);
    return hfl_min(hfl_scale(HFL_PAR, coded, plain + 1), 2 * HFL_PAR);
}

static hfl_cost cost_between(const hfl_look *look, size_t least, size_t most) {
    return (hfl_cost){(least + most) / 2 + GROUP_COST, (most - least) / 2 + GROUP_COST + most / ERROR_SHARE,
                      hfl_time(look->weight, PICOSECONDS)};
}

/* A few pieces may be far from typical: the whole may take half as much again. */
hfl_cost hfl_matches_cost(const hfl_look *look, size_t matched, size_t sampled) {
    const size_t bytes = hfl_scale(look->weight, matched - hfl_min(matched / 2, TABLES_COST), sampled);
    return cost_between(look, bytes - bytes / GAIN_SHARE, bytes + bytes / 2 + TABLES_COST);
}

/* A sample shows the near repeats, and repeats.h the far ones, which are sought only where they could change
 * the choice. The gain of copies adds to that of the sample; that of shorter repeats overlaps with it, more
 * or less. Returns false if matches have no chance. */
static bool estimate(hfl_look *look, hfl_cost *cost) {
    const size_t size = look->stream.size;
    const size_t plain = hfl_look_scale(look, look->bits);
    const size_t to_beat = look->candidates->list->cost.bytes;
    const size_t sampled = hfl_gather_pieces(look);
    const size_t matched = hfl_matched_size(look, look->planner->buffers[0], sampled);
    const size_t near = hfl_scale(plain, hfl_share_left(look, matched, sampled), HFL_PAR);
    const bool in_doubt = size >= FAR_SIZE_MIN && near + near / HOPE_SHARE > to_beat;
    const hfl_repeats far = in_doubt ? hfl_find_repeats(look, NULL, 0) : (hfl_repeats){0, 0};
    look->stream.fresh = near > plain - plain / GAIN_SHARE && far.repeated < size / REPEATED_SHARE;

    size_t most = hfl_scale(near, size - far.copied, size);
    most = look->stream.fresh
               ? most
               : hfl_min(most, hfl_scale(plain, size - hfl_scale(far.repeated, SURE_REPEATS, 100), size));
    /* On a segment of several kinds, the pieces themselves show what a code for each kind gains. */
    const size_t low =
        look->depth == HFL_DEPTH_SEGMENT ? hfl_min(near, hfl_scale(size, matched, sampled)) : near;
    const size_t hoped = low - hfl_min(plain - hfl_min(low, plain), low / HOPE_SHARE);
    const size_t least =
        hfl_scale(hoped, size - hfl_max(far.copied, hfl_scale(far.repeated, ADDED_REPEATS, 100)), size);
    *cost = cost_between(look, hfl_min(least, most), most);
    cost->error += look->depth == HFL_DEPTH_SEGMENT && !look->stream.fresh ? most / ERROR_SHARE : 0;
    return is_sparing(look)
               ? (look->depth >= HFL_DEPTH_PACKING ? most : cost->bytes) < to_beat - to_beat / GAIN_SHARE
               : matched < sampled || far.repeated > 0;
}

static void propose(hfl_look *look) {
    const hfl_effort *effort = look->planner->effort;
    const int level = (int)hfl_min((size_t)effort->level, HFL_MATCH_LEVEL_MAX);
    /* What is no longer than a sample is simply tried, and so is what contests a forced filter. */
    const bool is_short = look->stream.size <= (size_t)HFL_PIECES_MIN * HFL_PIECE_SIZE && !is_sparing(look);
    hfl_cost cost = {look->candidates->list->cost.bytes + 1, HFL_CHUNK_SIZE_MAX,
                     hfl_time(look->weight, PICOSECONDS)};
    const bool unknown =
        is_short || (look->planner->forced.method != NULL && look->depth == HFL_DEPTH_SEGMENT);
    if (look->candidates->list->cost.bytes <= GROUP_COST ||
        (is_sparing(look) && (look->stream.fresh || look->bits == 0)) ||
        (!unknown && !estimate(look, &cost))) {
        return;
    }
    const hfl_form form = form_of(level);
    hfl_offer(look, &form, cost);
    const bool is_tiny = cost.bytes < look->weight / TINY_SHARE + (size_t)2 * GROUP_COST;
    for (int lower = HFL_MATCH_LEVEL_MIN; lower < level; lower++) {
        const hfl_form spare = form_of(lower);
        if (effort->spares || (is_tiny && lower <= SAMPLE_LEVEL) ||
            (lower == LAZY_LEVEL_MAX && look->weight <= LEARNING_SIZE)) {
            hfl_offer_tied(look, &spare, (hfl_cost){look->weight, 0, cost.nanoseconds});
        }
    }
}

static void lay_out(hfl_arena *arena, const hfl_coding *with) {
    hfl_matches_encoder_in(arena, with->blocks, with->level);
}

static void write_matches(const hfl_coding *with, hfl_sections_writer *out, const hfl_form *form,
                          const hfl_stream *stream) {
    hfl_arena arena = hfl_arena_afresh(&with->shared);
    hfl_matches_encode(hfl_matches_encoder_in(&arena, with->blocks, with->level), out, stream->bytes,
                       stream->size, (int)form->parameters[0]);
}

static hfl_status read_matches(hfl_reading *from, uint8_t *dst) {
    return hfl_matches_decode(from->matches, from->in, dst, from->size);
}

const hfl_method hfl_matches_coder = {.id = 16,
                                      .name = "matches",
                                      .level = HFL_MATCH_LEVEL_MIN,
                                      .wide = true,
                                      .loose_bulk = true,
                                      .propose = propose,
                                      .read = read_matches,
                                      .write = write_matches,
                                      .lay_out = lay_out};
