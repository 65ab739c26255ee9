/* Finds records by their magic and header check, wherever they lie in a damaged archive. The source is read
 * once, in order, through a sliding window. */
#ifndef HFL_FRAME_SCANNER_H
#define HFL_FRAME_SCANNER_H

#include "frame/decoder.h"

#define HFL_NOT_PINNED UINT64_MAX

typedef struct {
    hfl_decoder *decoder; /* worker 0 lends its input buffer for the window */
    hfl_input input;
    uint64_t window_start;
    size_t window_size;
    bool at_end;
    /* The window keeps all from here on, so that a scan can look ahead and come back. */
    uint64_t pinned;
    uint64_t wasted;    /* bytes searched or checked to no avail */
    hfl_status failure; /* of a read or an allocation; the scanner then finds nothing more */
} hfl_scanner;

typedef struct {
    uint64_t position;
    hfl_record record;
} hfl_find;

static inline uint64_t hfl_find_end(const hfl_find *find) {
    return find->position + hfl_record_size(&find->record);
}

/* The end of what has been read; once `at_end` is set, the size of the archive. */
static inline uint64_t hfl_scanner_reach(const hfl_scanner *scanner) {
    return scanner->window_start + scanner->window_size;
}

/* Reads the header at exactly `position`. */
hfl_status hfl_scanner_read(hfl_scanner *scanner, uint64_t position, hfl_find *find);

/* What the footer says of a record that ends at `end`, if one does; 0 if those bytes are not at hand. */
uint32_t hfl_scanner_footer(hfl_scanner *scanner, uint64_t end);

/* Finds the first valid header that starts at or after `from`, and before `limit`. */
bool hfl_scanner_search(hfl_scanner *scanner, uint64_t from, uint64_t limit, hfl_find *find);

/* The end of the zeros that start at `position`. */
uint64_t hfl_scanner_skip_zeros(hfl_scanner *scanner, uint64_t position);

/* Checks the rest of a record as far as that needs no decoding, and so in time that follows its size. */
hfl_status hfl_scanner_check(hfl_scanner *scanner, const hfl_find *find);

/* The body of a record that passed that check. It is valid until the next call on the scanner. */
const uint8_t *hfl_scanner_body(hfl_scanner *scanner, const hfl_find *find);

/* Forged headers can overlap so that every byte is checked over and over. Optional work stops while it is
 * out of proportion to the input, which keeps the time linear. */
void hfl_scanner_waste(hfl_scanner *scanner, size_t size);
bool hfl_scanner_may_waste(const hfl_scanner *scanner);

/* Where to search on after a damaged record. Bytes may be missing from it, so that is within it. */
uint64_t hfl_scanner_resume(hfl_scanner *scanner, const hfl_find *damaged);

#endif
