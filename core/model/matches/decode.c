/* Decodes a group's streams in bulk, then turns them into content a batch of sequences at a time. */
#include "model/matches/matches.h"

_Static_assert(HFL_LITERALS_MARGIN <= HFL_BATCH_STREAM_BYTES, "the same margin serves `copy`");

struct hfl_matches_decoder {
    hfl_sequence_batch batch;
    const hfl_block_decoder *blocks;
    uint8_t *scratch;
};

typedef struct {
    hfl_reader literals;
    hfl_reader streams[HFL_SEQUENCE_STREAMS];
} group;

/* The streams of one group lie end to end, so that a small group touches little memory. Each is the margin of
 * the one before it, and the last has the margin that `join` asks for. */
static size_t scratch_size(size_t content_size) {
    return hfl_round_up(hfl_group_literals_max(content_size), HFL_ALIGNMENT) +
           HFL_SEQUENCE_STREAMS * hfl_round_up(hfl_group_stream_max(content_size), HFL_ALIGNMENT) +
           HFL_BATCH_STREAM_BYTES;
}

hfl_matches_decoder *hfl_matches_decoder_in(hfl_arena *arena, const hfl_block_decoder *blocks) {
    hfl_matches_decoder *decoder = hfl_arena_take(arena, sizeof *decoder);
    uint8_t *scratch = hfl_arena_take(arena, scratch_size(hfl_arena_fit(arena, HFL_MATCHES_SIZE_MAX)));
    if (decoder != NULL) {
        decoder->scratch = scratch;
        decoder->blocks = blocks;
    }
    return decoder;
}

/* Decodes a stream and its size into `*scratch`, which moves past it. */
static hfl_status read_stream(const hfl_block_decoder *blocks, hfl_sections_reader *in, hfl_reader *stream,
                              uint8_t **scratch, size_t size_max) {
    const size_t size = hfl_read_varint(&in->fields);
    if (in->fields.failed || size > size_max) {
        return HFL_ERROR_CORRUPT;
    }
    uint8_t *bytes = *scratch;
    *scratch += hfl_round_up(size, HFL_ALIGNMENT);
    *stream = hfl_reader_over(bytes, size);
    return hfl_stream_decode(blocks, in, bytes, size);
}

/* The caps follow from the content and not from the scratch, so that a decoder of any size gives one verdict.
 */
static hfl_status read_group(hfl_matches_decoder *decoder, hfl_sections_reader *in, group *read,
                             size_t content_size) {
    uint8_t *scratch = decoder->scratch;
    hfl_status status =
        read_stream(decoder->blocks, in, &read->literals, &scratch, hfl_group_literals_max(content_size));
    for (size_t stream = 0; stream < HFL_SEQUENCE_STREAMS && status == HFL_OK; stream++) {
        status = read_stream(decoder->blocks, in, &read->streams[stream], &scratch,
                             hfl_group_stream_max(content_size));
    }
    return status;
}

static bool run_batch(hfl_matches_decoder *decoder, hfl_match_window *window, group *source) {
    const hfl_match_kernels *kernels = &decoder->blocks->kernels->match;
    hfl_sequence_batch *batch = &decoder->batch;
    batch->count = hfl_min(hfl_reader_left(&source->streams[HFL_STREAM_TOKENS]), HFL_BATCH_SEQUENCES);

    hfl_batch_totals totals;
    if (!kernels->join(batch, &totals, source->streams) ||
        totals.literals + totals.matched > window->size - window->position) {
        return false;
    }
    const uint8_t *literals = hfl_read_bytes(&source->literals, (size_t)totals.literals);
    if (literals == NULL || !kernels->copy(window, literals, batch, &totals)) {
        return false;
    }
    window->position += (size_t)(totals.literals + totals.matched);
    hfl_batch_advance(batch);
    return true;
}

/* The literals that no sequence took follow the last match. */
static bool finish_group(hfl_match_window *window, const group *source) {
    for (size_t stream = 0; stream < HFL_SEQUENCE_STREAMS; stream++) {
        if (hfl_reader_left(&source->streams[stream]) != 0) {
            return false;
        }
    }
    const size_t left = hfl_reader_left(&source->literals);
    if (left > window->size - window->position) {
        return false;
    }
    memcpy(window->content + window->position, source->literals.at, left);
    window->position += left;
    return true;
}

static bool run_group(hfl_matches_decoder *decoder, hfl_match_window *window, group *source) {
    const size_t start = window->position;
    while (hfl_reader_left(&source->streams[HFL_STREAM_TOKENS]) != 0) {
        if (!run_batch(decoder, window, source)) {
            return false;
        }
    }
    return finish_group(window, source) && window->position > start;
}

hfl_status hfl_matches_decode(hfl_matches_decoder *decoder, hfl_sections_reader *in, uint8_t *content,
                              size_t size) {
    hfl_match_window window = {content, 0, size};
    hfl_batch_start(&decoder->batch);
    while (window.position < size) {
        group source;
        const hfl_status status = read_group(decoder, in, &source, size);
        if (status != HFL_OK) {
            return status;
        }
        if (!run_group(decoder, &window, &source)) {
            return HFL_ERROR_CORRUPT;
        }
    }
    return HFL_OK;
}
