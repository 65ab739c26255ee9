/* Where one chunk ends and the next begins. */
#ifndef HFL_FRAME_CUT_H
#define HFL_FRAME_CUT_H

#include "frame/settings.h"

/* No chunk is shorter, unless the input ends or is flushed. */
size_t hfl_shortest_cut(const hfl_settings *settings);

/* The size of the chunk that starts at `content`, where settings->chunk_size bytes are at hand. */
size_t hfl_cut(const hfl_settings *settings, const uint8_t *content);

#endif
