/* What higher levels would reach. */
#ifndef CLI_ANALYZE_TRIALS_H
#define CLI_ANALYZE_TRIALS_H

#include "hufflane/analyze/findings.h"
#include "hufflane/analyze/sample.h"

/* Fills in the trials and the advice, from the level and the sizes in `found`. */
hfl_status try_higher_levels(file_findings *found, const stream_sample *sample, const hfl_options *options);

#endif
