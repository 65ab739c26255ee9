#ifndef HFL_MODEL_FIELDS_DUPLICATES_H
#define HFL_MODEL_FIELDS_DUPLICATES_H

#include "model/plan/look.h"

/* The share of a stream, in HFL_PAR-ths, that repeats whole runs of earlier records. Matches get those for
 * nothing, while fields pay again for the extra bits of their numbers. No sample shows it. */
size_t hfl_duplicated_share(const hfl_look *look);

#endif
