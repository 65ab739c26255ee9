/* --range. */
#ifndef CLI_HUFFLANE_RANGE_H
#define CLI_HUFFLANE_RANGE_H

#include "hufflane/job.h"

/* Seeks through the index where the source allows, and otherwise decodes from the start. */
hfl_status range_extract(cli_job *job, const hfl_source *source, const hfl_sink *sink);

#endif
