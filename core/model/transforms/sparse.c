/* A stream that is mostly one byte, as a bitmap of where the others are, and those others. */
#include "model/methods.h"
#include "model/transforms/packing.h"

enum {
    /* A byte that is one in this many may come in runs, which a bitmap codes for next to nothing. */
    COMMON_SHARE = 4,
    PROBE_COMMON_SHARE = 2 /* a region of its own needs a clearer case */
};

static void split_units(const hfl_filter_kernels *kernels, hfl_packed *packed, const uint8_t *src) {
    packed->escape_count =
        kernels->split_sparse(packed->groups, packed->escapes, src, packed->units_size, packed->map[0]);
}

static bool join_units(const hfl_filter_kernels *kernels, uint8_t *dst, const hfl_packed *packed,
                       const uint8_t *groups) {
    return kernels->join_sparse(dst, packed->units_size, groups, packed->escapes, packed->escape_count,
                                packed->map[0]);
}

static const hfl_packing sparse = {
    .group_size = 8, .map_size = {1, 1}, .picoseconds = 130, .split = split_units, .join = join_units};

static void propose(hfl_look *look) {
    if (look->forced ||
        (size_t)look->counts[look->commonest] * (look->is_probe ? PROBE_COMMON_SHARE : COMMON_SHARE) >=
            look->sampled) {
        hfl_offer_packing(&sparse, look, &hfl_sparse_transform,
                          (const uint8_t[HFL_NIBBLES]){look->commonest});
    }
}

static bool split(hfl_split *into, const hfl_form *form, const hfl_stream *stream) {
    return hfl_split_packing(&sparse, into, form, stream);
}

static hfl_status read_sparse(hfl_reading *from, uint8_t *dst) {
    return hfl_read_packing(&sparse, from, dst);
}

const hfl_method hfl_sparse_transform = {.id = 2,
                                         .name = "sparse",
                                         .level = 1,
                                         .capped = true,
                                         .propose = propose,
                                         .read = read_sparse,
                                         .depth = HFL_DEPTH_REPACKING,
                                         .split = split,
                                         .memory = hfl_packing_memory};
