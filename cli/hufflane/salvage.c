#include "hufflane/salvage.h"

#include <inttypes.h>
#include <stdio.h>

#include "common/report.h"

typedef struct {
    cli_job *job;
    uint64_t zeros;
} salvage_tally;

static void describe_content(char *text, size_t capacity, const hfl_loss *loss) {
    const char *filling = loss->zeros == 0 ? "left out" : "filled with zeros";
    if (loss->content_size == 0) {
        snprintf(text, capacity, "no content lost");
    } else if (loss->content_size != HFL_SIZE_UNKNOWN) {
        snprintf(text, capacity, "lost range %" PRIu64 ":%" PRIu64 ", %s", loss->output_offset,
                 loss->content_size, filling);
    } else if (loss->zeros > 0) {
        snprintf(text, capacity, "lost range %" PRIu64 ":%" PRIu64 ", %s, and perhaps more",
                 loss->output_offset, loss->zeros, filling);
    } else {
        snprintf(text, capacity, "lost range %" PRIu64 ":unknown, %s", loss->output_offset, filling);
    }
}

static void report_loss(void *opaque, const hfl_loss *loss) {
    salvage_tally *tally = opaque;
    tally->zeros += loss->zeros;
    char content[128];
    describe_content(content, sizeof content, loss);
    progress_erase(&tally->job->progress);
    report(tally->job->input->name, "at offset %" PRIu64 ": %s; %s", loss->archive_offset,
           hfl_status_string(loss->cause), content);
}

hfl_status salvage_archive(cli_job *job, const hfl_source *source, const hfl_sink *sink) {
    salvage_tally tally = {job, 0};
    hfl_status status = hfl_salvage(job->codec->decoder, source, sink, report_loss, &tally);
    if (status == HFL_OK || status == HFL_ERROR_READ || status == HFL_ERROR_WRITE ||
        status == HFL_ERROR_MEMORY || status == HFL_ERROR_OUTPUT_LIMIT) {
        return status;
    }
    uint64_t recovered = job->output.size - tally.zeros;
    progress_erase(&job->progress);
    report(job->input->name, "recovered %" PRIu64 " bytes", recovered);
    job->loss = recovered > 0 ? LOST_SOME : LOST_ALL;
    return HFL_OK;
}
