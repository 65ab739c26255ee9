#include "frame/salvage/nesting.h"

static bool is_intact(hfl_scanner *scanner, const hfl_find *find) {
    hfl_span content;
    hfl_scanner_waste(scanner, find);
    return hfl_scanner_decode(scanner, find, &content) == HFL_OK;
}

/* Records within a damaged chunk are its content, unless the chunk was cut short and they were appended to
 * the stump. Then an unbroken row of them reaches the chunk's claimed end, or ends the archive properly. */
static bool is_confined(hfl_scanner *scanner, hfl_find find, uint64_t claimed_end, uint64_t *resume) {
    while (is_intact(scanner, &find)) {
        const uint64_t end = hfl_find_end(&find);
        const bool ends_frame = find.record.last;
        if (end >= claimed_end) {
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

/* A frame of one chunk has no later header, but its footer reaches back to where the damage began, or a
 * little further if bytes of the header are missing. */
static bool footer_encloses(hfl_scanner *scanner, const hfl_find *suspect, uint64_t claimed_end,
                            uint64_t end) {
    if (suspect->position <= claimed_end || end < hfl_find_end(suspect)) {
        return false;
    }
    const uint64_t span = end - claimed_end;
    const uint32_t footer = hfl_scanner_footer(scanner, end);
    return footer >= span && footer - span < HFL_HEADER_SIZE;
}

/* If `suspect` is in a chunk, the next record of the outer frame is less than a record's length away, and
 * says that its frame began earlier. An inner frame can say the same of an outer record, but only from
 * within another damaged chunk, so the last record to speak is believed. */
static bool is_enclosed(hfl_scanner *scanner, const hfl_find *suspect, uint64_t claimed_end,
                        uint64_t *resume) {
    const uint64_t limit = suspect->position + HFL_RECORD_SIZE_MAX;
    uint32_t owner = suspect->record.frame_id;
    uint64_t position = suspect->position;
    *resume = limit;
    hfl_find find;
    while (hfl_scanner_may_waste(scanner) && hfl_scanner_search(scanner, position, limit, &find)) {
        if (footer_encloses(scanner, suspect, claimed_end, find.position)) {
            *resume = find.position;
            return true;
        }
        if (find.record.frame_id != owner && hfl_frame_began_by(&find, suspect->position)) {
            owner = find.record.frame_id;
            *resume = *resume < find.position ? *resume : find.position;
        }
        position = is_intact(scanner, &find) ? hfl_find_end(&find) : find.position + 1;
    }
    if (scanner->at_end && footer_encloses(scanner, suspect, claimed_end, hfl_scanner_reach(scanner))) {
        *resume = hfl_scanner_reach(scanner);
        return true;
    }
    return owner != suspect->record.frame_id;
}

bool hfl_is_nested(hfl_scanner *scanner, const hfl_find *find, uint64_t claimed_end, uint64_t *resume) {
    scanner->pinned = find->position;
    const bool nested = (find->position < claimed_end && is_confined(scanner, *find, claimed_end, resume)) ||
                        is_enclosed(scanner, find, claimed_end, resume);
    scanner->pinned = HFL_NOT_PINNED;
    return nested;
}
