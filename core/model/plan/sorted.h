/* Where sorting takes the place of matches: from level 10. */
#ifndef HFL_MODEL_PLAN_SORTED_H
#define HFL_MODEL_PLAN_SORTED_H

#include "model/plan/plan.h"

/* Chooses between the two for each region that is one segment of matches. */
void hfl_plan_sorting(hfl_planner *planner, hfl_plan *plan, const uint8_t *content, size_t size);

#endif
