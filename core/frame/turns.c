#include "frame/turns.h"

#include <sched.h>
#include <time.h>

enum {
    LINGER_NANOSECONDS = 500000
};

void hfl_turns_start(hfl_turns *turns) {
    turns->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    for (unsigned i = 0; i < HFL_TURN_SIGNALS; i++) {
        turns->signals[i] = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    }
    atomic_init(&turns->passed, 0);
}

void hfl_turns_end(hfl_turns *turns) {
    for (unsigned i = 0; i < HFL_TURN_SIGNALS; i++) {
        pthread_cond_destroy(&turns->signals[i]);
    }
    pthread_mutex_destroy(&turns->lock);
}

static int64_t nanoseconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

/* Waking takes a good part of the time of a whole job, and tends to move the sleeper onto the core of its
 * waker. So the job that is next stays awake for about that time. */
static void linger_if_next(const hfl_turns *turns, uint64_t job) {
    const int64_t deadline = nanoseconds() + LINGER_NANOSECONDS;
    while (turns->passed + 1 == (size_t)job && nanoseconds() < deadline) {
        sched_yield();
    }
}

void hfl_turn_await(hfl_turns *turns, uint64_t job) {
    if (hfl_turn_is_due(turns, job)) {
        return;
    }
    linger_if_next(turns, job);
    pthread_mutex_lock(&turns->lock);
    while (!hfl_turn_is_due(turns, job)) {
        pthread_cond_wait(&turns->signals[job % HFL_TURN_SIGNALS], &turns->lock);
    }
    pthread_mutex_unlock(&turns->lock);
}

void hfl_turn_pass(hfl_turns *turns) {
    pthread_mutex_lock(&turns->lock);
    const size_t next = ++turns->passed;
    pthread_mutex_unlock(&turns->lock);
    pthread_cond_broadcast(&turns->signals[next % HFL_TURN_SIGNALS]);
}

void hfl_turn_pass_locked(hfl_turns *turns) {
    pthread_cond_broadcast(&turns->signals[++turns->passed % HFL_TURN_SIGNALS]);
}
