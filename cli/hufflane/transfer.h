/* The bytes of a job, from its input through the library to its output. */
#ifndef CLI_HUFFLANE_TRANSFER_H
#define CLI_HUFFLANE_TRANSFER_H

#include "hufflane/job.h"

/* Writes and verifies all of the output. Reports its failures, among them a salvage that finds nothing. */
bool transfer_run(cli_job *job);

#endif
