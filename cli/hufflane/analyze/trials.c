#include "hufflane/analyze/trials.h"

#include "hufflane/settings.h"

/* A level pays if it leaves at most this share of the size: less would not be worth the lost speed. */
#define PAYING_SHARE 0.95

static const int TRIAL_LEVELS[TRIALS_MAX] = {DEFAULT_LEVEL, BEST_LEVEL, 10, HFL_LEVEL_MAX};

hfl_status try_higher_levels(file_findings *found, const stream_sample *sample, const hfl_options *options) {
    found->sample_size = sample->size;
    if (found->level == HFL_LEVEL_MAX) {
        return HFL_OK;
    }
    size_t present = 0;
    hfl_status status = sample_size_at_level(&present, sample, *options, found->level);
    for (size_t i = 0; status == HFL_OK && i < TRIALS_MAX; i++) {
        if (TRIAL_LEVELS[i] <= found->level) {
            continue;
        }
        size_t size = 0;
        status = sample_size_at_level(&size, sample, *options, TRIAL_LEVELS[i]);
        const double share = (double)size / (double)present;
        level_trial *trial = &found->trials[found->trial_count++];
        *trial = (level_trial){TRIAL_LEVELS[i], (uint64_t)(share * (double)found->compressed_size + 0.5)};
        if (found->advice == NULL && share <= PAYING_SHARE) {
            found->advice = trial;
        }
    }
    return status;
}
