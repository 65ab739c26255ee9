#include "frame/far/worth.h"

#include "frame/body.h"

enum {
    /* A copy this long is no chance likeness of two records. */
    LONG_LENGTH = 4096,
    /* Copies that cover less than 1/this of a chunk gain about as much as the model's choices move by chance.
     */
    SMALL_SHARE = 16,
    /* A shorter sample tells nothing. The longer size is enough for the model to find fields. */
    SAMPLE_SIZE_MIN = 16 * 1024,
    SAMPLE_SIZE_MAX = 96 * 1024,
    /* A sample has fewer repeats of its own than its chunk, so copies must gain 1/this there. */
    SAMPLE_MARGIN = 32,
    /* A gap this long may be part of an array, whose values are at most VALUE_SIZE_MAX bytes. */
    ARRAY_SIZE_MIN = 1024,
    VALUE_SIZE_MAX = 8,
    /* Repeats are cheaper for the model than its average byte. Copies that seemed to save less than this many
     * times their list came out larger on logs and tables. */
    SAFE_RETURN = 5
};

static bool is_short(const hfl_copy *copy) {
    return copy->length < LONG_LENGTH;
}

static size_t count_short(hfl_copies copies) {
    size_t count = 0;
    for (size_t i = 0; i < copies.count; i++) {
        count += is_short(&copies.all[i]);
    }
    return count;
}

static hfl_copies without_short(hfl_copies copies) {
    hfl_copies kept = {copies.all, 0};
    for (size_t i = 0; i < copies.count; i++) {
        if (!is_short(&copies.all[i])) {
            kept.all[kept.count++] = copies.all[i];
        }
    }
    return kept;
}

static size_t span_of(hfl_copies copies) {
    return hfl_copy_end(&copies.all[copies.count - 1]) - copies.all[0].start;
}

static bool is_sample(hfl_copies row) {
    return is_short(&row.all[0]) && is_short(&row.all[row.count - 1]) && span_of(row) <= SAMPLE_SIZE_MAX;
}

/* Short copies in a row, around the middle one of them. There is at least one. */
static hfl_copies sample_of_short(hfl_copies copies, size_t short_count) {
    hfl_copies row = {copies.all, 1};
    for (size_t before = short_count / 2; before != 0 || !is_short(row.all); row.all++) {
        before -= is_short(row.all);
    }
    while (row.all + row.count != copies.all + copies.count &&
           is_sample((hfl_copies){row.all, row.count + 1})) {
        row.count++;
    }
    while (row.all != copies.all && is_sample((hfl_copies){row.all - 1, row.count + 1})) {
        row = (hfl_copies){row.all - 1, row.count + 1};
    }
    return row;
}

static void move_copies(hfl_copies copies, uint32_t start) {
    const uint32_t old_start = copies.all[0].start;
    for (size_t i = 0; i < copies.count; i++) {
        copies.all[i].start = copies.all[i].start - old_start + start;
    }
}

/* In logs and tables, lines are alike by chance. Cutting those pieces out can double the size, since the
 * model then finds neither fields nor columns. Only coding a sample both ways shows that. */
static bool short_copies_do_harm(const hfl_copy_body_writer *writer, hfl_span content, hfl_copies copies) {
    const size_t short_count = count_short(copies);
    if (short_count == 0) {
        return false;
    }
    const hfl_copies row = sample_of_short(copies, short_count);
    const uint32_t start = row.all[0].start;
    const hfl_span sample = {content.bytes + start, span_of(row)};
    if (sample.size < SAMPLE_SIZE_MIN) {
        return false;
    }
    hfl_record plain;
    hfl_body_encode(writer->blocks->kernels, writer->model, &plain, writer->body, sample.size, sample.bytes,
                    sample.size);
    move_copies(row, 0);
    const size_t with = hfl_copy_body_write(writer, sample, row).size;
    move_copies(row, start);
    return with == 0 || with > plain.body_size - plain.body_size / SAMPLE_MARGIN;
}

/* Taking bytes out of an array shifts the values after them, so only whole values may go. */
static void keep_values_in_step(hfl_copies copies, size_t content_size) {
    size_t copied = 0;
    for (size_t i = 0; i < copies.count; i++) {
        hfl_copy *copy = &copies.all[i];
        const hfl_gap next = hfl_gap_before(copies, i + 1, content_size);
        const size_t excess = (copied + copy->length) % VALUE_SIZE_MAX;
        if (next.end - next.start >= ARRAY_SIZE_MIN && copy->length >= HFL_COPY_LENGTH_MIN + excess) {
            copy->length -= (uint32_t)excess;
        }
        copied += copy->length;
    }
}

static size_t copied_from_own_chunk(hfl_copies copies) {
    size_t size = 0;
    for (size_t i = 0; i < copies.count; i++) {
        size += copies.all[i].distance <= copies.all[i].start ? copies.all[i].length : 0;
    }
    return size;
}

/* Whether the chunk is worth coding a second time, without them. The model sees the repeats within a chunk
 * too, so copies that are nearly all of those may gain nothing. */
static bool are_in_doubt(hfl_copies copies, const hfl_copy_body_sizes *with, size_t content_size) {
    const size_t copied = hfl_copied_size(copies);
    const uint64_t saved = (uint64_t)copied * (with->rest_body_size + 1) / (content_size - copied + 1);
    return saved < (uint64_t)SAFE_RETURN * with->list_size ||
           copied_from_own_chunk(copies) > copied - copied / 8;
}

/* A body with copies is written apart, so that the choice never depends on the caller's room. */
void hfl_body_encode_with_copies(const hfl_copy_body_writer *writer, hfl_record *record, uint8_t *body,
                                 size_t capacity, hfl_span content, hfl_copies copies) {
    const hfl_kernels *kernels = writer->blocks->kernels;
    if (hfl_copied_size(copies) < content.size / SMALL_SHARE ||
        short_copies_do_harm(writer, content, copies)) {
        copies = without_short(copies);
    }
    keep_values_in_step(copies, content.size);
    const hfl_copy_body_sizes with =
        copies.count != 0 ? hfl_copy_body_write(writer, content, copies) : (hfl_copy_body_sizes){.size = 0};
    if (with.size == 0 || are_in_doubt(copies, &with, content.size)) {
        const size_t to_beat = with.size != 0 ? hfl_min(with.size, capacity) : capacity;
        hfl_body_encode(kernels, writer->model, record, body, to_beat, content.bytes, content.size);
    } else {
        *record = hfl_stored_record(kernels, content.bytes, content.size);
    }
    if (!hfl_body_is_coded(record) && with.size != 0 && with.size <= capacity) {
        memcpy(body, writer->body, with.size);
        hfl_body_describe(kernels, record, HFL_RECORD_COPIES, body, with.size, with.fields_size);
    }
}
