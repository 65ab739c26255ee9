/* An allocator that runs out after a given number of allocations. */
#ifndef TESTS_CODE_SCARCE_H
#define TESTS_CODE_SCARCE_H

#include "hufflane.h"

/* Runs `attempt` with 0, 1, 2... allocations allowed until it succeeds. Checks that it needs some, fails
 * with HFL_ERROR_MEMORY until then, and never leaks. */
void assert_survives_scarcity(hfl_status (*attempt)(const hfl_allocator *allocator));

#endif
