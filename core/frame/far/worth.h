/* Which copies pay. They take their bytes away from the model, which might have coded those for less, or have
 * needed them to see the structure of the others. */
#ifndef HFL_FRAME_FAR_WORTH_H
#define HFL_FRAME_FAR_WORTH_H

#include "frame/far/copy_body.h"

/* As hfl_body_encode, with those of the copies that pay. There may be none, and they are changed. */
void hfl_body_encode_with_copies(const hfl_copy_body_writer *writer, hfl_record *record, uint8_t *body,
                                 size_t capacity, hfl_span content, hfl_copies copies);

#endif
