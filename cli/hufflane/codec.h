/* The library's contexts, made once and used for every file. */
#ifndef CLI_HUFFLANE_CODEC_H
#define CLI_HUFFLANE_CODEC_H

#include "hufflane/settings.h"
#include "hufflane/verify.h"

/* Each is NULL unless the settings need it. */
typedef struct {
    hfl_encoder *encoder;
    hfl_decoder *decoder;
    cli_verifier *verifier;
} cli_codec;

/* Reports a failure and returns the exit status for it. Call codec_free in either case. */
int codec_create(cli_codec *codec, const cli_settings *settings);
void codec_free(cli_codec *codec);

/* --kernels, which lists the sets even while a wrong one is asked for. Returns the exit status. */
int codec_print_kernels(const cli_settings *settings);

#endif
