/* Where matches take the place of filters, or of plain coding: from level 2. */
#ifndef HFL_MODEL_PLAN_MATCHING_H
#define HFL_MODEL_PLAN_MATCHING_H

#include "model/plan/plan.h"

/* Changes a plan that has only filters. Neighbours that end up alike are left for the caller to merge. */
void hfl_plan_matches(hfl_planner *planner, hfl_plan *plan, const uint8_t *content, size_t size);

#endif
