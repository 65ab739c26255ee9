/* How many threads to run. */
#ifndef CLI_HUFFLANE_THREADS_H
#define CLI_HUFFLANE_THREADS_H

#include "hufflane/settings.h"

/* What -T asks for, or else what the cores and the cgroup afford. Fewer if a ulimit leaves no room. */
unsigned threads_to_use(const cli_settings *settings);

#endif
