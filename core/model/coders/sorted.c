/* A stream as the runs of its Burrows-Wheeler transform: see sorting/. */
#include "model/coders/matches.h"
#include "model/matches/matches.h"
#include "model/sorting/sorting.h"

enum {
    PICOSECONDS = 5000,
    /* Sorting gains with length, so it is compared with matches on one long piece. Less than two are simply
     * tried. */
    PIECE_SIZE = 128 * 1024,
    /* In HFL_PAR-ths, from text, records and programs: where the piece takes that much more than with a quick
     * parser, the whole takes about as much as with the best one; and how far that varies. */
    PARITY = 1010,
    PARITY_ERROR = 140,
    ERROR_SHARE = 32 /* of an estimate from short pieces */
};

static void compare_with_matches(hfl_look *look, const hfl_form *form, size_t nanoseconds) {
    hfl_cost cost = {HFL_PAR, HFL_PAR, nanoseconds};
    if (look->stream.size >= (size_t)2 * PIECE_SIZE) {
        const uint8_t *piece = look->stream.bytes + (look->stream.size - PIECE_SIZE) / 2;
        const size_t sorted = hfl_sample_size(look, form, piece, PIECE_SIZE);
        cost = (hfl_cost){
            hfl_scale(HFL_PAR * HFL_PAR / PARITY, sorted, hfl_matched_size(look, piece, PIECE_SIZE)),
            PARITY_ERROR, nanoseconds};
    }
    hfl_offer_beside_matches(look, form, cost);
}

/* Where matches gain nothing, sorting may still gain from the bytes that each byte follows. */
static void propose(hfl_look *look) {
    const hfl_form form = {.method = &hfl_sorted_coder};
    const hfl_candidate *matches = hfl_offered(look, &hfl_matches_coder);
    const size_t nanoseconds = hfl_time(look->weight, PICOSECONDS);
    if (matches == NULL) {
        return;
    }
    if (matches->cost.error > matches->cost.bytes) {
        hfl_offer(look, &form, (hfl_cost){matches->cost.bytes, matches->cost.error, nanoseconds});
    } else if (matches->cost.bytes + matches->cost.bytes / 4 < look->plain.bytes) {
        compare_with_matches(look, &form, nanoseconds);
    } else {
        const size_t sampled = hfl_gather_pieces(look);
        const size_t left =
            hfl_share_left(look, hfl_sample_size(look, &form, look->planner->buffers[0], sampled), sampled);
        const size_t bytes = hfl_scale(hfl_look_scale(look, look->bits), left, HFL_PAR);
        hfl_offer(look, &form,
                  (hfl_cost){bytes, hfl_max(bytes / ERROR_SHARE, matches->cost.error), nanoseconds});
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
