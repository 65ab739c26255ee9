#include "model/write.h"

static void append(hfl_writer *dst, const hfl_writer *start, const hfl_writer *end) {
    const size_t size = end->at != start->at ? (size_t)(end->at - start->at) : 0;
    uint8_t *space = hfl_write_space(dst, size);
    if (space != NULL && space != start->at && size > 0) {
        memmove(space, start->at, size);
    }
}

void hfl_append_sections(hfl_sections_writer *out, const hfl_sections_writer *start,
                         const hfl_sections_writer *end) {
    append(&out->bulk, &start->bulk, &end->bulk);
    append(&out->fields, &start->fields, &end->fields);
}

void hfl_write_plan(const hfl_coding *with, hfl_sections_writer *out, const hfl_plan *plan) {
    const hfl_method *method = plan->form.method;
    if (hfl_sections_overflowed(out)) {
        return;
    }
    if (method != NULL) {
        if (plan->stream.sized) {
            hfl_write_varint(&out->fields, plan->stream.size);
        }
        hfl_write_byte(&out->fields, method->id);
        if (method->write != NULL) {
            method->write(with, out, &plan->form, &plan->stream);
        }
    }
    hfl_append_sections(out, &plan->header_start, &plan->header_end);
    for (size_t i = 0; i < plan->count; i++) {
        hfl_write_plan(with, out, &plan->streams[i]);
    }
}
