#include "frame/turns.h"

enum {
    LINGER_NANOSECONDS = 500000
};

void hfl_turns_start(hfl_turns *turns) {
    turns->lock = (hfl_mutex)HFL_MUTEX_INIT;
    for (unsigned i = 0; i < HFL_TURN_SIGNALS; i++) {
        turns->signals[i] = (hfl_condition)HFL_CONDITION_INIT;
    }
    atomic_init(&turns->passed, 0);
}

void hfl_turns_end(hfl_turns *turns) {
    for (unsigned i = 0; i < HFL_TURN_SIGNALS; i++) {
        hfl_condition_destroy(&turns->signals[i]);
    }
    hfl_mutex_destroy(&turns->lock);
}

/* Waking takes a good part of the time of a whole job, and tends to move the sleeper onto the core of its
 * waker. So the job that is next stays awake for about that time. */
static void linger_if_next(const hfl_turns *turns, uint64_t job) {
    const int64_t deadline = hfl_nanoseconds() + LINGER_NANOSECONDS;
    while (turns->passed + 1 == (size_t)job && hfl_nanoseconds() < deadline) {
        hfl_thread_yield();
    }
}

void hfl_turn_await(hfl_turns *turns, uint64_t job) {
    if (hfl_turn_is_due(turns, job)) {
        return;
    }
    linger_if_next(turns, job);
    hfl_mutex_lock(&turns->lock);
    while (!hfl_turn_is_due(turns, job)) {
        hfl_condition_wait(&turns->signals[job % HFL_TURN_SIGNALS], &turns->lock);
    }
    hfl_mutex_unlock(&turns->lock);
}

void hfl_turn_pass(hfl_turns *turns) {
    hfl_mutex_lock(&turns->lock);
    const size_t next = ++turns->passed;
    hfl_mutex_unlock(&turns->lock);
    hfl_condition_broadcast(&turns->signals[next % HFL_TURN_SIGNALS]);
}

void hfl_turn_pass_locked(hfl_turns *turns) {
    hfl_condition_broadcast(&turns->signals[++turns->passed % HFL_TURN_SIGNALS]);
}
