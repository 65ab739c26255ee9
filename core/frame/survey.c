/* A test of an archive that tells which model coded each part of it. */
#include "frame/arguments.h"
#include "frame/decode_records.h"

typedef struct {
    const hfl_walk *walk; /* stands just past the chunk that is being decoded */
    uint64_t content_offset;
    void (*report)(void *opaque, const hfl_part *part);
    void *opaque;
} surveyor;

static void report_part(void *opaque, const char *model, size_t content_size, size_t coded_size) {
    surveyor *survey = opaque;
    const hfl_part part = {
        .frame = survey->walk->frames - 1,
        .chunk = survey->walk->chunks - 1,
        .content_offset = survey->content_offset,
        .content_size = content_size,
        .coded_size = coded_size,
        .model = model,
    };
    survey->content_offset += content_size;
    survey->report(survey->opaque, &part);
}

hfl_status hfl_survey(hfl_decoder *decoder, const hfl_source *source,
                      void (*report)(void *opaque, const hfl_part *part), void *opaque) {
    if (decoder == NULL || !hfl_source_is_valid(source) || report == NULL) {
        return HFL_ERROR_ARGUMENT;
    }
    surveyor survey = {.walk = &decoder->walk, .report = report, .opaque = opaque};
    const hfl_model_observer observer = {report_part, &survey};
    hfl_decoder_reset(decoder);
    return hfl_decode_records(decoder, &(hfl_decode_task){.input.source = source, .observer = &observer});
}
