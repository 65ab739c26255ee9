#include "support/fields_parts.h"

#include "support/guarded.h"

enum {
    SCRATCH = 2,
    REGIONS,
    REGION_SIZE = 32 << 20
};

static uint8_t *place(unsigned region, size_t size) {
    static guarded_region regions[REGIONS];
    if (regions[region].start == NULL) {
        regions[region] = guarded_map(REGION_SIZE);
    }
    return guarded_place(regions[region], size, GUARD_AFTER);
}

static hfl_writer scratch_of(size_t size) {
    size = hfl_round_up(size, HFL_ALIGNMENT);
    return hfl_writer_over(place(SCRATCH, size), size);
}

bool split_fields(fields_parts *parts, unsigned slot, const hfl_kernels *kernels, const uint8_t *content,
                  size_t size, size_t scarcity) {
    hfl_writer scratch = scratch_of(hfl_fields_split_memory(size) * (SCARCITY_MAX - scarcity) / SCARCITY_MAX);
    hfl_split split = {.kernels = kernels, .scratch = &scratch};
    if (!hfl_fields_split(&split, &(hfl_stream){.bytes = content, .size = size}, &(size_t){0})) {
        return false;
    }
    const size_t extras_size = (size_t)(split.header.bulk.at - split.header_start.bulk.at);
    *parts = (fields_parts){.fields_size = (size_t)(split.header.fields.at - split.header_start.fields.at),
                            .bulk_size = extras_size};
    for (size_t i = 0; i < split.count; i++) {
        parts->bulk_size += split.streams[i].size;
    }
    parts->fields = place(slot, parts->fields_size + parts->bulk_size);
    parts->bulk = parts->fields + parts->fields_size;
    hfl_writer out = hfl_writer_over(parts->fields, parts->fields_size + parts->bulk_size);
    hfl_write_bytes(&out, split.header_start.fields.at, parts->fields_size);
    hfl_write_bytes(&out, split.header_start.bulk.at, extras_size);
    for (size_t i = 0; i < split.count; i++) {
        hfl_write_bytes(&out, split.streams[i].bytes, split.streams[i].size);
    }
    return true;
}

static hfl_status read_stream(const hfl_reading *from, uint8_t *dst, size_t size, const uint8_t **view) {
    (void)view;
    const uint8_t *bytes = hfl_read_bytes(&from->in->bulk, size);
    if (bytes == NULL || size > from->size) {
        return HFL_ERROR_CORRUPT;
    }
    memcpy(dst, bytes, size);
    return HFL_OK;
}

hfl_status read_fields(const fields_parts *parts, const hfl_kernels *kernels, uint8_t *content, size_t size) {
    hfl_sections_reader in = {.bulk = hfl_reader_over(parts->bulk, parts->bulk_size),
                              .fields = hfl_reader_over(parts->fields, parts->fields_size)};
    hfl_reading from = {.blocks = &(hfl_block_decoder){.kernels = kernels},
                        .in = &in,
                        .scratch = scratch_of(hfl_fields_read_memory(size)),
                        .size = size,
                        .stream = read_stream};
    return hfl_fields_read(&from, content);
}

bool same_parts(const fields_parts *a, const fields_parts *b) {
    return a->fields_size == b->fields_size && a->bulk_size == b->bulk_size &&
           memcmp(a->fields, b->fields, a->fields_size + a->bulk_size) == 0;
}
