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
    return (hfl_region_finder){sampler, content, size, {0, size, {HFL_NO_FILTER, 0}}, 0, INTERVAL_MIN};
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

hfl_region hfl_next_region(hfl_region_finder *finder) {
    for (size_t place = next_place(finder); place != 0; place = next_place(finder)) {
        const hfl_guess guess = hfl_probe_search(finder->sampler, finder->content + place);
        hfl_region closed = finder->open;
        closed.end = closed.start;
        if (same_guess(guess, finder->open.guess) || !wins(finder, guess, place, true)) {
            finder->interval = hfl_min(2 * finder->interval, INTERVAL_MAX);
        } else {
            finder->interval = INTERVAL_MIN;
            if (wins(finder, guess, hfl_min(place + SECOND_OPINION, last_place(finder)), true)) {
                closed.end = find_boundary(finder, guess, place);
                finder->open = (hfl_region){closed.end, finder->size, guess};
            }
        }
        finder->probed = place;
        if (closed.end > closed.start) {
            return closed;
        }
    }
    return finder->open;
}
