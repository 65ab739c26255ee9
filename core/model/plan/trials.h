/* What matches or sorting would make of some data, judged by coding a few pieces of it. */
#ifndef HFL_MODEL_PLAN_TRIALS_H
#define HFL_MODEL_PLAN_TRIALS_H

#include "model/plan/plan.h"

enum {
    HFL_PIECE_SIZE = 4 * 1024,
    HFL_TRIAL_SIZE_MIN = 4 * HFL_PIECE_SIZE,
    HFL_SAMPLE_LEVEL = 3
};

static inline bool hfl_is_hopeful(const hfl_planner *planner) {
    return planner->effort->trials != HFL_TRY_IF_CLOSE;
}

/* Matches and, at the levels that have it, sorting. */
static inline hfl_kinds hfl_repeat_coders(const hfl_planner *planner) {
    return planner->effort->coders & ~(hfl_kinds)HFL_KINDS_PLAIN;
}

/* The rivals to name, if samples give a chance to the `likely` ones. */
static inline hfl_kinds hfl_rivals_among(const hfl_planner *planner, hfl_kinds likely) {
    if (planner->effort->trials != HFL_TRY_ALWAYS) {
        return likely;
    }
    return hfl_repeat_coders(planner) | ((likely & HFL_KINDS_MATCHES) != 0 ? HFL_KINDS_EVERY_PARSER : 0U);
}

/* What `kind` makes of the bytes in the sampler. Samples are for telling kinds of data apart, so a quick
 * level serves for them. */
size_t hfl_sample_size_under(hfl_planner *planner, hfl_filter_kind kind, size_t size);

/* Copies pieces from all over the bytes into the sampler, about one part in `share`, and returns their size.
 */
size_t hfl_gather_pieces(hfl_sampler *sampler, const uint8_t *bytes, size_t size, size_t share, size_t least);

/* What plain coding makes of the bytes in the sampler. Coding them shows what their tables cost, unless
 * Huffman's floor of a bit a byte hides that. */
size_t hfl_plain_sample_size(hfl_planner *planner, size_t size);

/* What is left of `plain` bytes, if matches make `sampled` bytes of them on the evidence of a sample, and
 * `repeated` bytes in `size` are known to repeat. The two gains overlap, unless one is hopeful. */
size_t hfl_size_after_matches(const hfl_planner *planner, size_t plain, size_t sampled, size_t repeated,
                              size_t size);

#endif
