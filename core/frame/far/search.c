#include "frame/far/search.h"

#include "base/compiler.h"

enum {
    /* The shortest copies that pay for their place in the list. A distance that is used again costs least. */
    LENGTH_MIN = 64,
    LENGTH_MIN_AT_LAST_DISTANCE = 32,
    /* The model finds repeats within a chunk itself, unless they are far apart or it has chosen a filter. */
    LENGTH_MIN_IN_CHUNK = 1024,
    /* Sparse anchors leave shorter repeats to the dense ones, which choose better among them. */
    LENGTH_MIN_IF_SPARSE = 512,
    /* This far past the end of a copy, its distance is tried again all along. Further on it is tried at
     * anchors, for as many bytes as the copy has. */
    SHORT_EDIT = 64,
    /* A repeat this long that is left to the model is not looked at again from its other anchors. */
    SKIPPED_LENGTH_MIN = 256,
    /* A copy may replace an earlier one of this length plus four times its own, which keeps the time linear.
     */
    REPLACED_LENGTH = 1024,
    COMPARED_BLOCK = 256,
    PREFETCH_ANCHORS = 8
};

static size_t common_prefix(const uint8_t *a, const uint8_t *b, size_t limit) {
    size_t size = 0;
    while (limit - size >= 8) {
        const uint64_t difference = hfl_load_le64(a + size) ^ hfl_load_le64(b + size);
        if (difference != 0) {
            return size + (size_t)__builtin_ctzll(difference) / 8;
        }
        size += 8;
        while (size % COMPARED_BLOCK == 0 && limit - size >= COMPARED_BLOCK &&
               memcmp(a + size, b + size, COMPARED_BLOCK) == 0) {
            size += COMPARED_BLOCK;
        }
    }
    while (size < limit && a[size] == b[size]) {
        size++;
    }
    return size;
}

static size_t common_suffix(const uint8_t *a_end, const uint8_t *b_end, size_t limit) {
    size_t size = 0;
    for (; limit - size >= 8; size += 8) {
        const uint64_t difference = hfl_load_le64(a_end - size - 8) ^ hfl_load_le64(b_end - size - 8);
        if (difference != 0) {
            return size + (size_t)__builtin_clzll(difference) / 8;
        }
    }
    while (size < limit && *(a_end - size - 1) == *(b_end - size - 1)) {
        size++;
    }
    return size;
}

/* The byte that lies at some distance before one of the chunk, in memory that goes on around it. */
typedef struct {
    const uint8_t *byte; /* NULL if it is out of reach */
    size_t before;
    size_t from; /* counts the byte itself */
    bool is_reference;
} source;

HFL_INLINE source source_of(hfl_search *search, size_t at, uint64_t distance) {
    const uint64_t position = search->position + at;
    const bool is_reference = distance > position;
    const hfl_span reference = search->reference;
    if (is_reference ? distance - position > reference.size : distance == 0 || distance > search->window) {
        return (source){.byte = NULL};
    }
    const uint64_t place = position - distance + (is_reference ? reference.size : 0);
    const hfl_extent extent = is_reference ? (hfl_extent){reference.bytes, reference.size, 0}
                                           : hfl_history_extent(&search->history, place);
    const size_t before = (size_t)(place - extent.start);
    return (source){extent.bytes != NULL ? extent.bytes + before : NULL, before, extent.size - before,
                    is_reference};
}

/* How many bytes from `at`, up to `limit`, repeat at `distance`. A repeat ends where the reference does. */
static size_t length_from(hfl_search *search, size_t at, uint64_t distance, size_t limit) {
    for (size_t length = 0;;) {
        const source from = source_of(search, at + length, distance);
        if (from.byte == NULL) {
            return length;
        }
        const size_t equal =
            common_prefix(search->content.bytes + at + length, from.byte, hfl_min(limit - length, from.from));
        length += equal;
        if (equal < from.from || length == limit || from.is_reference) {
            return length;
        }
    }
}

/* How many bytes before `at`, up to `limit`, belong to the same repeat as that one. */
static size_t length_before(hfl_search *search, size_t at, uint64_t distance, size_t limit) {
    const uint64_t position = search->position + at;
    limit = distance <= position ? (size_t)hfl_min64(limit, position - distance) : limit;
    size_t length = 0;
    while (length < limit) {
        const source last = source_of(search, at - length - 1, distance);
        if (last.byte == NULL) {
            break;
        }
        const size_t equal = common_suffix(search->content.bytes + at - length, last.byte + 1,
                                           hfl_min(limit - length, last.before + 1));
        length += equal;
        if (equal <= last.before) {
            break;
        }
    }
    return length;
}

/* The longest copy at `distance` that holds the byte `at` and starts no earlier than `floor`. */
static hfl_copy copy_around(hfl_search *search, size_t at, uint64_t distance, size_t floor) {
    const size_t after =
        length_from(search, at, distance, (size_t)hfl_min64(search->content.size - at, distance));
    const size_t before =
        after != 0 ? length_before(search, at, distance, (size_t)hfl_min64(at - floor, distance - after)) : 0;
    return (hfl_copy){(uint32_t)(at - before), (uint32_t)(before + after), distance};
}

static size_t end_of(const hfl_copies *copies) {
    return hfl_gap_before(*copies, copies->count, 0).start;
}

/* The table holds one place for a key, which need not be the best. So a copy is often found late, and then
 * replaces the short ones before it that it covers. */
static void add_copy(hfl_search *search, hfl_copies *copies, hfl_copy copy) {
    const size_t found = copy.length;
    while (copies->count != 0 && copy.start == end_of(copies)) {
        const hfl_copies others = {copies->all, copies->count - 1};
        const size_t needed = copies->all[others.count].length;
        const size_t limit = (size_t)hfl_min64(copy.start - end_of(&others), copy.distance - copy.length);
        const size_t more = needed <= REPLACED_LENGTH + 4 * found
                                ? length_before(search, copy.start, copy.distance, limit)
                                : 0;
        if (more < needed) {
            break;
        }
        copy.start -= (uint32_t)more;
        copy.length += (uint32_t)more;
        *copies = others;
    }
    copies->all[copies->count++] = copy;
}

/* After an edit that moved nothing, the repeat goes on at the same distance. */
static void resume_after_edits(hfl_search *search, hfl_copies *copies, uint64_t distance) {
    for (size_t at = end_of(copies); at < hfl_min(end_of(copies) + SHORT_EDIT, search->content.size);) {
        const hfl_copy copy = copy_around(search, at, distance, end_of(copies));
        if (copy.length >= LENGTH_MIN_AT_LAST_DISTANCE) {
            add_copy(search, copies, copy);
            at = end_of(copies);
        } else {
            at += LENGTH_MIN_AT_LAST_DISTANCE;
        }
    }
}

/* Adds the known copies that start by `at`, as far as others have not covered them. */
static void take_known(hfl_search *search, hfl_copies *copies, hfl_copies *known, size_t at) {
    for (; known->count != 0 && known->all->start <= at; known->all++, known->count--) {
        const size_t start = hfl_max(known->all->start, end_of(copies));
        const size_t end = hfl_copy_end(known->all);
        if (start + LENGTH_MIN_AT_LAST_DISTANCE <= end) {
            add_copy(search, copies,
                     (hfl_copy){(uint32_t)start, (uint32_t)(end - start), known->all->distance});
        }
    }
}

/* Whether `least` bytes of a copy are more than runs of one value, which the model codes for next to nothing.
 */
static bool has_substance(const hfl_search *search, hfl_copy copy, size_t least) {
    const uint8_t *bytes = search->content.bytes + copy.start;
    size_t substance = 8 + copy.length % 8;
    for (size_t i = 8; substance < least && i + 8 <= copy.length; i += 8) {
        substance += hfl_load_le64(bytes + i) != hfl_load_le64(bytes + i - 8) ? 8 : 0;
    }
    return substance >= least;
}

/* The best of the copies that were tried at one anchor. */
typedef struct {
    size_t at;
    size_t floor;
    hfl_copy best;      /* its length is 0 while there is none */
    size_t refused_end; /* up to here a repeat is left to the model, and not worth another look */
} contest;

/* A quick test that most guesses fail: a copy of `least` bytes has half of them on one side of the anchor. */
HFL_INLINE bool may_reach(hfl_search *search, const contest *here, uint64_t distance, size_t least) {
    const source from = source_of(search, here->at, distance);
    const uint8_t *own = search->content.bytes + here->at;
    const size_t half = least / 2;
    if (from.byte == NULL || hfl_min(from.before, here->at) < half ||
        hfl_min(from.from, search->content.size - here->at) < half) {
        return from.byte != NULL;
    }
    return distance >= least && (hfl_load_le64(own + half - 8) == hfl_load_le64(from.byte + half - 8) ||
                                 hfl_load_le64(own - half) == hfl_load_le64(from.byte - half));
}

HFL_INLINE void try_distance(hfl_search *search, contest *here, uint64_t distance, size_t length_min) {
    const size_t least = distance <= here->at ? LENGTH_MIN_IN_CHUNK : length_min;
    if (distance == 0 || distance == here->best.distance || !may_reach(search, here, distance, least)) {
        return;
    }
    const hfl_copy copy = copy_around(search, here->at, distance, here->floor);
    if (copy.length >= least && has_substance(search, copy, least)) {
        here->best = copy.length > here->best.length ? copy : here->best;
    } else if (copy.length >= SKIPPED_LENGTH_MIN) {
        here->refused_end = hfl_max(here->refused_end, hfl_copy_end(&copy));
    }
}

static void prefetch_for(hfl_search *search, const hfl_anchor *anchor) {
    if (anchor->earlier > anchor->start) {
        __builtin_prefetch(source_of(search, anchor->start, anchor->earlier).byte);
    }
    if (search->reference.size != 0) {
        __builtin_prefetch(hfl_anchor_slot(search->reference_anchors, anchor->key));
    }
}

static uint64_t distance_in_reference(const hfl_search *search, const hfl_anchor *anchor) {
    const size_t size = search->reference.size;
    return size != 0 ? hfl_anchor_table_distance(search->reference_anchors, anchor->key,
                                                 size + search->position + anchor->start)
                     : 0;
}

void hfl_search_copies(hfl_search *search, hfl_anchors anchors, hfl_anchor_spacing spacing, hfl_copies known,
                       hfl_copies *copies) {
    const bool is_sparse = spacing == HFL_ANCHORS_SPARSE;
    const size_t length_min = is_sparse ? LENGTH_MIN_IF_SPARSE : LENGTH_MIN;
    contest here = {.refused_end = 0};
    copies->count = 0;
    if (known.count == 0) {
        resume_after_edits(search, copies, search->reference.size);
    }
    for (size_t i = 0; i < anchors.count; i++) {
        const hfl_anchor *anchor = &anchors.all[i];
        take_known(search, copies, &known, anchor->start);
        if (anchor->start < hfl_max(end_of(copies), here.refused_end)) {
            continue;
        }
        prefetch_for(search, &anchors.all[hfl_min(i + PREFETCH_ANCHORS, anchors.count - 1)]);
        here = (contest){.at = anchor->start, .floor = end_of(copies)};
        const hfl_copy *last = copies->count != 0 ? &copies->all[copies->count - 1] : NULL;
        if (last != NULL && here.at - here.floor < last->length) {
            try_distance(search, &here, last->distance, LENGTH_MIN_AT_LAST_DISTANCE);
        }
        if (is_sparse || anchor->earlier > here.at) {
            try_distance(search, &here, anchor->earlier, length_min);
        }
        try_distance(search, &here, distance_in_reference(search, anchor), length_min);
        if (here.best.length != 0) {
            add_copy(search, copies, here.best);
            resume_after_edits(search, copies, here.best.distance);
        }
    }
    take_known(search, copies, &known, search->content.size);
}
