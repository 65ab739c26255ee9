/* Codes a chunk as segments. Its spans make a tree, whose leaves narrow methods propose for, and whose other
 * nodes wide ones:
 *
 *     chunk -> regions, of which neighbours that no narrow transform suits are joined -> segments */
#ifndef HFL_MODEL_PLAN_SPANS_H
#define HFL_MODEL_PLAN_SPANS_H

#include "model/plan/choose.h"

size_t hfl_spans_max(size_t size);

/* What is written depends on the content and the planner's options alone. Returns whether the bulk is loose.
 */
bool hfl_code_segments(hfl_planner *planner, hfl_span *spans, hfl_sections_writer *out,
                       const uint8_t *content, size_t size);

#endif
