/* Decimals must convert alike for every caller, whatever it has done to the floating-point environment. */
#ifndef HFL_MODEL_VALUES_ROUNDING_H
#define HFL_MODEL_VALUES_ROUNDING_H

#include <fenv.h>

/* Rounds to nearest and turns traps off, until the caller's environment and flags are restored. */
static inline void hfl_rounding_hold(fenv_t *callers) {
    feholdexcept(callers);
    fesetround(FE_TONEAREST);
}

static inline void hfl_rounding_restore(const fenv_t *callers) {
    fesetenv(callers);
}

#endif
