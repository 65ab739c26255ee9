#include "frame/salvage/nesting.h"

typedef struct {
    hfl_scanner *scanner;
    const hfl_find *suspect;
    const hfl_trail *trail;
    uint64_t limit; /* a record that holds the suspect ends before this */
} inquiry;

static bool is_intact(hfl_scanner *scanner, const hfl_find *find) {
    hfl_scanner_waste(scanner, hfl_record_size(&find->record));
    return hfl_scanner_check(scanner, find) == HFL_OK;
}

/* ---- Signs that the suspect is one of the archive's own frames ---- */

/* Tells whether the suspect starts a frame that is all there and intact, and where that ends. */
static bool starts_whole_frame(const inquiry *in, uint64_t *end) {
    hfl_find find = *in->suspect;
    const uint32_t id = find.record.frame_id;
    while (find.record.frame_id == id && find.record.distance == find.position - in->suspect->position &&
           hfl_scanner_may_waste(in->scanner) && is_intact(in->scanner, &find)) {
        *end = hfl_find_end(&find);
        if (find.record.last) {
            return true;
        }
        if (*end >= in->limit || hfl_scanner_read(in->scanner, *end, &find) != HFL_OK) {
            break;
        }
    }
    return false;
}

/* Whether the bytes from `start` to `end` can be what is left of a record with a footer. */
static bool is_tail_of_frame(const inquiry *in, uint64_t start, uint64_t end) {
    if (end < start + HFL_FOOTER_SIZE) {
        return false;
    }
    const uint32_t footer = hfl_scanner_footer(in->scanner, end);
    return footer >= end - start && footer <= HFL_RECORD_SIZE_MAX;
}

/* An archive's own frames touch each other, where a container such as tar puts something of its own between
 * its members. So this looks for the remains of another frame next to the suspect's, which ends at `end`. */
static bool touches_a_frame(const inquiry *in, uint64_t end) {
    hfl_scanner *scanner = in->scanner;
    hfl_find next;
    if (is_tail_of_frame(in, in->trail->end, in->suspect->position) ||
        hfl_scanner_read(scanner, end, &next) != HFL_ERROR_NOT_HUFFLANE) {
        return true;
    }
    if (!hfl_scanner_search(scanner, end, in->limit, &next)) {
        return scanner->at_end && is_tail_of_frame(in, end, hfl_scanner_reach(scanner));
    }
    if (!hfl_frame_began_by(&next, end)) {
        return is_tail_of_frame(in, end, next.position);
    }
    /* A frame without its start follows. It is not around the suspect if another was cut short before that.
     */
    return in->trail->in_frame || in->suspect->position < in->trail->end;
}

/* ---- Signs that it is content ---- */

/* Records within a damaged chunk are its content, unless the chunk was cut short and they were appended to
 * the stump. Then an unbroken row of them reaches the chunk's claimed end, or ends the archive properly. */
static bool is_confined(const inquiry *in, uint64_t *resume) {
    hfl_scanner *scanner = in->scanner;
    hfl_find find = *in->suspect;
    while (is_intact(scanner, &find)) {
        const uint64_t end = hfl_find_end(&find);
        const bool ends_frame = find.record.last;
        if (end >= in->trail->end) {
            return false;
        }
        if (hfl_scanner_read(scanner, end, &find) != HFL_OK) {
            *resume = end;
            return !ends_frame || end != hfl_scanner_reach(scanner);
        }
    }
    *resume = hfl_scanner_resume(scanner, &find);
    return true;
}

/* Whether something of `size` bytes that ends at `end` began where the damage did, or a little earlier if
 * bytes of its header are missing. */
static bool spans_the_damage(const inquiry *in, uint64_t end, uint32_t size) {
    const uint64_t span = end - in->trail->end;
    return in->suspect->position > in->trail->end && size >= span && size - span < HFL_HEADER_SIZE;
}

/* A frame of one chunk has no later header, but its footer reaches back to its start. */
static bool footer_encloses(const inquiry *in, uint64_t end) {
    return end >= hfl_find_end(in->suspect) &&
           spans_the_damage(in, end, hfl_scanner_footer(in->scanner, end));
}

/* `witness` says that its frame began before the suspect. So would one of a later frame that has lost bytes,
 * unless the frame is known from before, or began just where the damage did. */
static bool is_conclusive(const inquiry *in, const hfl_find *witness) {
    const hfl_record *own = &in->trail->last.record;
    return (in->trail->in_frame && witness->record.frame_id == own->frame_id &&
            witness->record.content_offset > own->content_offset) ||
           spans_the_damage(in, witness->position, witness->record.distance);
}

typedef enum {
    ENCLOSURE_NONE,
    ENCLOSURE_POSSIBLE,
    ENCLOSURE_CERTAIN
} enclosure;

/* If the suspect is in a chunk, the next record of the outer frame is less than a record's length away, and
 * says that its frame began earlier. An inner frame can say the same of an outer record, but only from
 * within another damaged chunk, so the last record to speak is believed. */
static enclosure find_enclosure(const inquiry *in, uint64_t *resume) {
    hfl_scanner *scanner = in->scanner;
    const hfl_find *suspect = in->suspect;
    uint32_t owner = suspect->record.frame_id;
    enclosure found = ENCLOSURE_POSSIBLE;
    uint64_t position = suspect->position;
    *resume = in->limit;
    hfl_find find;
    while (hfl_scanner_may_waste(scanner) && hfl_scanner_search(scanner, position, in->limit, &find)) {
        if (footer_encloses(in, find.position)) {
            *resume = find.position;
            return ENCLOSURE_CERTAIN;
        }
        if (find.record.frame_id != owner && hfl_frame_began_by(&find, suspect->position)) {
            owner = find.record.frame_id;
            found = is_conclusive(in, &find) ? ENCLOSURE_CERTAIN : found;
            *resume = *resume < find.position ? *resume : find.position;
        }
        position = is_intact(scanner, &find) ? hfl_find_end(&find) : find.position + 1;
    }
    if (scanner->at_end && footer_encloses(in, hfl_scanner_reach(scanner))) {
        *resume = hfl_scanner_reach(scanner);
        return ENCLOSURE_CERTAIN;
    }
    return owner != suspect->record.frame_id ? found : ENCLOSURE_NONE;
}

/* Whether the suspect lies in a damaged frame of one chunk whose header and footer are both in place. */
static bool is_between_header_and_footer(const inquiry *in) {
    const hfl_record *own = &in->trail->last.record;
    return own->last && hfl_find_end(in->suspect) <= in->trail->end &&
           hfl_scanner_footer(in->scanner, in->trail->end) == hfl_record_size(own);
}

static hfl_nesting judge(const inquiry *in, uint64_t *resume) {
    if (is_between_header_and_footer(in)) {
        *resume = in->trail->end;
        return HFL_NESTED;
    }
    uint64_t end = 0;
    const bool is_whole = starts_whole_frame(in, &end);
    const bool looks_own = is_whole && touches_a_frame(in, end);
    if (!looks_own && in->suspect->position < in->trail->end && is_confined(in, resume)) {
        return HFL_NESTED;
    }
    const enclosure found = find_enclosure(in, resume);
    if (found == ENCLOSURE_NONE || (found == ENCLOSURE_POSSIBLE && looks_own)) {
        return HFL_NOT_NESTED;
    }
    return found == ENCLOSURE_POSSIBLE && is_whole ? HFL_PERHAPS_NESTED : HFL_NESTED;
}

hfl_nesting hfl_judge_nesting(hfl_scanner *scanner, const hfl_find *find, const hfl_trail *trail,
                              uint64_t *resume) {
    scanner->pinned = find->position;
    const hfl_nesting verdict =
        judge(&(inquiry){scanner, find, trail, find->position + HFL_RECORD_SIZE_MAX}, resume);
    scanner->pinned = HFL_NOT_PINNED;
    return verdict;
}
