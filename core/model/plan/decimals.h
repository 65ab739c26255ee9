/* Recognizes floats that were made from numbers with a few decimal digits. */
#ifndef HFL_MODEL_PLAN_DECIMALS_H
#define HFL_MODEL_PLAN_DECIMALS_H

#include "model/plan/probe.h"

/* Whether most values of the probe are such floats, at some width, phase and byte order. */
bool hfl_probe_decimals(const hfl_filter_kernels *kernels, const uint8_t *probe, hfl_guess *guess);

#endif
