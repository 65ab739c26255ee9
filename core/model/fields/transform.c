/* The row of the fields transform, and when it is proposed. */
#include "model/coders/matches.h"
#include "model/fields/duplicates.h"
#include "model/fields/fields.h"
#include "model/fields/split/habits.h"
#include "model/methods.h"

enum {
    PICOSECONDS = 900,
    /* A short stream gains little for the time that its columns take to plan. It needs this many bytes for
     * each unit of the level's sampling share: 32 KiB at level 3, and 4 KiB from level 7. */
    SIZE_PER_SHARE = 128,
    /* Records have digits, tabs, tags or two quotes in at least one byte in this many. Prose has far fewer.
     */
    SIGN_SHARE = 50,
    /* A sample is one piece, of this share of the stream. Less than four samples' worth is simply tried. */
    SAMPLE_SHARE = 64,
    SAMPLE_SIZE_MIN = 32 * 1024,
    SAMPLE_SIZE_MAX = 64 * 1024,
    SAMPLES_MIN = 4,
    /* A sample flatters fields by up to this many HFL_PAR-ths, the more the more of it stays text: over a
     * whole stream, matches find more that columns have in common. What becomes ids and numbers is a little
     * the other way round. */
    TEXT_BIAS = 95,
    NUMBER_BIAS = 20,
    /* How far the verdict is then off, on logs, tables and JSON: this, and a share of the gain. */
    SAMPLE_ERROR = 40,
    GAIN_ERROR_SHARE = 5,
    /* A stream may have this many times the columns of its sample. */
    FIXED_ERROR = 4,
    /* Where matches leave fewer bytes, the columns that a sample missed can outweigh any gain. */
    SMALL_RESULT = 24 * 1024,
    /* Each byte that is duplicated, or unlike the sample, adds this much doubt. */
    UNSEEN_ERROR = 5,
    /* The counts of the stream come from short strips, so they differ this much from those of any sample. */
    COUNT_NOISE_SHARE = 4,
    UNLIKE_BY_CHANCE = 44,
    /* Bases and qualities always gain from being apart, and long reads do not fit a sample. */
    READS_RATIO = 850,
    /* What a sample pays for the tables of matches, and a whole stream does not. */
    TABLES_COST = 140
};

static bool may_have_records(const hfl_look *look) {
    size_t signs = (size_t)look->counts['\t'] + look->counts['<'] + look->counts['"'] / 2;
    for (unsigned digit = '0'; digit <= '9'; digit++) {
        signs += look->counts[digit];
    }
    return look->stream.size >= SIZE_PER_SHARE * (size_t)look->planner->effort->share &&
           signs * SIGN_SHARE >= look->sampled;
}

static size_t matched_size(const hfl_look *look, const uint8_t *bytes, size_t size) {
    const size_t matched = hfl_matched_size(look, bytes, size);
    return matched - hfl_min(matched / 2, TABLES_COST);
}

/* What fields would make of text like the sample, in HFL_PAR-ths of what matches would. The description and
 * the streams' tables count once for the whole stream. It may have more columns, so they also add doubt. */
static hfl_cost ratio_to_matches(const hfl_look *look, const hfl_stream *sample) {
    const hfl_writer scratch = *look->scratch;
    hfl_split parts = {.kernels = look->kernels, .scratch = look->scratch};
    size_t entry_extras = 0;
    /* Entries grow more slowly than the text, so they count half. */
    size_t coded = hfl_fields_split(&parts, sample, &entry_extras)
                       ? (size_t)(parts.header.bulk.at - parts.header_start.bulk.at) - entry_extras / 2
                       : sample->size;
    size_t left = 0;
    for (size_t i = 0; i < parts.count; i++) {
        const hfl_stream *stream = &parts.streams[i];
        const size_t plain = hfl_bits_of(look->kernels, stream->bytes, stream->size) / 8;
        coded +=
            plain > TABLES_COST ? hfl_min(plain, matched_size(look, stream->bytes, stream->size)) : plain;
        left += stream->size;
    }
    *look->scratch = scratch;
    const size_t matched = matched_size(look, sample->bytes, sample->size) + 1;
    const size_t factor = HFL_PAR - NUMBER_BIAS + hfl_scale(TEXT_BIAS, left, sample->size);
    const size_t described = (size_t)(parts.header.fields.at - parts.header_start.fields.at);
    const size_t whole = hfl_scale(matched, look->stream.size, sample->size);
    const size_t fixed = hfl_scale(HFL_PAR, described + parts.count * HFL_STREAM_COST / 2, whole);
    const size_t doubt = whole < SMALL_RESULT ? HFL_PAR : FIXED_ERROR * fixed;
    return (hfl_cost){hfl_scale(factor, coded, matched) + fixed,
                      hfl_scale(HFL_PAR, TABLES_COST, matched) + doubt, 0};
}

/* The share of the stream's bytes, in HFL_PAR-ths, that the counts of the sample do not account for. */
static size_t unlike_share(const hfl_look *look, const hfl_stream *sample) {
    uint32_t counts[HFL_SYMBOLS];
    look->kernels->entropy.histogram(counts, sample->bytes, sample->size);
    size_t unlike = 0;
    for (size_t byte = 0; byte < HFL_SYMBOLS; byte++) {
        const size_t expected = hfl_scale(look->sampled, counts[byte], sample->size) + 1;
        unlike += look->counts[byte] - hfl_min(look->counts[byte], expected + expected / COUNT_NOISE_SHARE);
    }
    return hfl_max(hfl_scale(HFL_PAR, unlike, look->sampled), UNLIKE_BY_CHANCE) - UNLIKE_BY_CHANCE;
}

/* The cost in HFL_PAR-ths of that of matches. */
static hfl_cost estimate(const hfl_look *look, const hfl_habit_survey *survey) {
    const size_t size = look->stream.size;
    hfl_stream sample = {.size = hfl_min(hfl_max(size / SAMPLE_SHARE, SAMPLE_SIZE_MIN), SAMPLE_SIZE_MAX)};
    sample.bytes = look->stream.bytes + hfl_min(survey->place, size - sample.size);
    const hfl_cost ratio =
        survey->has_reads ? (hfl_cost){.bytes = READS_RATIO} : ratio_to_matches(look, &sample);
    const size_t hoped =
        (ratio.bytes * survey->found + HFL_PAR * (survey->windows - survey->found)) / survey->windows;
    if (hoped >= HFL_PAR) {
        /* What a sample does not show counts against fields, so only its own noise leaves hope. */
        return (hfl_cost){hoped, 2 * ratio.error, 0};
    }
    const size_t unseen = hfl_duplicated_share(look) + unlike_share(look, &sample);
    const size_t gain = HFL_PAR - hoped;
    return (hfl_cost){hoped, ratio.error + SAMPLE_ERROR + gain / GAIN_ERROR_SHARE + unseen * UNSEEN_ERROR, 0};
}

static void propose(hfl_look *look) {
    if (look->forced || !may_have_records(look)) {
        return;
    }
    const hfl_habit_survey survey = hfl_survey_habits(look->stream.bytes, look->stream.size);
    if (survey.found > 0) {
        const bool is_short = look->stream.size < (size_t)SAMPLES_MIN * SAMPLE_SIZE_MIN;
        hfl_cost cost = is_short ? (hfl_cost){HFL_PAR, HFL_PAR, 0} : estimate(look, &survey);
        cost.nanoseconds = hfl_time(look->weight, PICOSECONDS);
        hfl_offer_beside_matches(look, &(hfl_form){.method = &hfl_fields_transform}, cost);
    }
}

static bool split(hfl_split *into, const hfl_form *form, const hfl_stream *stream) {
    (void)form;
    size_t entry_extras;
    return hfl_fields_split(into, stream, &entry_extras);
}

const hfl_method hfl_fields_transform = {.id = 28,
                                         .name = "fields",
                                         .level = 3,
                                         .wide = true,
                                         .loose_bulk = true,
                                         .propose = propose,
                                         .read = hfl_fields_read,
                                         .depth = HFL_DEPTH_SEGMENT,
                                         .split = split,
                                         .memory = hfl_fields_read_memory,
                                         .split_memory = hfl_fields_split_memory};
