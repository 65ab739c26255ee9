/* A step that numbered jobs take one at a time, in the order of their numbers, from 0. */
#ifndef HFL_FRAME_TURNS_H
#define HFL_FRAME_TURNS_H

#include <stdatomic.h>

#include "base/system.h"

enum {
    HFL_TURN_SIGNALS = 32
};

typedef struct {
    hfl_mutex lock;
    /* Job n waits on signals[n % HFL_TURN_SIGNALS], so that the end of a turn wakes few others. */
    hfl_condition signals[HFL_TURN_SIGNALS];
    _Atomic size_t passed; /* may wrap around */
} hfl_turns;

void hfl_turns_start(hfl_turns *turns);
void hfl_turns_end(hfl_turns *turns);

/* Whether all jobs before `job` have had their turn. */
static inline bool hfl_turn_is_due(const hfl_turns *turns, uint64_t job) {
    return turns->passed - (size_t)job <= SIZE_MAX / 2;
}

void hfl_turn_await(hfl_turns *turns, uint64_t job);

/* Ends the current turn. The second is for a caller that holds turns->lock. */
void hfl_turn_pass(hfl_turns *turns);
void hfl_turn_pass_locked(hfl_turns *turns);

#endif
