#include "model/write.h"

#include "model/filters/sequence.h"
#include "model/plan/streams.h"

typedef struct {
    hfl_planner *planner;
    const uint8_t *content;
    size_t size;
} chunk_writer;

/* What has been written. A copy can be assigned back to undo what came after it. */
typedef struct {
    hfl_sections_writer sections;
    bool bulk_needs_check;
} payload;

static bool overflowed(const payload *out) {
    return hfl_sections_overflowed(&out->sections);
}

/* What did not fit loses to anything that does: a rival that was larger all the same could not fit either. */
static size_t size_since(const payload *out, const payload *start) {
    return overflowed(out) ? SIZE_MAX : hfl_sections_growth(&out->sections, &start->sections);
}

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

static void write_coded(const chunk_writer *writer, payload *out, source from, hfl_filter_kind kind,
                        int level) {
    const hfl_filter filter = hfl_filter_of_kind(kind);
    write_head(writer, &out->sections.fields, from, &filter);
    hfl_code_stream(&writer->planner->coders, &out->sections, kind, level, from.bytes, from.size);
    out->bulk_needs_check |= kind != HFL_FILTER_NONE;
}

static void append(hfl_writer *dst, const hfl_writer *start, const hfl_writer *end) {
    hfl_write_bytes(dst, start->at, (size_t)(end->at - start->at));
}

/* Replaces what has been written since `start` if the rival is smaller. It gets only as much room as it has
 * to beat, so it gives up early where it loses by far. */
static void try_rival(const chunk_writer *writer, payload *out, const payload *start, source from,
                      hfl_filter_kind kind, int level) {
    const size_t to_beat = size_since(out, start);
    const payload empty = {hfl_trial_sections(&writer->planner->coders, from.size, to_beat), false};
    payload trial = empty;
    write_coded(writer, &trial, from, kind, level);
    if (size_since(&trial, &empty) < to_beat) {
        *out = *start;
        append(&out->sections.bulk, &empty.sections.bulk, &trial.sections.bulk);
        append(&out->sections.fields, &empty.sections.fields, &trial.sections.fields);
        out->bulk_needs_check |= trial.bulk_needs_check;
    }
}

static void try_rivals(const chunk_writer *writer, payload *out, const payload *start, source from,
                       hfl_kinds rivals) {
    for (hfl_filter_kind kind = HFL_FILTER_NONE; kind <= HFL_FILTER_SORTED; kind++) {
        if ((rivals >> kind & 1) != 0) {
            try_rival(writer, out, start, from, kind, writer->planner->level);
        }
    }
    for (int level = HFL_MATCH_LEVEL_MIN;
         level < HFL_MATCH_LEVEL_MAX && (rivals & HFL_KINDS_EVERY_PARSER) != 0; level++) {
        try_rival(writer, out, start, from, HFL_FILTER_MATCHES, level);
    }
}

static void write_stream(const chunk_writer *writer, payload *out, uint8_t *scratch, source from,
                         const hfl_stream_plan *plan, unsigned depth) {
    const bool is_run = plan->kind == HFL_FILTER_SPARSE && hfl_is_run(from.bytes, from.size);
    if (is_run || (plan->kind != HFL_FILTER_PAIRS && plan->kind != HFL_FILTER_SPARSE)) {
        write_coded(writer, out, from, is_run ? HFL_FILTER_NONE : plan->kind, writer->planner->level);
        return;
    }
    hfl_packed packed = hfl_packed_over(scratch, plan->kind, from.size);
    hfl_pack(writer->planner->sampler.tiles.kernels, &packed, from.bytes, plan->map);
    const hfl_filter filter = hfl_filter_of_kind(plan->kind);
    write_head(writer, &out->sections.fields, from, &filter);
    hfl_packed_write(&out->sections.fields, &packed);
    const source parts[] = {{packed.groups, packed.groups_size, false},
                            {packed.escapes, hfl_packed_escapes_size(&packed), false}};
    hfl_stream_plan plans[2];
    hfl_plan_packed(writer->planner, plans, &packed, depth + 1);
    for (size_t i = 0; i < 2; i++) {
        write_stream(writer, out, hfl_packed_end(&packed), parts[i], &plans[i], depth + 1);
    }
}

static void write_filtered_stream(const chunk_writer *writer, payload *out, uint8_t *scratch, bool may_repeat,
                                  const hfl_filter *filter, const uint8_t *bytes, size_t size) {
    if (overflowed(out)) {
        return;
    }
    const source from = {bytes, size, false};
    const hfl_stream_plan plan = hfl_plan_stream(writer->planner, may_repeat, filter, bytes, size);
    const payload start = *out;
    write_stream(writer, out, scratch, from, &plan, 0);
    try_rivals(writer, out, &start, from, plan.rivals);
}

static void write_values(const chunk_writer *writer, payload *out, uint8_t *scratch,
                         const hfl_segment *segment, const hfl_form *form, source from) {
    const hfl_planes_layout layout = hfl_form_layout(form, from.size);
    write_head(writer, &out->sections.fields, from, &form->filter);
    hfl_write_byte(&out->sections.fields, (unsigned)form->head);
    hfl_write_bytes(&out->sections.fields, form->stored.bits, layout.mask_size);
    hfl_write_bytes(&out->sections.bulk, from.bytes, form->head);
    hfl_write_bytes(&out->sections.bulk, from.bytes + from.size - layout.tail, layout.tail);
    uint8_t *streams[HFL_STRIDE_MAX];
    for (size_t k = 0; k < layout.streams; k++) {
        const bool stored = hfl_is_stored(&form->stored, k);
        streams[k] = stored ? hfl_write_space(&out->sections.bulk, layout.stream_size) : scratch;
        scratch += stored ? 0 : hfl_stream_room(&layout);
    }
    if (overflowed(out)) {
        return;
    }
    hfl_split_values(&writer->planner->sampler.tiles, &layout.values, streams, from.bytes + form->head);
    for (size_t k = 0; k < layout.streams; k++) {
        if (!hfl_is_stored(&form->stored, k)) {
            write_filtered_stream(writer, out, scratch, segment->streams_may_repeat, &form->filter,
                                  streams[k], layout.stream_size);
        }
    }
}

/* The streams of a rival need the room for trials themselves, so each form is written in place. The planned
 * one comes last, since it is the likeliest to stay. */
static void write_best_values(const chunk_writer *writer, payload *out, uint8_t *scratch,
                              const hfl_segment *segment, source from) {
    const payload start = *out;
    const hfl_form *best = NULL;
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < segment->rival_form_count; i++) {
        write_values(writer, out, scratch, segment, &segment->rival_forms[i], from);
        if (size_since(out, &start) < least) {
            best = &segment->rival_forms[i];
            least = size_since(out, &start);
        }
        *out = start;
    }
    write_values(writer, out, scratch, segment, &segment->form, from);
    if (least < size_since(out, &start)) {
        *out = start;
        write_values(writer, out, scratch, segment, best, from);
    }
}

static void write_sequence(const chunk_writer *writer, payload *out, uint8_t *scratch,
                           const hfl_segment *segment, source from) {
    hfl_sequence sequence;
    scratch = hfl_sequence_over(&sequence, scratch, from.size);
    hfl_split_sequence(writer->planner->sampler.tiles.kernels, &sequence, from.bytes, from.size);
    write_head(writer, &out->sections.fields, from, &segment->form.filter);
    hfl_write_byte(&out->sections.fields, sequence.crlf);
    out->bulk_needs_check = true;
    for (unsigned k = 0; k < HFL_SEQUENCE_PARTS; k++) {
        hfl_write_varint(&out->sections.fields, sequence.sizes[k]);
        write_filtered_stream(writer, out, scratch, segment->streams_may_repeat, &segment->form.filter,
                              sequence.streams[k], sequence.sizes[k]);
    }
}

static void write_segment(const chunk_writer *writer, payload *out, uint8_t *scratch,
                          const hfl_segment *segment) {
    const source from = stretch_of(writer, segment->start, segment->end);
    const payload start = *out;
    if (segment->form.filter.kind == HFL_FILTER_VALUES) {
        write_best_values(writer, out, scratch, segment, from);
    } else if (segment->form.filter.kind == HFL_FILTER_SEQUENCE) {
        write_sequence(writer, out, scratch, segment, from);
    } else {
        hfl_stream_plan plan = {.kind = segment->form.filter.kind};
        memcpy(plan.map, segment->map, sizeof plan.map);
        write_stream(writer, out, scratch, from, &plan, 0);
    }
    try_rivals(writer, out, &start, from, segment->rivals);
}

static void write_region(const chunk_writer *writer, payload *out, uint8_t *scratch,
                         const hfl_region *region) {
    const payload start = *out;
    for (size_t i = 0; i < region->count && !overflowed(out); i++) {
        write_segment(writer, out, scratch, &region->segments[i]);
    }
    try_rivals(writer, out, &start, stretch_of(writer, hfl_region_start(region), hfl_region_end(region)),
               region->rivals);
}

bool hfl_write_payload(hfl_planner *planner, uint8_t *scratch, hfl_sections_writer *sections,
                       const hfl_plan *plan, const uint8_t *content, size_t size) {
    const chunk_writer writer = {planner, content, size};
    const payload start = {*sections, false};
    payload out = start;
    for (size_t i = 0; i < plan->count && !overflowed(&out); i++) {
        write_region(&writer, &out, scratch, &plan->regions[i]);
    }
    try_rivals(&writer, &out, &start, stretch_of(&writer, 0, size), plan->rivals);
    *sections = out.sections;
    return out.bulk_needs_check;
}
