#include "hufflane/codec.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/report.h"
#include "hufflane/threads.h"

static hfl_status create_contexts(cli_codec *codec, const cli_settings *settings, unsigned threads) {
    *codec = (cli_codec){NULL, NULL, NULL};
    hfl_options options = settings->options;
    options.threads = threads;
    options.accept_padding = true;
    /* The sink enforces the limit on what is written. Salvage also takes it as leave to fill large gaps. */
    options.max_output = settings->salvage && settings->max_output < UINT64_MAX ? settings->max_output : 0;
    /* --analyze and -b make their own encoders, but wrong options should fail here, once. */
    hfl_status status = uses_encoder(settings) ? hfl_encoder_create(&codec->encoder, &options)
                                               : hfl_decoder_create(&codec->decoder, &options);
    return status == HFL_OK && settings->verify ? verifier_create(&codec->verifier, &options) : status;
}

static int exit_status_of(hfl_status status, const hfl_options *options) {
    const char *cause = hfl_status_string(status);
    switch (status) {
    case HFL_OK:
        return EXIT_SUCCESS;
    case HFL_ERROR_KERNEL_UNKNOWN:
    case HFL_ERROR_KERNEL_UNSUPPORTED:
        report(options->kernel ? options->kernel : getenv("HUFFLANE_KERNEL"),
               "%s%s; --kernels lists the sets", cause, options->kernel ? "" : " (in HUFFLANE_KERNEL)");
        return status == HFL_ERROR_KERNEL_UNKNOWN ? EXIT_USAGE : EXIT_FAILURE;
    case HFL_ERROR_FILTER_UNKNOWN:
        report_usage(options->filter, "%s", cause);
        return EXIT_USAGE;
    default:
        report(NULL, "%s", cause);
        return EXIT_FAILURE;
    }
}

int codec_create(cli_codec *codec, const cli_settings *settings) {
    unsigned threads = threads_to_use(settings);
    hfl_status status = create_contexts(codec, settings, threads);
    /* The system may still refuse so much at once. Fewer threads give the same output. */
    while (status == HFL_ERROR_MEMORY && threads > 1) {
        codec_free(codec);
        threads /= 2;
        status = create_contexts(codec, settings, threads);
    }
    if (status == HFL_OK && settings->verbosity > 1 && settings->action <= ACTION_TEST) {
        report(NULL, "using up to %u thread%s", threads, threads == 1 ? "" : "s");
    }
    return exit_status_of(status, &settings->options);
}

void codec_free(cli_codec *codec) {
    hfl_encoder_free(codec->encoder);
    hfl_decoder_free(codec->decoder);
    verifier_free(codec->verifier);
}

int codec_print_kernels(const cli_settings *settings) {
    const char *selected = NULL;
    hfl_status status = hfl_kernel_resolve(settings->options.kernel, &selected);
    for (size_t i = 0; hfl_kernel_name(i); i++) {
        const char *name = hfl_kernel_name(i);
        bool runs_here = hfl_kernel_resolve(name, NULL) == HFL_OK;
        printf("%-12s %s%s\n", name, runs_here ? "available" : "unsupported",
               status == HFL_OK && strcmp(name, selected) == 0 ? ", selected" : "");
    }
    return exit_status_of(status, &settings->options);
}
