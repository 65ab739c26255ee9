#include "model/transforms/packing.h"

enum {
    FEW_OTHERS = 8,        /* a sample with only so many bytes beside the commonest may be off by half */
    FEW_GROUPS_SHARE = 24, /* the entropy of a sample's bitmap, which is short, comes out this much too low */
    ESCAPE_PICOSECONDS = 250 /* to put one in its place, and more without vector instructions */
};

_Static_assert(sizeof((hfl_form *)NULL)->parameters == HFL_NIBBLES, "a form holds a map");

/* Groups and escapes take at most one and a half times their stream, at each of two depths. */
size_t hfl_packing_memory(size_t size) {
    return 2 * (size + size / 2 + HFL_ESCAPES_MARGIN + (size_t)2 * HFL_ALIGNMENT);
}

static hfl_packed packed_over(const hfl_packing *packing, hfl_writer *scratch, size_t size) {
    hfl_packed packed = {.units_size = size - size % HFL_PACKING_UNIT};
    packed.groups = hfl_take(scratch, packed.units_size / packing->group_size);
    packed.escapes = hfl_take(scratch, size + HFL_ESCAPES_MARGIN);
    return packed;
}

bool hfl_split_packing(const hfl_packing *packing, hfl_split *into, const hfl_form *form,
                       const hfl_stream *stream) {
    hfl_packed packed = packed_over(packing, into->scratch, stream->size);
    if (packed.groups == NULL || packed.escapes == NULL ||
        !hfl_split_open(into, HFL_VARINT_BYTES_MAX + HFL_NIBBLES, 0, 2)) {
        return false;
    }
    memcpy(packed.map, form->parameters, HFL_NIBBLES);
    packing->split(&into->kernels->filter, &packed, stream->bytes);
    const size_t rest = stream->size - packed.units_size;
    memcpy(packed.escapes + packed.escape_count, stream->bytes + packed.units_size, rest);
    hfl_write_varint(&into->header.fields, packed.escape_count);
    hfl_write_bytes(&into->header.fields, packed.map, packing->map_size[packed.escape_count > 0]);
    into->streams[into->count++] =
        (hfl_stream){.bytes = packed.groups, .size = packed.units_size / packing->group_size};
    into->streams[into->count++] = (hfl_stream){.bytes = packed.escapes, .size = packed.escape_count + rest};
    return true;
}

static bool read_header(const hfl_packing *packing, hfl_reader *fields, hfl_packed *packed) {
    packed->escape_count = hfl_read_varint(fields);
    for (size_t i = 0; i < packing->map_size[packed->escape_count > 0]; i++) {
        packed->map[i] = (uint8_t)hfl_read_byte(fields);
        if (memchr(packed->map, packed->map[i], i) != NULL) {
            return false;
        }
    }
    return !fields->failed && packed->escape_count <= packed->units_size;
}

/* The escapes are always copied, since the kernels read past them. */
hfl_status hfl_read_packing(const hfl_packing *packing, hfl_reading *from, uint8_t *dst) {
    hfl_packed packed = packed_over(packing, &from->scratch, from->size);
    const size_t rest = from->size - packed.units_size;
    const uint8_t *groups = NULL;
    hfl_status status =
        packed.escapes != NULL && read_header(packing, &from->in->fields, &packed)
            ? from->stream(from, packed.groups, packed.units_size / packing->group_size, &groups)
            : HFL_ERROR_CORRUPT;
    if (status == HFL_OK) {
        status = from->stream(from, packed.escapes, packed.escape_count + rest, NULL);
    }
    if (status != HFL_OK) {
        return status;
    }
    memcpy(dst + packed.units_size, packed.escapes + packed.escape_count, rest);
    return packing->join(&from->blocks->kernels->filter, dst, &packed, groups) ? HFL_OK : HFL_ERROR_CORRUPT;
}

/* Packs the sample, which shows what a group gains from the neighbours in it. It cannot lose by them. */
void hfl_offer_packing(const hfl_packing *packing, hfl_look *look, const hfl_method *method,
                       const uint8_t map[HFL_NIBBLES]) {
    _Alignas(HFL_ALIGNMENT) uint8_t groups[HFL_SAMPLE_SIZE / 2];
    _Alignas(HFL_ALIGNMENT) uint8_t escapes[HFL_SAMPLE_SIZE + HFL_ESCAPES_MARGIN];
    hfl_packed packed = {
        .units_size = look->sampled - look->sampled % HFL_PACKING_UNIT, .groups = groups, .escapes = escapes};
    hfl_form form = {.method = method};
    memcpy(form.parameters, map, HFL_NIBBLES);
    memcpy(packed.map, map, HFL_NIBBLES);
    packing->split(&look->kernels->filter, &packed, look->sample);
    const size_t group_count = packed.units_size / packing->group_size;
    const size_t group_bits = hfl_bits_of(look->kernels, groups, group_count);
    const size_t bits = group_bits + (group_count <= HFL_SYMBOLS ? group_bits / FEW_GROUPS_SHARE : 0) +
                        hfl_bits_of(look->kernels, escapes, packed.escape_count) +
                        8 * (look->sampled - packed.units_size);
    hfl_cost cost = hfl_blocks_cost(hfl_scale(look->weight, group_count + packed.escape_count, look->sampled),
                                    hfl_look_scale(look, hfl_min(bits, look->bits)));
    const size_t others = look->sampled - look->counts[look->commonest];
    cost.error += look->is_probe || 2 * others > look->sampled
                      ? 0
                      : hfl_scale(cost.bytes, FEW_OTHERS, FEW_OTHERS + others);
    cost.bytes += packing->map_size[1] + HFL_STREAM_COST;
    cost.nanoseconds += hfl_time(look->weight, packing->picoseconds +
                                                   ESCAPE_PICOSECONDS * packed.escape_count / look->sampled);
    hfl_offer(look, &form, cost);
}
