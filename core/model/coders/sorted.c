/* A stream as the runs of its Burrows-Wheeler transform: see sorting/. */
#include "model/coders/matches.h"
#include "model/matches/matches.h"
#include "model/sorting/sorting.h"

enum {
    PICOSECONDS = 5000,
    /* Sorting gains with length, so against matches it is judged on a few long pieces. Less than twice their
     * least size is simply tried. */
    PIECES = 4,
    PIECE_MIN = 16 * 1024,
    PIECE_MAX = 64 * 1024,
    SAMPLE_SHARE = 8,
    PRICED_LEVEL = 7, /* within 1% of the best parser on a piece, and quicker */
    /* In HFL_PAR-ths, fitted on 50 texts, logs and programs. Where sorting and a quick parser make the same
     * of the pieces, sorting takes this much more of the whole than the best parser; and the errors of both
     * estimates. */
    PARITY = 1060,
    MATCHED_ERROR = 14,
    SORTED_ERROR_MAX = 128,
    CALMING_SHARE = 4, /* of what the pieces take comes off that: with fewer repeats, length matters less */
    SHORT_PIECES_GAIN = 90, /* the shorter the pieces, the more sorting may gain on the whole, up to this */
    GAIN_SHARE = 6,         /* matches that gain less than this share are no guide, */
    ERROR_SHARE = 32        /* and short pieces leave an error of this share */
};

/* Either coder takes ten times as long as a quick parser. So that one codes the whole stream, and pieces say
 * how the two compare with it. This also replaces the rough estimate for matches. */
static void compare_with_matches(hfl_look *look, const hfl_form *form, size_t nanoseconds) {
    const size_t length = hfl_min(hfl_max(look->stream.size / SAMPLE_SHARE / PIECES, PIECE_MIN), PIECE_MAX);
    uint8_t *const end = look->scratch->end;
    uint8_t *pieces = hfl_take(look->scratch, PIECES * length);
    if (pieces == NULL) {
        return;
    }
    const size_t size = hfl_gather(pieces, &look->stream, PIECES, length);
    const size_t quickly = hfl_matched_size(look, pieces, size);
    const size_t sorted = hfl_sample_size(look, form, pieces, size);
    const size_t priced =
        hfl_sample_size(look, &(hfl_form){&hfl_matches_coder, .parameters = {PRICED_LEVEL}}, pieces, size);
    look->scratch->end = end;
    const size_t matched =
        hfl_scale(hfl_matched_size(look, look->stream.bytes, look->stream.size), priced, quickly);
    const size_t shortness = hfl_scale(SHORT_PIECES_GAIN, PIECE_MAX - length, PIECE_MAX);
    const size_t bytes = hfl_scale(hfl_scale(matched, sorted, quickly), PARITY - shortness, HFL_PAR);
    const size_t error =
        shortness + hfl_max(SORTED_ERROR_MAX -
                                hfl_min(hfl_scale(HFL_PAR, quickly, size) / CALMING_SHARE, SORTED_ERROR_MAX),
                            MATCHED_ERROR);
    hfl_revise(look, &hfl_matches_coder, matched, hfl_scale(matched, MATCHED_ERROR, HFL_PAR));
    hfl_offer(look, form, (hfl_cost){bytes, hfl_scale(bytes, error, HFL_PAR), nanoseconds});
}

/* Where matches gain little, sorting may still gain from the bytes that each byte follows. A transform that
 * has outdone matches leaves the choice to its own streams. */
static void propose(hfl_look *look) {
    const hfl_form form = {.method = &hfl_sorted_coder};
    hfl_candidate *matches = hfl_offered(look, &hfl_matches_coder);
    const size_t nanoseconds = hfl_time(look->weight, PICOSECONDS);
    if (matches == NULL || matches->standing == HFL_OUTDONE) {
        return;
    }
    const hfl_cost rough = matches->cost;
    const bool is_guide =
        rough.bytes + rough.bytes / GAIN_SHARE < look->plain.bytes &&
        hfl_may_beat(look->planner->effort, rough, look->candidates->list->cost, look->weight);
    if (rough.error > rough.bytes || (is_guide && look->stream.size < (size_t)2 * PIECES * PIECE_MIN)) {
        matches->cost.error = HFL_CHUNK_SIZE_MAX;
        hfl_offer(look, &form, (hfl_cost){rough.bytes, HFL_CHUNK_SIZE_MAX, nanoseconds});
    } else if (is_guide) {
        compare_with_matches(look, &form, nanoseconds);
    } else {
        const size_t sampled = hfl_gather_pieces(look);
        const size_t left =
            hfl_share_left(look, hfl_sample_size(look, &form, look->planner->buffers[0], sampled), sampled);
        const size_t bytes = hfl_scale(hfl_look_scale(look, look->bits), left, HFL_PAR);
        hfl_offer_tied(look, &form,
                       (hfl_cost){bytes, hfl_max(bytes / ERROR_SHARE, rough.error), nanoseconds});
    }
}

static void lay_out(hfl_arena *arena, const hfl_coding *with) {
    hfl_sorting_encoder_in(arena, with->blocks);
}

static void write_sorted(const hfl_coding *with, hfl_sections_writer *out, const hfl_form *form,
                         const hfl_stream *stream) {
    (void)form;
    hfl_arena arena = hfl_arena_afresh(&with->shared);
    hfl_sorting_encode(hfl_sorting_encoder_in(&arena, with->blocks), out, stream->bytes, stream->size);
}

static hfl_status read_sorted(hfl_reading *from, uint8_t *dst) {
    return hfl_sorting_decode(from->blocks, from->workspace, from->in, dst, from->size);
}

const hfl_method hfl_sorted_coder = {.id = 17,
                                     .name = "sorted",
                                     .level = HFL_MATCH_LEVEL_MAX + 1,
                                     .wide = true,
                                     .loose_bulk = true,
                                     .propose = propose,
                                     .read = read_sorted,
                                     .write = write_sorted,
                                     .lay_out = lay_out};
