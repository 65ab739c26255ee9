/* The list is three streams of varints, each with a number for every copy. */
#include "frame/far/copies.h"

typedef enum {
    GAPS,
    LENGTHS,
    DISTANCES,
    STREAMS
} stream_kind;

enum {
    NUMBER_BYTES_MAX = 9,
    RECENTS = 4
};

/* An edit moves all later content by a little, so a distance is stored as a step from one of the last few. */
typedef struct {
    uint64_t distances[RECENTS];
} recents;

/* The distance to the same offset in the reference is the reference's size. */
static recents first_recents(size_t reference_size) {
    return (recents){{reference_size, reference_size, reference_size, reference_size}};
}

static void add_recent(recents *last, uint64_t distance) {
    memmove(last->distances + 1, last->distances, (RECENTS - 1) * sizeof distance);
    last->distances[0] = distance;
}

static uint64_t distance_to_number(recents *last, uint64_t distance) {
    uint64_t least = UINT64_MAX;
    for (unsigned i = 0; i < RECENTS; i++) {
        const uint64_t base = last->distances[i];
        const uint64_t step = distance >= base ? 2 * (distance - base) : 2 * (base - distance) - 1;
        least = hfl_min64(least, step * RECENTS + i);
    }
    add_recent(last, distance);
    return least;
}

static uint64_t number_to_distance(recents *last, uint64_t number) {
    const uint64_t base = last->distances[number % RECENTS];
    const uint64_t step = number / RECENTS;
    add_recent(last, step % 2 == 0 ? base + step / 2 : base - (step + 1) / 2);
    return last->distances[0];
}

void hfl_copies_write(const hfl_block_encoder *blocks, hfl_sections_writer *out, hfl_copies copies,
                      size_t reference_size, uint8_t *scratch) {
    recents last = first_recents(reference_size);
    hfl_write_varint(&out->fields, copies.count);
    for (stream_kind kind = GAPS; kind < STREAMS; kind++) {
        hfl_writer numbers = hfl_writer_over(scratch, copies.count * NUMBER_BYTES_MAX);
        for (size_t i = 0; i < copies.count; i++) {
            const hfl_copy *copy = &copies.all[i];
            hfl_write_varint(&numbers, kind == GAPS      ? copy->start - hfl_gap_before(copies, i, 0).start
                                       : kind == LENGTHS ? copy->length - HFL_COPY_LENGTH_MIN
                                                         : distance_to_number(&last, copy->distance));
        }
        const size_t size = (size_t)(numbers.at - scratch);
        hfl_write_varint(&out->fields, size);
        hfl_stream_encode(blocks, out, scratch, size, HFL_FAVOUR_SIZE);
    }
}

/* Gives each copy the stream's number. A start holds its gap until the lengths come. */
static bool take_numbers(stream_kind kind, hfl_reader *numbers, hfl_copies copies, size_t content_size,
                         size_t reference_size) {
    recents last = first_recents(reference_size);
    for (size_t i = 0; i < copies.count; i++) {
        hfl_copy *copy = &copies.all[i];
        const uint64_t number = hfl_read_varint_within(numbers, NUMBER_BYTES_MAX);
        if (kind == DISTANCES) {
            copy->distance = number_to_distance(&last, number);
        } else if (number > content_size) {
            return false;
        } else if (kind == GAPS) {
            copy->start = (uint32_t)number;
        } else {
            copy->start += (uint32_t)hfl_gap_before(copies, i, 0).start;
            copy->length = (uint32_t)number + HFL_COPY_LENGTH_MIN;
            if (hfl_copy_end(copy) > content_size) {
                return false;
            }
        }
    }
    return !numbers->failed && hfl_reader_left(numbers) == 0;
}

hfl_status hfl_copies_read(const hfl_block_decoder *blocks, hfl_sections_reader *in, hfl_copies *copies,
                           size_t content_size, size_t reference_size, hfl_scratch *memory, hfl_heap *heap) {
    const size_t count = hfl_read_varint(&in->fields);
    if (count == 0 || count > content_size / HFL_COPY_LENGTH_MIN) {
        return HFL_ERROR_CORRUPT;
    }
    hfl_status status = hfl_scratch_reserve(memory, heap, count * (sizeof(hfl_copy) + NUMBER_BYTES_MAX), 0);
    *copies = (hfl_copies){(hfl_copy *)memory->bytes, count};
    for (stream_kind kind = GAPS; kind < STREAMS && status == HFL_OK; kind++) {
        uint8_t *stream = (uint8_t *)(copies->all + count);
        const size_t size = hfl_read_varint(&in->fields);
        status = size <= count * NUMBER_BYTES_MAX ? hfl_stream_decode(blocks, in, stream, size)
                                                  : HFL_ERROR_CORRUPT;
        if (status == HFL_OK) {
            hfl_reader numbers = hfl_reader_over(stream, size);
            status = take_numbers(kind, &numbers, *copies, content_size, reference_size) ? HFL_OK
                                                                                         : HFL_ERROR_CORRUPT;
        }
    }
    return status;
}

bool hfl_copies_are_in_reach(hfl_copies copies, const hfl_record *chunk, size_t reference_size) {
    for (size_t i = 0; i < copies.count; i++) {
        const hfl_copy *copy = &copies.all[i];
        const uint64_t overreach = hfl_copy_overreach(copy, chunk->content_offset);
        const uint64_t back = overreach != 0 ? overreach : copy->distance;
        if (back < copy->length || back > (overreach != 0 ? reference_size : hfl_window_size(chunk))) {
            return false;
        }
    }
    return true;
}
