/* --salvage. */
#ifndef CLI_HUFFLANE_SALVAGE_H
#define CLI_HUFFLANE_SALVAGE_H

#include "hufflane/job.h"

/* Lists the losses. They set `job->loss`, and only stopping early is a failure. */
hfl_status salvage_archive(cli_job *job, const hfl_source *source, const hfl_sink *sink);

#endif
