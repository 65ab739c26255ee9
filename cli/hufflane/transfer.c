#include "hufflane/transfer.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>

#include "common/report.h"
#include "hufflane/archive.h"
#include "hufflane/range.h"
#include "hufflane/salvage.h"
#include "hufflane/system.h"

#define COPY_BUFFER_SIZE ((size_t)256 * 1024)

static verify_side input_side(const cli_job *job) {
    return job->settings->action == ACTION_COMPRESS ? VERIFY_CONTENT : VERIFY_ARCHIVE;
}

static verify_side output_side(const cli_job *job) {
    return job->settings->action == ACTION_COMPRESS ? VERIFY_ARCHIVE : VERIFY_CONTENT;
}

/* An archive has yet to get its end, so it has failed once its reader is gone, even while no input comes. */
static bool check_reader(cli_job *job) {
    if (job->settings->action != ACTION_COMPRESS || !has_lost_reader(job->output.target.fd)) {
        return true;
    }
    raise(SIGPIPE);
    job->output.error = EPIPE;
    return false;
}

/* For a source that is read in order. */
static bool read_and_observe(void *opaque, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    cli_job *job = opaque;
    hfl_source source = input_source(job->input);
    if (!source.read(source.opaque, dst, capacity, offset, size)) {
        return false;
    }
    if (*size == HFL_READ_AGAIN || *size == HFL_READ_FLUSH) {
        return check_reader(job);
    }
    if (job->verifier) {
        verifier_take(job->verifier, input_side(job), dst, *size);
    }
    return true;
}

static bool write_output(void *opaque, const void *src, size_t size) {
    cli_job *job = opaque;
    job->over_limit = size > job->settings->max_output - job->output.size;
    if (job->over_limit || !output_write(&job->output, src, size)) {
        return false;
    }
    /* A file is read back instead, which also checks the writing. */
    if (job->verifier && job->output.kind != OUTPUT_FILE) {
        verifier_take(job->verifier, output_side(job), src, size);
    }
    progress_update(&job->progress, job->settings->range.given ? job->output.size : job->input->bytes_read);
    return true;
}

static hfl_status pass_through(cli_input *input, const hfl_sink *sink) {
    uint8_t *buffer = malloc(COPY_BUFFER_SIZE);
    hfl_status status = buffer ? HFL_OK : HFL_ERROR_MEMORY;
    size_t size = 0;
    for (uint64_t offset = 0; status == HFL_OK; offset += size) {
        if (!input_read(input, buffer, COPY_BUFFER_SIZE, offset, &size)) {
            status = HFL_ERROR_READ;
        } else if (size == 0) {
            break;
        } else if (!sink->write(sink->opaque, buffer, size)) {
            status = HFL_ERROR_WRITE;
        }
    }
    free(buffer);
    return status;
}

static hfl_status move_bytes(cli_job *job) {
    const hfl_source in_order = {read_and_observe, job, false};
    const hfl_source source = job->verifier || !job->input->seekable ? in_order : input_source(job->input);
    const hfl_sink sink = {write_output, job};
    if (job->settings->action == ACTION_COMPRESS) {
        return hfl_encode_transfer(job->codec->encoder, &source, &sink);
    }
    if (job->settings->range.given) {
        return range_extract(job, &source, &sink);
    }
    if (job->settings->salvage) {
        return salvage_archive(job, &source, &sink);
    }
    if (job->passes_through) {
        return pass_through(job->input, &sink);
    }
    const hfl_source written = output_as_source(&job->output);
    return hfl_decode_transfer_rereading(job->codec->decoder, &source, &sink, written.read ? &written : NULL);
}

static bool report_failure(const cli_job *job, hfl_status status) {
    if (job->over_limit || status == HFL_ERROR_OUTPUT_LIMIT) {
        return report(job->input->name, "%s is larger than the limit of %" PRIu64 " bytes (--max-output)",
                      job->settings->salvage ? "the content to salvage, intact or not," : "the output",
                      job->settings->max_output);
    }
    return job->output.error != 0 ? output_report_error(&job->output)
                                  : archive_report(job->input, job->codec->decoder, status);
}

static bool verify(const cli_job *job) {
    if (job->output.kind == OUTPUT_FILE &&
        !verifier_take_file(job->verifier, output_side(job), job->output.target.fd)) {
        return report_errno(job->output.target.name, "cannot read back to verify");
    }
    const char *problem = verifier_finish(job->verifier);
    return !problem || report(job->input->name, "verification with %s failed: %s",
                              verifier_kernel(job->verifier), problem);
}

bool transfer_run(cli_job *job) {
    if (job->verifier) {
        verifier_start(job->verifier);
    }
    hfl_status status = move_bytes(job);
    progress_erase(&job->progress);
    if (status != HFL_OK) {
        return report_failure(job, status);
    }
    if (job->settings->action == ACTION_COMPRESS && !reference_check_unchanged(job->reference)) {
        return false;
    }
    if (job->settings->action != ACTION_COMPRESS && !job->passes_through) {
        archive_warn_of_padding(job->input, job->codec->decoder, job->settings);
    }
    return job->loss != LOST_ALL && output_end(&job->output) && (!job->verifier || verify(job));
}
