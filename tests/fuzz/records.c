/* Damage that knows where the records of an archive are. */
#include "fuzz/archives.h"
#include "fuzz/damage.h"
#include "support/forge.h"

typedef struct {
    size_t start;
    hfl_record record;
} found_record;

/* False if the archive does not begin with a whole record. */
static bool choose_record(fuzz_input *input, const fuzz_archive *archive, found_record *found) {
    const size_t number = choose_size(input, 12);
    size_t count = 0;
    for (size_t start = 0; archive->size - start >= HFL_HEADER_SIZE; count++) {
        const hfl_record record = hfl_header_unpack(archive->bytes + start);
        if (hfl_record_size(&record) > archive->size - start) {
            break;
        }
        start += hfl_record_size(&record);
    }
    if (count > 0) {
        found->start = forge_find_record(archive->bytes, archive->size, number % count);
        found->record = hfl_header_unpack(archive->bytes + found->start);
    }
    return count > 0;
}

/* Takes bytes out, or makes a gap that holds what was there. False if they do not fit. */
static bool splice(fuzz_archive *archive, size_t at, size_t removed, size_t added) {
    if (removed > archive->size - at || added > ARCHIVE_SIZE_MAX - archive->size) {
        return false;
    }
    memset(archive->bytes + archive->size, 0, added);
    memmove(archive->bytes + at + added, archive->bytes + at + removed, archive->size - at - removed);
    archive->size = archive->size - removed + added;
    return true;
}

static size_t bulk_size(const hfl_record *record) {
    return record->body_size - hfl_min(record->fields_size, record->body_size);
}

static void damage_header(fuzz_input *input, fuzz_archive *archive, const found_record *found) {
    damage_byte(input, archive->bytes + found->start, HFL_HEADER_SIZE);
}

static void damage_bulk(fuzz_input *input, fuzz_archive *archive, const found_record *found) {
    damage_byte(input, archive->bytes + found->start + HFL_HEADER_SIZE, bulk_size(&found->record));
}

/* With the footer, if there is one. */
static void damage_fields(fuzz_input *input, fuzz_archive *archive, const found_record *found) {
    const size_t before = HFL_HEADER_SIZE + bulk_size(&found->record);
    damage_byte(input, archive->bytes + found->start + before, hfl_record_size(&found->record) - before);
}

/* Makes the bulk or the fields longer or shorter, and has the header and the footer say so. */
static void resize_body(fuzz_input *input, fuzz_archive *archive, const found_record *found) {
    hfl_record record = found->record;
    const size_t way = choose_below(input, 4);
    const size_t from_end = choose_size(input, 12) % (record.body_size + 1);
    const size_t added = way % 2 * (1 + choose_size(input, 6));
    const size_t removed = added == 0 ? hfl_min(1 + choose_size(input, 6), from_end) : 0;
    if (!splice(archive, found->start + HFL_HEADER_SIZE + record.body_size - from_end, removed, added)) {
        return;
    }
    uint8_t *header = archive->bytes + found->start;
    record.body_size = record.body_size - removed + added;
    forge_store(header + HFL_AT_BODY_SIZE, 3, record.body_size);
    if (from_end <= record.fields_size && way / 2 == 0) {
        forge_store(header + HFL_AT_FIELDS_SIZE, 3, record.fields_size - removed + added);
    }
    forge_store(header + HFL_HEADER_SIZE + record.body_size, hfl_footer_size(&record),
                hfl_record_size(&record));
}

static void remove_record(fuzz_input *input, fuzz_archive *archive, const found_record *found) {
    (void)input;
    splice(archive, found->start, hfl_record_size(&found->record), 0);
}

static void copy_record(fuzz_input *input, fuzz_archive *archive, const found_record *found) {
    const size_t size = hfl_record_size(&found->record);
    found_record other;
    if (choose_record(input, archive, &other) && splice(archive, other.start, 0, size)) {
        const size_t moved = found->start + (other.start <= found->start ? size : 0);
        memcpy(archive->bytes + other.start, archive->bytes + moved, size);
    }
}

/* As a broken copy would: bytes are missing up to some later place, or come twice. */
static void tear(fuzz_input *input, fuzz_archive *archive, const found_record *found) {
    const size_t record_size = hfl_record_size(&found->record);
    const size_t at = found->start + choose_size(input, 16) % (record_size + 1);
    const size_t some = hfl_min(choose_size(input, 16), archive->size - at);
    const size_t removed[] = {0, some, found->start + record_size - at, archive->size - at};
    const size_t way = choose_below(input, COUNT_OF(removed));
    splice(archive, at, removed[way], way == 0 ? some : 0);
}

void damage_archive(fuzz_input *input, fuzz_archive *archive) {
    static void (*const ways[])(fuzz_input *, fuzz_archive *, const found_record *) = {
        damage_fields, damage_fields, damage_bulk, damage_header,
        resize_body,   remove_record, copy_record, tear};
    found_record found;
    if (choose_record(input, archive, &found)) {
        ways[choose_below(input, COUNT_OF(ways))](input, archive, &found);
    }
}
