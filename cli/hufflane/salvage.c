#include "hufflane/salvage.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "common/report.h"
#include "hufflane/tar.h"

/* What the system reads from a disk as a whole, or not at all. */
#define PAGE_SIZE_MIN 4096

typedef struct {
    cli_job *job;
    const hfl_source *source;
    tar_bridge *tar;
    uint64_t written, zeros;
    uint64_t unreadable;
} salvage_tally;

static size_t at_most(size_t size, uint64_t limit) {
    return limit < size ? (size_t)limit : size;
}

/* A page that the disk cannot read passes as zeros, and the checksums then tell what went with it. */
static bool read_past_bad_pages(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    salvage_tally *tally = opaque;
    const hfl_source *source = tally->source;
    const cli_input *input = tally->job->input;
    if (source->read(source->opaque, dst, capacity, offset, size)) {
        return true;
    }
    if (input->error != EIO || !input->seekable) {
        return false;
    }
    size_t in_page = at_most(capacity, PAGE_SIZE_MIN - (input->start + offset) % PAGE_SIZE_MIN);
    if (in_page == capacity || !source->read(source->opaque, dst, in_page, offset, size)) {
        *size = offset < input->size ? at_most(in_page, input->size - offset) : 0;
        memset(dst, 0, *size);
        tally->unreadable += *size;
    }
    return true;
}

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
    if (loss->content_size > 0) {
        tar_note_loss(tally->tar, loss->output_offset + loss->zeros);
    }
    char skipped[64] = "", content[128];
    if (loss->archive_size > 0) {
        snprintf(skipped, sizeof skipped, "skipped %" PRIu64 " bytes; ", loss->archive_size);
    }
    describe_content(content, sizeof content, loss);
    progress_erase(&tally->job->progress);
    report(tally->job->input->name, "at offset %" PRIu64 ": %s; %s%s", loss->archive_offset,
           hfl_status_string(loss->cause), skipped, content);
}

static bool write_content(void *opaque, const void *src, size_t size) {
    salvage_tally *tally = opaque;
    tally->written += size;
    return tar_write(tally->tar, src, size);
}

static hfl_status salvage_through_bridge(salvage_tally *tally, const hfl_sink *sink) {
    cli_job *job = tally->job;
    tally->tar = tar_create(sink, job->settings->action == ACTION_DECOMPRESS);
    if (!tally->tar) {
        return HFL_ERROR_MEMORY;
    }
    const hfl_source tolerant = {read_past_bad_pages, tally, false};
    hfl_status status =
        hfl_salvage(job->codec->decoder, &tolerant, &(hfl_sink){write_content, tally}, report_loss, tally);
    bool is_written = status != HFL_ERROR_WRITE && tar_finish(tally->tar);
    progress_erase(&job->progress);
    tar_report(tally->tar, job->input->name);
    tar_free(tally->tar);
    return is_written ? status : HFL_ERROR_WRITE;
}

static bool stopped_early(hfl_status status) {
    return status == HFL_ERROR_READ || status == HFL_ERROR_WRITE || status == HFL_ERROR_MEMORY ||
           status == HFL_ERROR_OUTPUT_LIMIT || status == HFL_ERROR_WINDOW_LIMIT ||
           status == HFL_ERROR_REFERENCE_MISSING || status == HFL_ERROR_REFERENCE_WRONG;
}

hfl_status salvage_archive(cli_job *job, const hfl_source *source, const hfl_sink *sink) {
    salvage_tally tally = {.job = job, .source = source};
    hfl_status status = salvage_through_bridge(&tally, sink);
    if (tally.unreadable > 0) {
        report(job->input->name, "cannot read %" PRIu64 " bytes: %s", tally.unreadable, strerror(EIO));
    }
    /* Zeros that stand for an unreadable end can pass for padding. */
    bool is_intact = status == HFL_OK && tally.unreadable == 0;
    if (is_intact || stopped_early(status)) {
        return status;
    }
    uint64_t recovered = tally.written - tally.zeros;
    report(job->input->name, "recovered %" PRIu64 " bytes", recovered);
    job->loss = recovered > 0 ? LOST_SOME : LOST_ALL;
    return HFL_OK;
}
