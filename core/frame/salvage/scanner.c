#include "frame/salvage/scanner.h"

#include "frame/body.h"
#include "frame/padding.h"

enum {
    SEARCH_STEP = 64 * 1024,
    WASTE_ALLOWANCE = 512 << 20,
    WASTE_PER_BYTE_READ = 16
};

/* Drops what is no longer needed. A third of the window is then free, so bytes are moved only a few times. */
static void slide(hfl_scanner *scanner, uint64_t keep_from, uint64_t end) {
    hfl_scratch *window = &scanner->decoder->workers[0].input;
    const size_t dropped = (size_t)(keep_from - scanner->window_start);
    if (dropped != 0) {
        scanner->window_start = keep_from;
        scanner->window_size -= dropped;
        memmove(window->bytes, window->bytes + dropped, scanner->window_size);
    }
    const size_t needed = (size_t)(end - keep_from);
    scanner->failure =
        hfl_scratch_reserve(window, &scanner->decoder->heap, needed + needed / 2, scanner->window_size);
}

static void extend(hfl_scanner *scanner, uint64_t position, uint64_t end) {
    const hfl_scratch *window = &scanner->decoder->workers[0].input;
    if (end - scanner->window_start > window->capacity) {
        /* A footer is sought just before a header, so that much more stays. */
        const uint64_t first = position < scanner->pinned ? position : scanner->pinned;
        const uint64_t start = scanner->window_start;
        slide(scanner, first > start + HFL_FOOTER_SIZE ? first - HFL_FOOTER_SIZE : start, end);
    }
    const uint64_t reach = hfl_scanner_reach(scanner);
    hfl_span fetched = {NULL, 0};
    if (scanner->failure == HFL_OK) {
        scanner->failure = hfl_input_fetch(&scanner->input, reach, (size_t)(end - reach),
                                           window->bytes + scanner->window_size, &fetched);
    }
    scanner->window_size += fetched.size;
    scanner->at_end = hfl_scanner_reach(scanner) < end;
}

/* Up to `size` bytes. Unless the archive has ended, `position` is within the scanner's reach. */
static hfl_span view(hfl_scanner *scanner, uint64_t position, size_t size) {
    if (scanner->failure == HFL_OK && !scanner->at_end && position + size > hfl_scanner_reach(scanner)) {
        extend(scanner, position, position + size);
    }
    const size_t visible = scanner->failure == HFL_OK ? scanner->window_size : 0;
    const hfl_input window =
        hfl_input_in_memory(scanner->decoder->workers[0].input.bytes, visible, scanner->window_start);
    return hfl_input_view(&window, position, size);
}

hfl_status hfl_scanner_read(hfl_scanner *scanner, uint64_t position, hfl_find *find) {
    const hfl_span header = view(scanner, position, HFL_HEADER_SIZE);
    find->position = position;
    return hfl_header_read(scanner->decoder->settings.kernels, &find->record, header.bytes, header.size);
}

uint32_t hfl_scanner_footer(hfl_scanner *scanner, uint64_t end) {
    const hfl_span footer = view(scanner, end - HFL_FOOTER_SIZE, HFL_FOOTER_SIZE);
    return footer.size == HFL_FOOTER_SIZE ? hfl_load_le32(footer.bytes) : 0;
}

bool hfl_scanner_search(hfl_scanner *scanner, uint64_t from, uint64_t limit, hfl_find *find) {
    for (uint64_t position = from; position < limit;) {
        if (hfl_scanner_read(scanner, position++, find) == HFL_OK) {
            return true;
        }
        const uint64_t reach = hfl_scanner_reach(scanner);
        const bool runs_low = position + HFL_HEADER_SIZE > reach;
        const hfl_span ahead = view(scanner, position, runs_low ? SEARCH_STEP : (size_t)(reach - position));
        if (ahead.size == 0) {
            return false;
        }
        const uint8_t *magic = memchr(ahead.bytes, (uint8_t)HFL_MAGIC[0], ahead.size);
        const size_t skipped = magic != NULL ? (size_t)(magic - ahead.bytes) : ahead.size;
        position += skipped;
        scanner->wasted += skipped + 1;
    }
    return false;
}

uint64_t hfl_scanner_skip_zeros(hfl_scanner *scanner, uint64_t position) {
    for (size_t zeros = SEARCH_STEP; zeros == SEARCH_STEP; position += zeros) {
        zeros = hfl_leading_zeros(view(scanner, position, SEARCH_STEP));
    }
    return position;
}

hfl_status hfl_scanner_check(hfl_scanner *scanner, const hfl_find *find) {
    const hfl_span whole = view(scanner, find->position, hfl_record_size(&find->record));
    if (whole.size < hfl_record_size(&find->record)) {
        return HFL_ERROR_TRUNCATED;
    }
    return hfl_body_verify(scanner->decoder->settings.kernels, &find->record, whole.bytes + HFL_HEADER_SIZE);
}

const uint8_t *hfl_scanner_body(hfl_scanner *scanner, const hfl_find *find) {
    return view(scanner, find->position + HFL_HEADER_SIZE, find->record.body_size).bytes;
}

void hfl_scanner_waste(hfl_scanner *scanner, size_t size) {
    scanner->wasted += size;
}

bool hfl_scanner_may_waste(const hfl_scanner *scanner) {
    return scanner->wasted <= WASTE_ALLOWANCE + WASTE_PER_BYTE_READ * hfl_scanner_reach(scanner);
}

uint64_t hfl_scanner_resume(hfl_scanner *scanner, const hfl_find *damaged) {
    hfl_scanner_waste(scanner, hfl_record_size(&damaged->record) + damaged->record.content_size);
    return hfl_scanner_may_waste(scanner) ? damaged->position + 1 : hfl_find_end(damaged);
}
