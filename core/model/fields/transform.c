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
    TEXT_BIAS = 100,
    NUMBER_BIAS = 20,
    /* How far the verdict is then off, on logs, tables and JSON: this, and a share of the gain. */
    SAMPLE_ERROR = 50,
    GAIN_ERROR_SHARE = 5,
    /* Each duplicated byte adds this much doubt. Columns of text and of ids gain from duplicates too, so they
     * are no reason to give up. */
    DUPLICATES_ERROR = 3,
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
 * the streams' tables are left out: they do not grow with the text, and on a sample they outweigh the gain.
 */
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
    return (hfl_cost){hfl_scale(factor, coded, matched),
                      SAMPLE_ERROR + hfl_scale(HFL_PAR, TABLES_COST, matched), 0};
}

/* The cost in HFL_PAR-ths of that of matches. */
static hfl_cost estimate(const hfl_look *look, const hfl_habit_survey *survey) {
    const size_t size = look->stream.size;
    hfl_stream sample = {.size = hfl_min(hfl_max(size / SAMPLE_SHARE, SAMPLE_SIZE_MIN), SAMPLE_SIZE_MAX)};
    sample.bytes = look->stream.bytes + hfl_min(survey->place, size - sample.size);
    const hfl_cost ratio =
        survey->has_reads ? (hfl_cost){READS_RATIO, SAMPLE_ERROR, 0} : ratio_to_matches(look, &sample);
    const size_t hoped =
        (ratio.bytes * survey->found + HFL_PAR * (survey->windows - survey->found)) / survey->windows;
    const size_t duplicated = hoped < HFL_PAR ? hfl_duplicated_share(look) : 0;
    const size_t gain = HFL_PAR - hfl_min(hoped, HFL_PAR);
    return (hfl_cost){hoped, ratio.error + gain / GAIN_ERROR_SHARE + duplicated * DUPLICATES_ERROR, 0};
}

static void propose(hfl_look *look) {
    const size_t size = look->stream.size;
    const hfl_habit_survey survey = !look->forced && may_have_records(look)
                                        ? hfl_survey_habits(look->stream.bytes, size)
                                        : (hfl_habit_survey){0};
    if (survey.found == 0) {
        return;
    }
    /* After matches, and with such an error that both are really coded. */
    const hfl_cost unknown = {HFL_PAR + 1, 2 * (size_t)HFL_PAR, 0};
    const hfl_cost par = {HFL_PAR, 0, 0};
    const hfl_effort *effort = look->planner->effort;
    hfl_cost cost = size >= (size_t)SAMPLES_MIN * SAMPLE_SIZE_MIN ? estimate(look, &survey) : unknown;
    if (hfl_may_beat(effort, cost, par, size) && hfl_may_beat(effort, par, cost, size)) {
        cost = unknown;
    }
    cost.nanoseconds = hfl_time(look->weight, PICOSECONDS);
    hfl_offer_beside_matches(look, &(hfl_form){.method = &hfl_fields_transform}, cost);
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
