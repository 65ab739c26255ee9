/* The steps of a job: open the output, transfer, commit, and only then remove the source. */
#ifndef CLI_HUFFLANE_STEPS_H
#define CLI_HUFFLANE_STEPS_H

#include "hufflane/job.h"

/* What a job leaves for those after it. Starts as zeros. */
typedef struct {
    output_claims claims;
    bool stdout_failed;
} job_history;

/* Compresses, decompresses or tests one input, and reports what goes wrong. */
bool steps_run(cli_input *input, const cli_reference *reference, const cli_codec *codec,
               const cli_settings *settings, job_history *history);

#endif
