/* What a range needs of the content before it. */
#ifndef HFL_FRAME_FAR_TRACE_H
#define HFL_FRAME_FAR_TRACE_H

#include "frame/far/partial.h"
#include "frame/map.h"

/* Makes `partial` know every byte before `range` that the chunks of the range copy. The range starts with a
 * chunk, in a frame with this window. Damage within the range is left for its own decoding to find. */
hfl_status hfl_restore_sources(hfl_partial *partial, hfl_map *map, hfl_interval range, unsigned window_bits);

#endif
