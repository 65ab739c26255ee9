#include "model/write.h"

#include "model/filters/sequence.h"
#include "model/plan/streams.h"
#include "model/plan/tune.h"

typedef struct {
    hfl_planner *planner;
    const uint8_t *content;
    size_t size;
} chunk_writer;

/* Some bytes that are coded as one stream: a stretch of the content, or what a filter made. */
typedef struct {
    const uint8_t *bytes;
    size_t size;
    bool is_segment;
} source;

static source stretch_of(const chunk_writer *writer, size_t start, size_t end) {
    return (source){writer->content + start, end - start, true};
}

/* The first segment also names the model. */
static void write_head(const chunk_writer *writer, hfl_writer *fields, source from,
                       const hfl_filter *filter) {
    if (from.is_segment && from.size == writer->size && filter->kind == HFL_FILTER_MATCHES) {
        hfl_write_byte(fields, HFL_MODEL_MATCHES);
        return;
    }
    if (from.is_segment && from.bytes == writer->content) {
        hfl_write_byte(fields, HFL_MODEL_SEGMENTS);
    }
    if (from.is_segment) {
        hfl_write_varint(fields, from.size);
    }
    hfl_filter_write(fields, filter);
}

static void write_coded(const chunk_writer *writer, hfl_sections_writer *out, source from,
                        hfl_filter_kind kind) {
    const hfl_filter filter = hfl_filter_of_kind(kind);
    write_head(writer, &out->fields, from, &filter);
    hfl_code_stream(&writer->planner->coders, out, kind, writer->planner->level, from.bytes, from.size);
}

static void append(hfl_writer *dst, const hfl_writer *start, const hfl_writer *end) {
    hfl_write_bytes(dst, start->at, (size_t)(end->at - start->at));
}

/* Replaces what has been written since `start` by any rival that is smaller. A rival gets only as much room
 * as it has to beat, so it gives up early where it loses by far. It beats what did not fit: if it is larger
 * all the same, then it cannot fit either. */
static void try_rivals(const chunk_writer *writer, hfl_sections_writer *out, const hfl_sections_writer *start,
                       source from, hfl_kinds rivals) {
    for (hfl_filter_kind kind = HFL_FILTER_NONE; kind <= HFL_FILTER_SORTED; kind++) {
        if ((rivals >> kind & 1) == 0) {
            continue;
        }
        const size_t to_beat = hfl_sections_overflowed(out) ? SIZE_MAX : hfl_sections_growth(out, start);
        const hfl_sections_writer empty = hfl_trial_sections(&writer->planner->coders, from.size, to_beat);
        hfl_sections_writer trial = empty;
        write_coded(writer, &trial, from, kind);
        if (!hfl_sections_overflowed(&trial) && hfl_sections_growth(&trial, &empty) < to_beat) {
            *out = *start;
            append(&out->bulk, &empty.bulk, &trial.bulk);
            append(&out->fields, &empty.fields, &trial.fields);
        }
    }
}

/* A sparse stream without escapes is a run, and stays unpacked. */
static void write_stream(const chunk_writer *writer, hfl_sections_writer *out, uint8_t *scratch, source from,
                         const hfl_stream_plan *plan, unsigned depth) {
    if (plan->kind != HFL_FILTER_PAIRS && plan->kind != HFL_FILTER_SPARSE) {
        write_coded(writer, out, from, plan->kind);
        return;
    }
    hfl_packed packed = hfl_packed_over(scratch, plan->kind, from.size);
    hfl_pack(writer->planner->sampler.tiles.kernels, &packed, from.bytes, plan->map);
    if (plan->kind == HFL_FILTER_SPARSE && packed.escape_count == 0) {
        write_coded(writer, out, from, HFL_FILTER_NONE);
        return;
    }
    const hfl_filter filter = hfl_filter_of_kind(plan->kind);
    write_head(writer, &out->fields, from, &filter);
    hfl_packed_write(&out->fields, &packed);
    const source parts[] = {{packed.groups, packed.groups_size, false},
                            {packed.escapes, hfl_packed_escapes_size(&packed), false}};
    for (size_t i = 0; i < 2; i++) {
        const hfl_stream_plan inner =
            hfl_plan_packed_stream(writer->planner, parts[i].bytes, parts[i].size, depth + 1);
        write_stream(writer, out, hfl_packed_end(&packed), parts[i], &inner, depth + 1);
    }
}

static void write_filtered_stream(const chunk_writer *writer, hfl_sections_writer *out, uint8_t *scratch,
                                  const hfl_segment *segment, const uint8_t *bytes, size_t size) {
    if (hfl_sections_overflowed(out)) {
        return;
    }
    const source from = {bytes, size, false};
    const hfl_stream_plan plan = hfl_plan_stream(writer->planner, segment, bytes, size);
    const hfl_sections_writer start = *out;
    write_stream(writer, out, scratch, from, &plan, 0);
    try_rivals(writer, out, &start, from, plan.rivals);
}

static void write_values(const chunk_writer *writer, hfl_sections_writer *out, uint8_t *scratch,
                         const hfl_segment *segment, source from) {
    const hfl_planes_layout layout = hfl_segment_layout(segment);
    write_head(writer, &out->fields, from, &segment->filter);
    hfl_write_byte(&out->fields, (unsigned)segment->head);
    hfl_write_bytes(&out->fields, segment->stored.bits, layout.mask_size);
    hfl_write_bytes(&out->bulk, from.bytes, segment->head);
    hfl_write_bytes(&out->bulk, from.bytes + from.size - layout.tail, layout.tail);
    uint8_t *streams[HFL_STRIDE_MAX];
    for (size_t k = 0; k < layout.streams; k++) {
        const bool stored = hfl_is_stored(&segment->stored, k);
        streams[k] = stored ? hfl_write_space(&out->bulk, layout.stream_size) : scratch;
        scratch += stored ? 0 : hfl_stream_room(&layout);
    }
    if (hfl_sections_overflowed(out)) {
        return;
    }
    hfl_split_values(&writer->planner->sampler.tiles, &layout.values, streams, from.bytes + segment->head);
    for (size_t k = 0; k < layout.streams; k++) {
        if (!hfl_is_stored(&segment->stored, k)) {
            write_filtered_stream(writer, out, scratch, segment, streams[k], layout.stream_size);
        }
    }
}

static void write_sequence(const chunk_writer *writer, hfl_sections_writer *out, uint8_t *scratch,
                           const hfl_segment *segment, source from) {
    hfl_sequence sequence;
    scratch = hfl_sequence_over(&sequence, scratch, from.size);
    hfl_split_sequence(writer->planner->sampler.tiles.kernels, &sequence, from.bytes, from.size);
    write_head(writer, &out->fields, from, &segment->filter);
    hfl_write_byte(&out->fields, sequence.crlf);
    for (unsigned k = 0; k < HFL_SEQUENCE_PARTS; k++) {
        hfl_write_varint(&out->fields, sequence.sizes[k]);
        write_filtered_stream(writer, out, scratch, segment, sequence.streams[k], sequence.sizes[k]);
    }
}

static void write_segment(const chunk_writer *writer, hfl_sections_writer *out, uint8_t *scratch,
                          const hfl_segment *segment) {
    const source from = stretch_of(writer, segment->start, segment->end);
    const hfl_sections_writer start = *out;
    if (segment->filter.kind == HFL_FILTER_VALUES) {
        write_values(writer, out, scratch, segment, from);
    } else if (segment->filter.kind == HFL_FILTER_SEQUENCE) {
        write_sequence(writer, out, scratch, segment, from);
    } else {
        hfl_stream_plan plan = {.kind = segment->filter.kind};
        memcpy(plan.map, segment->map, sizeof plan.map);
        write_stream(writer, out, scratch, from, &plan, 0);
    }
    try_rivals(writer, out, &start, from, segment->rivals);
}

static void write_region(const chunk_writer *writer, hfl_sections_writer *out, uint8_t *scratch,
                         const hfl_region *region) {
    const hfl_sections_writer start = *out;
    for (size_t i = 0; i < region->count && !hfl_sections_overflowed(out); i++) {
        write_segment(writer, out, scratch, &region->segments[i]);
    }
    try_rivals(writer, out, &start, stretch_of(writer, hfl_region_start(region), hfl_region_end(region)),
               region->rivals);
}

void hfl_write_payload(hfl_planner *planner, uint8_t *scratch, hfl_sections_writer *out, const hfl_plan *plan,
                       const uint8_t *content, size_t size) {
    const chunk_writer writer = {planner, content, size};
    const hfl_sections_writer start = *out;
    for (size_t i = 0; i < plan->count && !hfl_sections_overflowed(out); i++) {
        write_region(&writer, out, scratch, &plan->regions[i]);
    }
    try_rivals(&writer, out, &start, stretch_of(&writer, 0, size), plan->rivals);
}

bool hfl_bulk_needs_check(const hfl_plan *plan) {
    hfl_kinds used = plan->rivals;
    for (const hfl_region *region = plan->regions; region < plan->regions + plan->count; region++) {
        used |= region->rivals;
        for (const hfl_segment *segment = region->segments; segment < region->segments + region->count;
             segment++) {
            used |= 1U << segment->filter.kind | segment->stream_rivals | segment->stream_candidates;
        }
    }
    return (used & (HFL_KINDS_MATCHES | HFL_KINDS_SORTED | 1U << HFL_FILTER_SEQUENCE)) != 0;
}
