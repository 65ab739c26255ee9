/* A segment of values: rotated or differenced, then split into one stream for each byte of a value. */
#ifndef HFL_MODEL_PLANES_H
#define HFL_MODEL_PLANES_H

#include "model/packing.h"

/* The planes, each with room to align it, and then what packing one of them needs. */
#define HFL_PLANES_SCRATCH_SIZE                                                                              \
    (HFL_FILTERED_SIZE_MAX + (size_t)2 * HFL_ALIGNMENT * HFL_PLANES_MAX + HFL_PACKING_SCRATCH_SIZE)

/* The first `head` bytes are kept as they are. They set the alignment of the values and hold what the first
 * deltas refer to, so `head` is at least the filter's stride. At least one whole value follows. */
void hfl_planes_encode(const hfl_packer *packer, hfl_sections_writer *out, const uint8_t *src, size_t size,
                       hfl_filter filter, size_t head);

/* Decodes a segment whose filter has been read. */
hfl_status hfl_planes_decode(const hfl_unpacker *unpacker, hfl_sections_reader *in, uint8_t *dst, size_t size,
                             hfl_filter filter);

#endif
