/* The one place that chooses among candidates, and so makes plans. */
#ifndef HFL_MODEL_PLAN_CHOOSE_H
#define HFL_MODEL_PLAN_CHOOSE_H

#include "model/methods.h"
#include "model/plan/look.h"
#include "model/write.h"

/* A stream with its candidates. One without a method stands for coding the parts, each on its own. */
typedef struct hfl_span {
    hfl_stream stream;
    struct hfl_span *parts;
    size_t count;
    size_t plain; /* its estimate without narrow transforms, */
    size_t gain;  /* and what those may save of that */
    hfl_candidates candidates;
} hfl_span;

/* NULL while the arena is measuring. `blocks` must outlive the result. */
hfl_planner *hfl_planner_in(hfl_arena *arena, const hfl_block_encoder *blocks, int level,
                            const hfl_filter_choice *filter);

/* Empties the room, and makes it as large as a chunk of this size gets in any context. */
void hfl_planner_start(hfl_planner *planner, size_t size);

/* Writes a span in the cheapest way. Returns whether its bulk is loose. */
bool hfl_code_span(hfl_planner *planner, hfl_sections_writer *out, const hfl_span *span);

/* What a form really makes of some bytes, or their size if that is less. */
size_t hfl_sample_size(const hfl_look *look, const hfl_form *form, const uint8_t *bytes, size_t size);

#endif
