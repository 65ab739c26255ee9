#include "model/regions.h"

enum {
    /* Probes start close together and spread out while they agree. */
    INTERVAL_MIN = 32 * 1024,
    INTERVAL_MAX = 128 * 1024,
    /* A new guess has to win again this much further on, which keeps oddities from starting regions. */
    SECOND_OPINION = 8 * 1024,
    BOUNDARY_STEP = 512,
    REGION_MIN = 2 * 1024
};

hfl_region_finder hfl_region_finder_over(hfl_sampler *sampler, const uint8_t *content, size_t size) {
    return (hfl_region_finder){.sampler = sampler,
                               .content = content,
                               .size = size,
                               .open = {0, size, {HFL_NO_FILTER, 0}},
                               .interval = INTERVAL_MIN};
}

static size_t last_place(const hfl_region_finder *finder) {
    return (finder->size - HFL_PROBE_AFTER) / HFL_PLANES_MAX * HFL_PLANES_MAX;
}

/* 0 when no probe is left. */
static size_t next_place(const hfl_region_finder *finder) {
    if (finder->size < HFL_PROBE_BEFORE + HFL_PROBE_AFTER) {
        return 0;
    }
    if (finder->probed == 0) {
        return HFL_PROBE_BEFORE;
    }
    if (finder->probed + (size_t)2 * SECOND_OPINION > last_place(finder)) {
        return 0;
    }
    return hfl_min(finder->probed + finder->interval, last_place(finder) - SECOND_OPINION);
}

static bool same_guess(hfl_guess a, hfl_guess b) {
    return a.filter.kind == b.filter.kind && a.filter.width == b.filter.width &&
           a.filter.channels == b.filter.channels && a.phase == b.phase;
}

/* Whether `guess` is cheaper at `place` than the guess of the open region; `clearly`, by enough to pay for
 * a new segment. */
static bool wins(const hfl_region_finder *finder, hfl_guess guess, size_t place, bool clearly) {
    const size_t cost = hfl_probe_cost(finder->sampler, finder->content + place, guess);
    const size_t margin = clearly ? cost / 64 + 32 : 0;
    return cost + margin < hfl_probe_cost(finder->sampler, finder->content + place, finder->open.guess);
}

/* Bisects between the latest probe and `place`, where `guess` won. A probe across the boundary goes to the
 * kind that fills most of it. */
static size_t find_boundary(const hfl_region_finder *finder, hfl_guess guess, size_t place) {
    size_t before = finder->probed;
    if (before == 0) {
        return 0;
    }
    while (place - before > BOUNDARY_STEP) {
        const size_t middle = (before + place) / 2 / HFL_PLANES_MAX * HFL_PLANES_MAX;
        if (wins(finder, guess, middle, false)) {
            place = middle;
        } else {
            before = middle;
        }
    }
    const size_t boundary = before + HFL_PROBE_SIZE / 2;
    return boundary < finder->open.start + REGION_MIN ? finder->open.start : boundary;
}

/* Whether the data at `place` is so like that of the latest search that another would be wasted. Plain bytes
 * of one entropy can be anything, so they are always searched. */
static bool looks_unchanged(hfl_region_finder *finder, size_t place) {
    if (finder->open.guess.filter.kind == HFL_FILTER_NONE) {
        return false;
    }
    const hfl_profile profile =
        hfl_probe_profile(finder->sampler, finder->content + place, finder->open.guess);
    if (finder->settled && hfl_profiles_alike(&profile, &finder->profile)) {
        return true;
    }
    finder->settled = true;
    finder->profile = profile;
    return false;
}

/* Opens a new region if the kind of data has changed by `place`. */
static void examine(hfl_region_finder *finder, size_t place) {
    finder->interval = hfl_min(2 * finder->interval, INTERVAL_MAX);
    if (looks_unchanged(finder, place)) {
        return;
    }
    const hfl_guess guess = hfl_probe_search(finder->sampler, finder->content + place);
    if (finder->size < (size_t)2 * SECOND_OPINION + HFL_PROBE_AFTER) {
        finder->open.guess = guess; /* the only probe of a small chunk */
        return;
    }
    if (same_guess(guess, finder->open.guess) || !wins(finder, guess, place, true)) {
        return;
    }
    finder->interval = INTERVAL_MIN;
    finder->settled = wins(finder, guess, place + SECOND_OPINION, true);
    if (finder->settled) {
        finder->open = (hfl_region){find_boundary(finder, guess, place), finder->size, guess};
        finder->profile = hfl_probe_profile(finder->sampler, finder->content + place, guess);
    }
}

hfl_region hfl_next_region(hfl_region_finder *finder) {
    for (size_t place = next_place(finder); place != 0; place = next_place(finder)) {
        const hfl_region before = finder->open;
        examine(finder, place);
        finder->probed = place;
        if (finder->open.start > before.start) {
            return (hfl_region){before.start, finder->open.start, before.guess};
        }
    }
    return finder->open;
}
