#include "model/plan/boundaries.h"

enum {
    /* Probes start close together and spread out while they agree. */
    INTERVAL_MIN = 24 * 1024,
    INTERVAL_MAX = 128 * 1024,
    /* A new guess has to win again this much further on, which keeps oddities from starting stretches. */
    SECOND_OPINION = 341 * HFL_PROBE_GRID,
    /* A guess made in a quiet place can be poor for data of much the same profile, so searches recur. */
    PATIENCE = 4,
    BOUNDARY_STEP = 512,
    /* Distances of profiles, in bits for each byte of a probe. */
    ALIKE = HFL_PROBE_SIZE / 2,
    UNLIKE = HFL_PROBE_SIZE,
    STRETCH_MIN = 2 * 1024
};

hfl_boundary_finder hfl_boundary_finder_over(hfl_sampler *sampler, const uint8_t *content, size_t size) {
    return (hfl_boundary_finder){.gauge.sampler = sampler,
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

typedef enum {
    LOSES_CLEARLY,
    LOSES_NARROWLY,
    WINS_NARROWLY,
    WINS_CLEARLY /* by enough to pay for a new segment */
} outcome;

/* How `guess` does at `place` against the guess of the open stretch. */
static outcome compete(hfl_boundary_finder *finder, const hfl_guess *guess, size_t place) {
    const size_t cost = hfl_probe_cost(&finder->gauge, finder->content + place, guess);
    const size_t to_beat = hfl_probe_cost(&finder->gauge, finder->content + place, &finder->open.guess);
    const bool both_planes =
        guess->filter.kind == HFL_FILTER_VALUES && finder->open.guess.filter.kind == HFL_FILTER_VALUES;
    const size_t margin = cost / (both_planes ? 24 : 64) + 32;
    return cost < to_beat ? (cost + margin < to_beat ? WINS_CLEARLY : WINS_NARROWLY)
                          : (cost < to_beat + margin ? LOSES_NARROWLY : LOSES_CLEARLY);
}

static hfl_profile profile_at(hfl_boundary_finder *finder, size_t place) {
    return hfl_probe_profile(&finder->gauge, finder->content + place, &finder->open.guess);
}

static size_t distance_at(hfl_boundary_finder *finder, size_t place, const hfl_profile *from) {
    const hfl_profile profile = profile_at(finder, place);
    return hfl_profile_distance(&profile, from);
}

static void keep_runner_up(hfl_stretch *stretch, const hfl_guess *guess) {
    if (guess->filter.kind == HFL_FILTER_VALUES && !hfl_guesses_equal(guess, &stretch->runners_up[0])) {
        stretch->runners_up[1] = stretch->runners_up[0];
        stretch->runners_up[0] = *guess;
    }
}

/* Bisects between the latest probe and `place`, where `guess` won. A probe across the boundary goes to the
 * kind that fills most of it. It goes to the side that it resembles, unless that is in doubt and its costs
 * are not. */
static size_t find_boundary(hfl_boundary_finder *finder, hfl_guess guess, size_t place) {
    size_t before = finder->probed;
    if (before == 0) {
        return 0;
    }
    const hfl_profile sides[] = {profile_at(finder, before), profile_at(finder, place)};
    while (place - before > BOUNDARY_STEP) {
        const size_t middle = place_at((before + place) / 2);
        const hfl_profile profile = profile_at(finder, middle);
        const size_t from_old = hfl_profile_distance(&profile, &sides[0]);
        const size_t from_new = hfl_profile_distance(&profile, &sides[1]);
        const outcome result = 3 * hfl_min(from_old, from_new) < hfl_max(from_old, from_new)
                                   ? WINS_NARROWLY
                                   : compete(finder, &guess, middle);
        const bool changed = result == WINS_CLEARLY || (result != LOSES_CLEARLY && from_new < from_old);
        place = changed ? middle : place;
        before = changed ? before : middle;
    }
    const size_t boundary = before + HFL_PROBE_SIZE / 2;
    return boundary < finder->open.start + STRETCH_MIN ? finder->open.start : boundary;
}

/* Whether a search at `place` finds a guess that deserves a stretch: one that is clearly better than that of
 * the open stretch, or just better where the data has changed much. While the data stays like that of the
 * latest search, there is none. */
static bool finds_change(hfl_boundary_finder *finder, size_t place, hfl_guess *guess) {
    const hfl_filter_kind kind = finder->open.guess.filter.kind;
    const bool is_text = hfl_probe_is_text(finder->content + place);
    if (is_text && kind == HFL_FILTER_NONE) {
        finder->settled = false;
        return false;
    }
    const hfl_profile earlier = finder->profile;
    const hfl_profile profile = profile_at(finder, place);
    const size_t distance = finder->settled ? hfl_profile_distance(&profile, &earlier) : 0;
    /* Values often grow louder or calmer and stay what they are, while bytes of one profile can be anything.
     */
    const size_t tolerance = kind == HFL_FILTER_VALUES ? (finder->gauge.sampler->thorough ? ALIKE : UNLIKE)
                                                       : (finder->gauge.sampler->thorough ? 0 : ALIKE);
    if (finder->settled && distance < tolerance && !is_text && finder->patience > 0) {
        finder->patience--;
        return false;
    }
    finder->settled = true;
    finder->patience = PATIENCE;
    finder->profile = profile;
    *guess = hfl_probe_search(&finder->gauge, finder->content + place);
    const outcome first =
        hfl_guesses_equal(guess, &finder->open.guess) ? LOSES_NARROWLY : compete(finder, guess, place);
    const bool unlike = distance > UNLIKE;
    if (first < WINS_NARROWLY) {
        return false;
    }
    if (first == WINS_NARROWLY && !unlike) {
        keep_runner_up(&finder->open, guess);
        return false;
    }
    finder->settled = false;
    finder->interval = INTERVAL_MIN;
    const outcome second = compete(finder, guess, place + SECOND_OPINION);
    if (second == WINS_NARROWLY) {
        keep_runner_up(&finder->open, guess);
    }
    return second == WINS_CLEARLY || (second == WINS_NARROWLY && unlike &&
                                      distance_at(finder, place + SECOND_OPINION, &earlier) > UNLIKE);
}

static void probe_at(hfl_boundary_finder *finder, size_t place) {
    finder->interval = hfl_min(2 * finder->interval, INTERVAL_MAX);
    const bool settled = finder->settled;
    const hfl_profile profile = finder->profile;
    hfl_guess guess;
    if (!finds_change(finder, place, &guess)) {
        finder->probed = place;
    } else if (place - finder->probed > INTERVAL_MIN) {
        /* A third kind of data may lie in so wide a gap. */
        finder->suspect = place;
        finder->settled = settled;
        finder->profile = profile;
        finder->interval = hfl_round_up((place - finder->probed) / 2, HFL_PROBE_GRID);
    } else {
        finder->open = (hfl_stretch){find_boundary(finder, guess, place), finder->size, .guess = guess};
        finder->probed = place;
        finder->settled = true;
        finder->patience = finder->gauge.sampler->thorough ? 0 : 1;
        finder->profile = profile_at(finder, place);
    }
}

/* A small chunk gets one probe if it has room for it, and no second opinion. */
static hfl_stretch whole_chunk(hfl_boundary_finder *finder) {
    hfl_stretch stretch = finder->open;
    if (finder->size >= HFL_PROBE_BEFORE + HFL_PROBE_AFTER) {
        const size_t middle = place_at((HFL_PROBE_BEFORE + last_place(finder)) / 2);
        stretch.guess = hfl_probe_search(&finder->gauge, finder->content + middle);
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
