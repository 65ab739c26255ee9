/* One input on its way to one output. */
#ifndef CLI_HUFFLANE_JOB_H
#define CLI_HUFFLANE_JOB_H

#include "hufflane/codec.h"
#include "hufflane/output/output.h"
#include "hufflane/progress.h"

/* The outcome of --salvage. */
typedef enum {
    LOST_NOTHING,
    LOST_SOME, /* the job fails, but its output is kept */
    LOST_ALL
} job_loss;

typedef struct {
    const cli_settings *settings;
    const cli_codec *codec;
    cli_input *input;
    const cli_reference *reference;
    cli_output output;
    cli_progress progress;
    cli_verifier *verifier; /* NULL unless this job is verified */
    bool passes_through;    /* -dcf on something that is no archive */
    bool over_limit;        /* the sink refused because of --max-output */
    job_loss loss;
} cli_job;

#endif
