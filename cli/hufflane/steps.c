#include "hufflane/steps.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "common/escape.h"
#include "common/report.h"
#include "hufflane/archive.h"
#include "hufflane/system.h"
#include "hufflane/transfer.h"
#include "hufflane/units.h"

static bool examine_archive(cli_job *job) {
    const cli_settings *settings = job->settings;
    if (settings->action == ACTION_COMPRESS) {
        return true;
    }
    /* Damage can make the start look like anything, or make it unreadable. */
    if (settings->salvage) {
        return archive_check_terminal(job->input, settings);
    }
    bool may_pass = settings->force && !settings->range.given && output_goes_to_stdout(job->input, settings);
    if (!archive_peek(job->input, job->codec->decoder, settings, may_pass)) {
        return false;
    }
    job->passes_through = may_pass && archive_is_other_data(job->input, job->codec->decoder);
    return job->passes_through || archive_check_format(job->input);
}

/* Text that goes to a pipe usually ends up on the same terminal, where the line would garble it. */
static bool wants_progress(const cli_job *job) {
    struct stat target;
    if (job->settings->verbosity < 0 || job->settings->no_progress ||
        (job->output.kind == OUTPUT_STREAM && isatty(job->output.target.fd))) {
        return false;
    }
    return job->settings->verbosity > 0 || job->settings->action != ACTION_DECOMPRESS ||
           fstat(job->output.target.fd, &target) != 0 || !S_ISFIFO(target.st_mode);
}

static bool is_symbolic_link(const char *path) {
    struct stat entry;
    return lstat(path, &entry) == 0 && S_ISLNK(entry.st_mode);
}

/* Why --rm does not apply; NULL if it does. */
static const char *reason_to_keep(const cli_job *job) {
    if (may_be_partial(job->settings)) {
        return "--range and --salvage never remove an archive";
    }
    if (job->output.kind != OUTPUT_FILE) {
        return "the output is not a file that hufflane made";
    }
    if (!input_is_named_file(job->input)) {
        return "it is not a regular file";
    }
    if (reference_is(job->reference, &job->input->status)) {
        return "it is the reference";
    }
    if (job->settings->action == ACTION_DECOMPRESS && hfl_decoder_padding(job->codec->decoder) > 0) {
        return "the zeros at its end may be damage";
    }
    if (!job->output.target.has_all_attributes) {
        return "the output cannot take its ACL or another of its extended attributes";
    }
    /* -f must not remove /dev/stdin. */
    bool may_remove_link = job->settings->force && standard_descriptor_of(&job->input->status) < 0;
    return !may_remove_link && is_symbolic_link(job->input->path) ? "it is a symbolic link" : NULL;
}

static bool remove_source(const cli_job *job) {
    const cli_input *input = job->input;
    const char *reason = reason_to_keep(job);
    if (reason) {
        if (job->settings->verbosity >= 0) {
            report(input->name, "kept: %s", reason);
        }
        return true;
    }
    if (!input_is_unchanged(input) || !input_is_all_read(input)) {
        return report(input->name, "kept: it changed while it was being read");
    }
    return unlink(input->path) == 0 || report_errno(input->name, "cannot remove");
}

static void warn_of_change(const cli_job *job) {
    const cli_input *input = job->input;
    if (job->settings->action == ACTION_COMPRESS && job->settings->verbosity >= 0 && input->seekable &&
        S_ISREG(input->status.st_mode) && !input_is_unchanged(input)) {
        report(input->name, "warning: it changed while it was being read");
    }
}

static void print_summary(const cli_job *job) {
    bool compressing = job->settings->action == ACTION_COMPRESS;
    uint64_t in = input_size(job->input), out = job->output.size;
    uint64_t content = compressing ? in : out, archive = compressing ? out : in;
    print_escaped(stderr, job->input->name, strlen(job->input->name));
    fprintf(stderr, ": %s -> %s", format_size(in).text, format_size(out).text);
    if (content > 0 && !may_be_partial(job->settings)) {
        fprintf(stderr, " (%s)", format_percent(archive, content).text);
    }
    fprintf(stderr, ", %s", format_speed(content, monotonic_seconds() - job->progress.start).text);
    if (job->verifier) {
        fprintf(stderr, ", verified with %s", verifier_kernel(job->verifier));
    }
    fputs(job->settings->action == ACTION_TEST ? ", OK\n" : "\n", stderr);
}

static bool produce_output(cli_job *job) {
    const cli_settings *settings = job->settings;
    job->verifier = job->passes_through ? NULL : job->codec->verifier;
    job->progress = progress_start(job->input->name, job->input->size, wants_progress(job));
    if (!transfer_run(job)) {
        return false;
    }
    bool is_whole = job->loss == LOST_NOTHING && !settings->range.given;
    if (!output_commit(&job->output, is_whole) || job->loss == LOST_SOME) {
        return false;
    }
    if (settings->verbosity > 0) {
        print_summary(job);
    }
    if (settings->remove_source && job->input->path) {
        return remove_source(job);
    }
    warn_of_change(job);
    return true;
}

bool steps_run(cli_input *input, const cli_reference *reference, const cli_codec *codec,
               const cli_settings *settings, job_history *history) {
    cli_job job = {.settings = settings, .codec = codec, .input = input, .reference = reference};
    /* What is wrong with a file says more than what is wrong with its output's name. But a pipe may be idle,
     * and a failure to open the output must not wait for it. */
    if (!input->may_idle && !examine_archive(&job)) {
        return false;
    }
    bool succeeded = output_open(&job.output, input, reference, settings, &history->claims) &&
                     (!input->may_idle || examine_archive(&job)) && produce_output(&job);
    history->stdout_failed = job.output.error != 0 && output_goes_to_stdout(input, settings);
    output_close(&job.output);
    return succeeded;
}
