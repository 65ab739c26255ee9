#include "model/packing.h"

enum {
    DEPTH_MAX = 2,
    /* Below these sizes the fields of another block cost more than packing saves. */
    SPARSE_SIZE_MIN = 1024,
    PAIRS_SIZE_MIN = 8 * 1024,
    /* A second packing is mostly for speed, and each block takes as long to set up as many symbols do. */
    REPACKED_SIZE_MIN = 24 * 1024
};

/* Only whole units are packed. The rest of a stream follows its escapes, so the scratch holds
 *
 *     | groups | escapes, rest, HFL_ESCAPES_MARGIN | the scratch of the next depth
 *
 * with each of the three aligned. */
typedef struct {
    size_t packed_size;
    size_t rest_size;
    size_t groups_size;
    uint8_t *groups;
    uint8_t *escapes;
} packed_layout;

static packed_layout lay_out(uint8_t *scratch, size_t size, hfl_filter_kind kind) {
    const size_t rest_size = size % HFL_PACKING_UNIT;
    const size_t groups_size = (size - rest_size) / (kind == HFL_FILTER_PAIRS ? 2 : 8);
    return (packed_layout){size - rest_size, rest_size, groups_size, scratch,
                           scratch + hfl_round_up(groups_size, HFL_ALIGNMENT)};
}

static uint8_t *scratch_after(const packed_layout *layout, size_t escape_count) {
    return layout->escapes +
           hfl_round_up(escape_count + layout->rest_size + HFL_ESCAPES_MARGIN, HFL_ALIGNMENT);
}

static size_t map_size(hfl_filter_kind kind, size_t escape_count) {
    if (kind == HFL_FILTER_SPARSE) {
        return 1;
    }
    return escape_count == 0 ? HFL_NIBBLES : HFL_ESCAPE_NIBBLE;
}

/* Escapes are slow without vector instructions. More of them are borne where one byte is so common that
 * its codeword of a bit or two wastes much. */
hfl_filter_kind hfl_choose_packing(const hfl_ranking *ranking, size_t size) {
    if (size >= SPARSE_SIZE_MIN && 4 * ranking->sparse_escapes <= ranking->total) {
        return HFL_FILTER_SPARSE;
    }
    const bool skewed = 3 * ranking->sparse_escapes <= 2 * ranking->total;
    const bool few_escapes = (skewed ? 4 : 8) * ranking->pair_escapes <= ranking->total;
    return size >= PAIRS_SIZE_MIN && few_escapes ? HFL_FILTER_PAIRS : HFL_FILTER_NONE;
}

static void write_unpacked(const hfl_packer *packer, hfl_sections_writer *out, const uint8_t *src,
                           size_t size) {
    hfl_filter_write(&out->fields, HFL_NO_FILTER);
    hfl_stream_encode(packer->blocks, out, src, size, HFL_FAVOUR_SPEED);
}

static void write_inner(const hfl_packer *packer, hfl_sections_writer *out, const uint8_t *src, size_t size) {
    if (packer->depth == DEPTH_MAX || size < REPACKED_SIZE_MIN) {
        write_unpacked(packer, out, src, size);
        return;
    }
    hfl_sample(packer->sampler, HFL_NO_FILTER, src, size);
    const hfl_ranking ranking = hfl_rank_bytes(packer->sampler->counts[0]);
    hfl_pack(packer, out, src, size, hfl_choose_packing(&ranking, size), &ranking);
}

/* Returns the number of escapes. Where they are all one byte, that byte takes the last nibble instead. */
static size_t split_pairs(const hfl_filter_kernels *kernels, const packed_layout *layout, const uint8_t *src,
                          uint8_t map[HFL_NIBBLES]) {
    const size_t count = kernels->split_pairs(layout->groups, layout->escapes, src, layout->packed_size, map);
    if (count > 0 && memcmp(layout->escapes, layout->escapes + 1, count - 1) == 0) {
        map[HFL_ESCAPE_NIBBLE] = layout->escapes[0];
        return 0;
    }
    return count;
}

void hfl_pack(const hfl_packer *packer, hfl_sections_writer *out, const uint8_t *src, size_t size,
              hfl_filter_kind kind, const hfl_ranking *ranking) {
    const hfl_filter_kernels *kernels = &packer->blocks->kernels->filter;
    const packed_layout layout = lay_out(packer->scratch, size, kind);
    uint8_t map[HFL_NIBBLES];
    memcpy(map, ranking->commonest, sizeof map);
    size_t escape_count = 0;
    if (kind == HFL_FILTER_PAIRS) {
        escape_count = split_pairs(kernels, &layout, src, map);
    } else if (kind == HFL_FILTER_SPARSE) {
        escape_count = kernels->split_sparse(layout.groups, layout.escapes, src, layout.packed_size, map[0]);
    }
    if (kind != HFL_FILTER_PAIRS && escape_count == 0) {
        write_unpacked(packer, out, src, size);
        return;
    }
    memcpy(layout.escapes + escape_count, src + layout.packed_size, layout.rest_size);

    hfl_filter_write(&out->fields, (hfl_filter){kind, 1, 0});
    hfl_write_varint(&out->fields, escape_count);
    hfl_write_bytes(&out->fields, map, map_size(kind, escape_count));
    const hfl_packer inner = {packer->blocks, packer->sampler, scratch_after(&layout, escape_count),
                              packer->depth + 1};
    write_inner(&inner, out, layout.groups, layout.groups_size);
    write_inner(&inner, out, layout.escapes, escape_count + layout.rest_size);
}

static bool read_map(hfl_reader *fields, uint8_t map[HFL_NIBBLES], size_t size) {
    bool taken[HFL_SYMBOLS] = {false};
    for (size_t i = 0; i < size; i++) {
        map[i] = (uint8_t)hfl_read_byte(fields);
        if (taken[map[i]]) {
            return false;
        }
        taken[map[i]] = true;
    }
    return !fields->failed;
}

static hfl_status read_packing(hfl_reader *fields, hfl_filter_kind *kind) {
    hfl_filter filter = HFL_NO_FILTER;
    const hfl_status status = hfl_filter_read(fields, &filter);
    *kind = filter.kind;
    return status == HFL_OK && hfl_filter_has_planes(filter) ? HFL_ERROR_CORRUPT : status;
}

/* The escapes are always copied, since the kernels read past them. */
static hfl_status read_inner(const hfl_unpacker *inner, hfl_sections_reader *in, const packed_layout *layout,
                             size_t escape_count, const uint8_t **groups) {
    hfl_status status = hfl_unpack_view(inner, in, layout->groups, layout->groups_size, groups);
    if (status != HFL_OK) {
        return status;
    }
    hfl_filter_kind kind;
    status = read_packing(&in->fields, &kind);
    if (status != HFL_OK) {
        return status;
    }
    return hfl_unpack(inner, in, layout->escapes, escape_count + layout->rest_size, kind);
}

hfl_status hfl_unpack(const hfl_unpacker *unpacker, hfl_sections_reader *in, uint8_t *dst, size_t size,
                      hfl_filter_kind kind) {
    if (kind == HFL_FILTER_NONE) {
        return hfl_stream_decode(unpacker->blocks, in, dst, size);
    }
    if (unpacker->depth == DEPTH_MAX) {
        return HFL_ERROR_CORRUPT;
    }
    const packed_layout layout = lay_out(unpacker->scratch, size, kind);
    const size_t escape_count = hfl_read_varint(&in->fields);
    uint8_t map[HFL_NIBBLES] = {0};
    if (escape_count > layout.packed_size || !read_map(&in->fields, map, map_size(kind, escape_count))) {
        return HFL_ERROR_CORRUPT;
    }
    const hfl_unpacker inner = {unpacker->blocks, scratch_after(&layout, escape_count), unpacker->depth + 1};
    const uint8_t *groups;
    const hfl_status status = read_inner(&inner, in, &layout, escape_count, &groups);
    if (status != HFL_OK) {
        return status;
    }
    const hfl_filter_kernels *kernels = &unpacker->blocks->kernels->filter;
    const bool joined =
        kind == HFL_FILTER_PAIRS
            ? kernels->join_pairs(dst, layout.packed_size, groups, layout.escapes, escape_count, map)
            : kernels->join_sparse(dst, layout.packed_size, groups, layout.escapes, escape_count, map[0]);
    memcpy(dst + layout.packed_size, layout.escapes + escape_count, layout.rest_size);
    return joined ? HFL_OK : HFL_ERROR_CORRUPT;
}

hfl_status hfl_unpack_view(const hfl_unpacker *unpacker, hfl_sections_reader *in, uint8_t *scratch,
                           size_t size, const uint8_t **bytes) {
    hfl_filter_kind kind;
    const hfl_status status = read_packing(&in->fields, &kind);
    if (status != HFL_OK) {
        return status;
    }
    if (kind == HFL_FILTER_NONE) {
        return hfl_stream_view(unpacker->blocks, in, scratch, size, bytes);
    }
    *bytes = scratch;
    return hfl_unpack(unpacker, in, scratch, size, kind);
}
