/* Shapes as people write them, such as "float4" or "delta8:3+row640+colour". docs/library.md lists them. */
#ifndef HFL_MODEL_VALUES_NAMES_H
#define HFL_MODEL_VALUES_NAMES_H

#include "model/values/shape.h"

enum {
    HFL_SHAPE_NAME_SIZE = sizeof "delta32:32+be+decimal10+row524288+colour+order3+columns"
};

/* What a name may start with, and what may follow a "+". Both end with NULL. */
extern const char *const hfl_shape_stems[];
extern const char *const hfl_shape_steps[];

bool hfl_shape_parse(hfl_shape *shape, const char *text);
void hfl_shape_name(char name[HFL_SHAPE_NAME_SIZE], const hfl_shape *shape);

#endif
