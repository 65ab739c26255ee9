#include "hufflane/benchmark.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/escape.h"
#include "common/json.h"
#include "common/report.h"
#include "hufflane/system.h"
#include "hufflane/units.h"

#define SAMPLE_SIZE_MAX ((size_t)128 << 20)
#define SECONDS_A_DIRECTION 0.15

typedef struct {
    char *content, *archive, *restored;
    size_t content_size, archive_capacity, archive_size, restored_size;
    hfl_encoder *encoder;
    hfl_decoder *decoder;
    json_writer *json; /* NULL for a table */
} trial;

static bool load_sample(trial *run, cli_input *input, const hfl_options *options) {
    if (!input_load(input, SAMPLE_SIZE_MAX, &run->content, &run->content_size)) {
        return false;
    }
    /* The first level has the smallest chunks, and so the largest bound. */
    run->archive_capacity = hfl_compress_bound_with(run->content_size, options);
    run->archive = malloc(run->archive_capacity);
    run->restored = malloc(run->content_size + 1);
    return (run->archive && run->restored) || report_errno(input->name, "cannot measure");
}

static hfl_status compress(trial *run) {
    return hfl_encode(run->encoder, run->archive, run->archive_capacity, &run->archive_size, run->content,
                      run->content_size);
}

static hfl_status decompress(trial *run) {
    return hfl_decode(run->decoder, run->restored, run->content_size, &run->restored_size, run->archive,
                      run->archive_size);
}

/* Other work on the machine only ever adds time, so the shortest run is the truest. */
static hfl_status time_best_run(double *best, hfl_status (*step)(trial *), trial *run) {
    hfl_status status = HFL_OK;
    for (double spent = 0; status == HFL_OK && spent < SECONDS_A_DIRECTION;) {
        double start = monotonic_seconds();
        status = step(run);
        double seconds = monotonic_seconds() - start;
        *best = spent == 0 || seconds < *best ? seconds : *best;
        spent += seconds;
    }
    return status;
}

static hfl_status time_both_directions(trial *run, double seconds[2], const hfl_options *options) {
    /* What the previous set restored must not pass for this one's. */
    for (size_t i = 0; i < run->content_size; i++) {
        run->restored[i] = (char)~run->content[i];
    }
    run->decoder = NULL;
    hfl_status status = hfl_encoder_create(&run->encoder, options);
    status = status == HFL_OK ? hfl_decoder_create(&run->decoder, options) : status;
    status = status == HFL_OK ? time_best_run(&seconds[0], compress, run) : status;
    status = status == HFL_OK ? time_best_run(&seconds[1], decompress, run) : status;
    hfl_encoder_free(run->encoder);
    hfl_decoder_free(run->decoder);
    return status;
}

static void print_result(const trial *run, const hfl_options *options, const double seconds[2]) {
    size_t size = run->content_size;
    json_writer *json = run->json;
    if (!json) {
        printf("  %-12s %12zu %7s %14s %14s\n", options->kernel, run->archive_size,
               format_percent(run->archive_size, size).text, format_speed(size, seconds[0]).text,
               format_speed(size, seconds[1]).text);
        fflush(stdout);
        return;
    }
    json_open(json, NULL, '{');
    json_integer(json, "level", (uint64_t)options->level);
    json_string(json, "kernel", options->kernel);
    json_integer(json, "compressed_size", run->archive_size);
    json_real(json, "ratio", (double)run->archive_size / (double)size);
    json_real(json, "compress_bytes_per_second", round((double)size / seconds[0]));
    json_real(json, "decompress_bytes_per_second", round((double)size / seconds[1]));
    json_close(json, '}');
}

static bool measure_set(trial *run, const char *name, const hfl_options *options) {
    double seconds[2] = {0, 0};
    hfl_status status = time_both_directions(run, seconds, options);
    if (status != HFL_OK) {
        return report(name, "with %s: %s", options->kernel, hfl_status_string(status));
    }
    size_t size = run->content_size;
    if (run->restored_size != size || memcmp(run->restored, run->content, size) != 0) {
        return report(name, "with %s: the restored data differs", options->kernel);
    }
    print_result(run, options, seconds);
    return true;
}

static void print_heading(const char *name, size_t size, const hfl_options *options) {
    print_escaped(stdout, name, strlen(name));
    printf(": %s%zu bytes, level %d, %u thread%s\n", size == SAMPLE_SIZE_MAX ? "the first " : "", size,
           options->level, options->threads, options->threads > 1 ? "s" : "");
    printf("  %-12s %12s %7s %14s %14s\n", "kernel", "size", "ratio", "compress", "decompress");
}

static bool measure_sets(trial *run, const char *name, const hfl_options *options) {
    if (!run->json) {
        print_heading(name, run->content_size, options);
    }
    bool succeeded = true;
    hfl_options one_set = *options;
    for (size_t i = 0; (one_set.kernel = hfl_kernel_name(i)) != NULL; i++) {
        bool is_wanted = !options->kernel || strcmp(options->kernel, one_set.kernel) == 0;
        if (is_wanted && hfl_kernel_resolve(one_set.kernel, NULL) == HFL_OK) {
            succeeded &= measure_set(run, name, &one_set);
        }
    }
    return succeeded;
}

static bool measure_levels(trial *run, const char *name, const cli_settings *settings) {
    hfl_options options = settings->options;
    options.threads = options.threads ? options.threads : 1;
    json_writer *json = run->json;
    if (json) {
        json_open(json, NULL, '{');
        json_string(json, "file", name);
        json_integer(json, "size", run->content_size);
        json_integer(json, "threads", options.threads);
        json_open(json, "results", '[');
    }
    bool succeeded = true;
    for (; options.level <= settings->end_level; options.level++) {
        succeeded &= measure_sets(run, name, &options);
    }
    if (json) {
        json_close(json, ']');
        json_close(json, '}');
    }
    return succeeded;
}

bool benchmark_file(cli_input *input, const cli_settings *settings) {
    trial run = {.json = settings->json ? &(json_writer){0} : NULL};
    bool succeeded =
        load_sample(&run, input, &settings->options) && measure_levels(&run, input->name, settings);
    free(run.content);
    free(run.archive);
    free(run.restored);
    return succeeded;
}
