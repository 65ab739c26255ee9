/* What the reader has to know of the values transform beside its row. */
#ifndef HFL_MODEL_TRANSFORMS_VALUES_H
#define HFL_MODEL_TRANSFORMS_VALUES_H

#include <stdbool.h>

/* Releases before 1.2 wrote the simplest shapes under ids of their own, three of each kind. */
enum {
    HFL_ID_PLANES_2 = 3,
    HFL_ID_FLOAT_2 = 6,
    HFL_ID_DELTA_8 = 9,
    HFL_ID_DELTA_32 = 11
};

static inline bool hfl_is_old_values_id(unsigned id) {
    return id >= HFL_ID_PLANES_2 && id <= HFL_ID_DELTA_32;
}

#endif
