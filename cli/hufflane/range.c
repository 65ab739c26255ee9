#include "hufflane/range.h"

static hfl_status extract_by_index(cli_job *job, const hfl_source *source, const hfl_sink *sink) {
    const cli_range *range = &job->settings->range;
    hfl_archive *archive = NULL;
    hfl_status status = hfl_archive_open(&archive, job->codec->decoder, source, job->input->size);
    if (status != HFL_OK) {
        return status;
    }
    uint64_t content_size = hfl_archive_describe(archive)->content_size;
    uint64_t length =
        range->to_end && range->offset <= content_size ? content_size - range->offset : range->length;
    job->progress.total = length;
    status = hfl_archive_read(archive, range->offset, length, sink);
    hfl_archive_free(archive);
    return status;
}

/* A sink that lets part of the content through, and ends the transfer once that has passed. */
typedef struct {
    const hfl_sink *sink;
    uint64_t to_skip, to_pass;
    bool is_complete;
} window;

static size_t take_up_to(uint64_t *wanted, size_t size) {
    size_t taken = *wanted < size ? (size_t)*wanted : size;
    *wanted -= taken;
    return taken;
}

static bool write_window(void *opaque, const void *src, size_t size) {
    window *view = opaque;
    size_t skipped = take_up_to(&view->to_skip, size);
    size_t passed = take_up_to(&view->to_pass, size - skipped);
    if (passed > 0 && !view->sink->write(view->sink->opaque, (const uint8_t *)src + skipped, passed)) {
        return false;
    }
    view->is_complete = view->to_skip == 0 && view->to_pass == 0;
    return !view->is_complete;
}

static hfl_status extract_in_passing(cli_job *job, const hfl_source *source, const hfl_sink *sink) {
    const cli_range *range = &job->settings->range;
    job->progress.total = range->length;
    window view = {sink, range->offset, range->to_end ? UINT64_MAX : range->length, false};
    hfl_status status = hfl_decode_transfer(job->codec->decoder, source, &(hfl_sink){write_window, &view});
    if (view.is_complete) {
        return HFL_OK;
    }
    bool fell_short = view.to_skip > 0 || (view.to_pass > 0 && !range->to_end);
    return status == HFL_OK && fell_short ? HFL_ERROR_RANGE : status;
}

hfl_status range_extract(cli_job *job, const hfl_source *source, const hfl_sink *sink) {
    return source->random_access ? extract_by_index(job, source, sink)
                                 : extract_in_passing(job, source, sink);
}
