/* One pass does it all. The survey reads an archive that is made as it asks for it, and what goes into that
 * archive is counted and sampled on the way. */
#include "hufflane/analyze/analyze.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hufflane/analyze/trials.h"
#include "hufflane/archive.h"

enum {
    READ_SIZE = 1 << 20,
    /* Long enough for matches to reach as far as they would in the file. */
    PIECE_SIZE = 1 << 20
};

typedef struct {
    cli_input *source;
    const hfl_options *options;
    hfl_encoder *encoder;
    hfl_buffers buffers;
    bool input_ended;
    bool archive_ended;
    hfl_status failure; /* the survey only knows that reading failed */
    file_findings found;
    stream_sample sample;
    uint8_t pieces[SAMPLE_PIECES * PIECE_SIZE];
    uint8_t input[READ_SIZE];
} analysis;

static hfl_status read_input(analysis *state) {
    size_t size = 0;
    if (!input_read(state->source, state->input, sizeof state->input, state->found.size, &size)) {
        return HFL_ERROR_READ;
    }
    state->input_ended = size == 0;
    state->buffers.src = state->input;
    state->buffers.src_size = size;
    sample_offer(&state->sample, state->found.size, state->input, size);
    state->found.size += size;

    uint64_t counts[BYTE_VALUES];
    const hfl_status status = hfl_histogram(counts, state->input, size, state->options);
    for (size_t value = 0; status == HFL_OK && value < BYTE_VALUES; value++) {
        state->found.counts[value] += counts[value];
    }
    return status;
}

static hfl_status encode_more(analysis *state) {
    hfl_status status = state->buffers.src_size == 0 && !state->input_ended ? read_input(state) : HFL_OK;
    bool done = false;
    if (status == HFL_OK) {
        status = hfl_encode_stream(state->encoder, &state->buffers,
                                   state->input_ended ? HFL_FINISH : HFL_CONTINUE, &done);
    }
    state->archive_ended = state->input_ended && done;
    return status;
}

static bool read_archive(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    (void)offset;
    analysis *state = opaque;
    state->buffers.dst = dst;
    state->buffers.dst_capacity = capacity;
    while (state->buffers.dst_capacity > 0 && !state->archive_ended && state->failure == HFL_OK) {
        state->failure = encode_more(state);
    }
    *size = capacity - state->buffers.dst_capacity;
    state->found.compressed_size += *size;
    return state->failure == HFL_OK;
}

/* Past FILTERS_MAX names, the last share takes all the rest. */
static void add_part(void *opaque, const hfl_part *part) {
    file_findings *found = opaque;
    size_t at = 0;
    while (at < found->filter_count && at < FILTERS_MAX - 1 &&
           strcmp(found->filters[at].name, part->model) != 0) {
        at++;
    }
    filter_share *share = &found->filters[at];
    if (at == found->filter_count) {
        snprintf(share->name, sizeof share->name, "%s", at < FILTERS_MAX - 1 ? part->model : "others");
        found->filter_count++;
    }
    share->content_size += part->content_size;
    share->coded_size += part->coded_size;
}

static int most_content_first(const void *left, const void *right) {
    const filter_share *a = left;
    const filter_share *b = right;
    if (a->content_size != b->content_size) {
        return a->content_size > b->content_size ? -1 : 1;
    }
    return strcmp(a->name, b->name);
}

static hfl_status compress_and_survey(analysis *state) {
    hfl_options decoding = HFL_OPTIONS_INIT;
    decoding.kernel = state->options->kernel;
    decoding.max_window = state->options->max_window;
    hfl_decoder *decoder = NULL;
    hfl_status status = hfl_encoder_create(&state->encoder, state->options);
    if (status == HFL_OK) {
        status = hfl_decoder_create(&decoder, &decoding);
    }
    if (status == HFL_OK) {
        status = hfl_survey(decoder, &(hfl_source){read_archive, state, false}, add_part, &state->found);
    }
    hfl_decoder_free(decoder);
    hfl_encoder_free(state->encoder);
    qsort(state->found.filters, state->found.filter_count, sizeof(filter_share), most_content_first);
    return state->failure != HFL_OK ? state->failure : status;
}

static hfl_status design_code(whole_code *code, const uint64_t *counts, unsigned max_length) {
    const hfl_status status = hfl_code_lengths(code->lengths, counts, BYTE_VALUES, max_length, NULL);
    return status == HFL_OK ? hfl_code_measure(&code->cost, counts, code->lengths, BYTE_VALUES) : status;
}

static hfl_status investigate(analysis *state) {
    file_findings *found = &state->found;
    found->level = state->options->level;
    hfl_status status = compress_and_survey(state);
    if (status == HFL_OK) {
        status = design_code(&found->optimal, found->counts, 0);
    }
    if (status == HFL_OK) {
        status = design_code(&found->limited, found->counts, CODEC_LENGTH_LIMIT);
    }
    return status == HFL_OK ? try_higher_levels(found, &state->sample, state->options) : status;
}

bool analyze_file(cli_input *input, const hfl_options *options, bool json) {
    analysis *state = calloc(1, sizeof *state);
    if (state == NULL) {
        return archive_report(input, NULL, HFL_ERROR_MEMORY);
    }
    state->source = input;
    state->options = options;
    state->sample = (stream_sample){.bytes = state->pieces, .piece_size = PIECE_SIZE};
    const hfl_status status = investigate(state);
    if (status == HFL_OK) {
        (json ? print_findings_json : print_findings)(&state->found, input->name);
    }
    free(state);
    return status == HFL_OK || archive_report(input, NULL, status);
}
