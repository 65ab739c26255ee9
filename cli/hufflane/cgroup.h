/* The limits that Linux's control groups, version 1 or 2, set on this process. */
#ifndef CLI_HUFFLANE_CGROUP_H
#define CLI_HUFFLANE_CGROUP_H

#include <stdint.h>

/* Each is UINT64_MAX if there is none, as on other systems. */
typedef struct {
    uint64_t cores; /* the CPU quota, rounded up */
    uint64_t memory;
} cgroup_limits;

/* The tightest among the process's own group and those above it. */
cgroup_limits cgroup_find_limits(void);

#endif
