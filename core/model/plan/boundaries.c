#include "model/plan/boundaries.h"

enum {
    /* Probes start close together and spread out while they agree. */
    INTERVAL_MIN = 24 * 1024,
    INTERVAL_MAX = 128 * 1024,
    /* A new guess has to win again this much further on, which keeps oddities from starting stretches. */
    SECOND_OPINION = 341 * HFL_PROBE_GRID,
    BOUNDARY_STEP = 512,
    STRETCH_MIN = 2 * 1024
};

hfl_boundary_finder hfl_boundary_finder_over(hfl_sampler *sampler, const uint8_t *content, size_t size) {
    return (hfl_boundary_finder){.sampler = sampler,
                                 .content = content,
                                 .size = size,
                                 .open = {.end = size},
                                 .interval = INTERVAL_MIN};
}

/* The nearest place for a probe at or before `offset`. */
static size_t place_at(size_t offset) {
    return offset - offset % HFL_PROBE_GRID;
}

static size_t last_place(const hfl_boundary_finder *finder) {
    return place_at(finder->size - HFL_PROBE_AFTER);
}

/* 0 when no probe is left. A place always leaves room for its second opinion. */
static size_t next_place(const hfl_boundary_finder *finder) {
    if (finder->probed == 0) {
        return HFL_PROBE_BEFORE;
    }
    const size_t wanted = place_at(finder->probed + finder->interval);
    if (finder->suspect > finder->probed) {
        return hfl_min(wanted, finder->suspect);
    }
    const size_t limit = last_place(finder) - SECOND_OPINION;
    return finder->probed + SECOND_OPINION > limit ? 0 : hfl_min(wanted, limit);
}

static bool same_guess(hfl_guess a, hfl_guess b) {
    return hfl_filters_equal(&a.filter, &b.filter) && a.phase == b.phase;
}

typedef enum {
    LOSES,
    WINS_NARROWLY,
    WINS_CLEARLY /* by enough to pay for a new segment */
} outcome;

/* How `guess` does at `place` against the guess of the open stretch. */
static outcome compete(const hfl_boundary_finder *finder, const hfl_guess *guess, size_t place) {
    const size_t cost = hfl_probe_cost(finder->sampler, finder->content + place, guess);
    const size_t to_beat = hfl_probe_cost(finder->sampler, finder->content + place, &finder->open.guess);
    const bool both_planes =
        guess->filter.kind == HFL_FILTER_VALUES && finder->open.guess.filter.kind == HFL_FILTER_VALUES;
    const size_t margin = cost / (both_planes ? 24 : 64) + 32;
    return cost + margin < to_beat ? WINS_CLEARLY : cost < to_beat ? WINS_NARROWLY : LOSES;
}

static void keep_runner_up(hfl_stretch *stretch, const hfl_guess *guess) {
    if (guess->filter.kind == HFL_FILTER_VALUES && !same_guess(*guess, stretch->runners_up[0])) {
        stretch->runners_up[1] = stretch->runners_up[0];
        stretch->runners_up[0] = *guess;
    }
}

/* Bisects between the latest probe and `place`, where `guess` won. A probe across the boundary goes to the
 * kind that fills most of it. */
static size_t find_boundary(const hfl_boundary_finder *finder, hfl_guess guess, size_t place) {
    size_t before = finder->probed;
    if (before == 0) {
        return 0;
    }
    while (place - before > BOUNDARY_STEP) {
        const size_t middle = place_at((before + place) / 2);
        if (compete(finder, &guess, middle) != LOSES) {
            place = middle;
        } else {
            before = middle;
        }
    }
    const size_t boundary = before + HFL_PROBE_SIZE / 2;
    return boundary < finder->open.start + STRETCH_MIN ? finder->open.start : boundary;
}

/* Whether the data at `place` is so like that of the latest search that another would be wasted. Plain bytes
 * of one entropy can be anything, so they are always searched. */
static bool looks_unchanged(hfl_boundary_finder *finder, size_t place) {
    if (finder->open.guess.filter.kind == HFL_FILTER_NONE) {
        return false;
    }
    const hfl_profile profile =
        hfl_probe_profile(finder->sampler, finder->content + place, &finder->open.guess);
    if (finder->settled && hfl_profiles_alike(&profile, &finder->profile)) {
        return true;
    }
    finder->settled = true;
    finder->profile = profile;
    return false;
}

/* Whether a search at `place` finds a better guess than that of the open stretch. */
static bool finds_change(hfl_boundary_finder *finder, size_t place, hfl_guess *guess) {
    if (looks_unchanged(finder, place)) {
        return false;
    }
    *guess = hfl_probe_search(finder->sampler, finder->content + place);
    outcome result = same_guess(*guess, finder->open.guess) ? LOSES : compete(finder, guess, place);
    if (result == WINS_CLEARLY) {
        finder->settled = false;
        finder->interval = INTERVAL_MIN;
        result = compete(finder, guess, place + SECOND_OPINION);
    }
    if (result == WINS_NARROWLY) {
        keep_runner_up(&finder->open, guess);
    }
    return result == WINS_CLEARLY;
}

static void probe_at(hfl_boundary_finder *finder, size_t place) {
    finder->interval = hfl_min(2 * finder->interval, INTERVAL_MAX);
    hfl_guess guess;
    if (!finds_change(finder, place, &guess)) {
        finder->probed = place;
    } else if (place - finder->probed > INTERVAL_MIN) {
        /* A third kind of data may lie in so wide a gap. */
        finder->suspect = place;
        finder->interval = hfl_round_up((place - finder->probed) / 2, HFL_PROBE_GRID);
    } else {
        finder->open = (hfl_stretch){find_boundary(finder, guess, place), finder->size, .guess = guess};
        finder->probed = place;
    }
}

/* A small chunk gets one probe if it has room for it, and no second opinion. */
static hfl_stretch whole_chunk(const hfl_boundary_finder *finder) {
    hfl_stretch stretch = finder->open;
    if (finder->size >= HFL_PROBE_BEFORE + HFL_PROBE_AFTER) {
        const size_t middle = place_at((HFL_PROBE_BEFORE + last_place(finder)) / 2);
        stretch.guess = hfl_probe_search(finder->sampler, finder->content + middle);
    }
    return stretch;
}

hfl_stretch hfl_next_stretch(hfl_boundary_finder *finder) {
    if (finder->size < (size_t)2 * SECOND_OPINION + HFL_PROBE_AFTER) {
        return whole_chunk(finder);
    }
    for (size_t place = next_place(finder); place != 0; place = next_place(finder)) {
        hfl_stretch before = finder->open;
        probe_at(finder, place);
        if (finder->open.start > before.start) {
            before.end = finder->open.start;
            return before;
        }
    }
    return finder->open;
}
