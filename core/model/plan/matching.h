/* Where matches and sorting take the place of filters, or of plain coding: from level 2. */
#ifndef HFL_MODEL_PLAN_MATCHING_H
#define HFL_MODEL_PLAN_MATCHING_H

#include "model/plan/plan.h"

/* Changes a plan that has only filters. Neighbours that end up alike are left for the caller to merge. */
void hfl_plan_matches(hfl_planner *planner, hfl_plan *plan, const uint8_t *content, size_t size);

/* Chooses between matches and sorting for each region that is one segment of matches. */
void hfl_plan_sorting(hfl_planner *planner, hfl_plan *plan, const uint8_t *content, size_t size);

/* The coders that may beat Huffman coding on a stream of a filter. */
hfl_kinds hfl_stream_rivals(hfl_planner *planner, const uint8_t *bytes, size_t size);

#endif
