/* A kernel set: every routine whose speed depends on the instruction set.
 * All sets give the same results as the reference, on any input. */
#ifndef HFL_KERNELS_KERNELS_H
#define HFL_KERNELS_KERNELS_H

#include "hufflane.h"
#include "kernels/depths.h"
#include "kernels/entropy.h"
#include "kernels/fields.h"
#include "kernels/filter.h"
#include "kernels/match.h"
#include "kernels/sorting.h"

typedef struct {
    const char *name;
    /* XXH3, 64 bits. */
    uint64_t (*hash)(const void *src, size_t size);
    hfl_entropy_kernels entropy;
    hfl_depth_kernels depths;
    hfl_fields_kernels fields;
    hfl_filter_kernels filter;
    hfl_match_kernels match;
    hfl_sorting_kernels sorting;
} hfl_kernels;

/* The set that `name` stands for, under the rules of hfl_kernel_resolve. It lives as long as the process. */
hfl_status hfl_kernels_select(const char *name, const hfl_kernels **kernels);

#endif
