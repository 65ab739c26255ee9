/* Carries out the plan of a chunk. */
#ifndef HFL_MODEL_WRITE_H
#define HFL_MODEL_WRITE_H

#include "model/plan/plan.h"

/* `scratch` holds hfl_segment_scratch_size bytes. As with hfl_stream_encode, the room in `sections` decides
 * only whether the result fits, provided that the fields are to follow the bulk in that room.
 * Returns whether another bulk could give the same content: matches can copy from either of two places, say.
 */
bool hfl_write_payload(hfl_planner *planner, uint8_t *scratch, hfl_sections_writer *sections,
                       const hfl_plan *plan, const uint8_t *content, size_t size);

#endif
