/* The search for the shape of values, by estimates from small samples. */
#ifndef HFL_MODEL_VALUES_SEARCH_H
#define HFL_MODEL_VALUES_SEARCH_H

#include "model/plan/look.h"

/* sample.c: the entropy of each of `count` planes of a sample, which has `size` bytes in each. */
typedef struct {
    size_t count;
    size_t size;
    uint32_t bits[HFL_STRIDE_MAX];
} hfl_plane_bits;

/* The stream has a record. Unless the planes are columns, their histograms stay in the planner. */
void hfl_sample_planes(const hfl_look *look, const hfl_shape *shape, const hfl_stream *stream,
                       hfl_plane_bits *planes);

/* Adds the histograms of the upper half of the planes to those of the lower. */
void hfl_fold_planes(hfl_planner *planner, unsigned planes);

/* For the weight of the look. The second samples the stream itself. */
hfl_cost hfl_planes_cost(const hfl_look *look, const hfl_shape *shape, const hfl_plane_bits *planes);
hfl_cost hfl_estimate_values(const hfl_look *look, const hfl_shape *shape, const hfl_stream *stream);

/* detect.c: the width, phase, byte order, stride and decimal digits in a window in the middle of the stream.
 * The width is 0 for text, for noise and where there is too little to go by. */
hfl_shape hfl_detect_shape(const hfl_look *look);

/* The length of the records there, among all up to HFL_STRIDE_MAX; 0 if none stands out. */
unsigned hfl_detect_record_size(const hfl_look *look);

/* The cost of a shape there, with a charge for the signs of a wrong guess. */
hfl_cost hfl_window_cost(const hfl_look *look, const hfl_shape *shape);

/* decimals.c: the shape under which most of `size` bytes, at least 512, are floats that were made from
 * numbers with a few decimal digits; of width 0 if there is none. Its phase counts from `bytes`. */
hfl_shape hfl_detect_decimals(const hfl_filter_kernels *kernels, const uint8_t *bytes, size_t size);

/* rows.c: the likeliest row of an image, in records, or 0. Data without rows gets one too. Each `search`, of
 * up to four, looks at other places. */
unsigned hfl_find_row(const hfl_look *look, hfl_shape shape, unsigned search);

/* tune.c: offers the best shape, starting from the stream's own and from the look's precedent. */
void hfl_propose_values(hfl_look *look);

#endif
