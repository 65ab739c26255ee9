#define _DEFAULT_SOURCE /* for madvise */

#include "base/system.h"

#ifdef HFL_POSIX

#include <errno.h>
#include <sched.h>
#include <signal.h>
#include <sys/mman.h>
#include <time.h>

bool hfl_system_has_threads(void) {
    return true;
}

static void *run_thread(void *opaque) {
    const hfl_thread *thread = opaque;
    thread->run(thread->opaque);
    return NULL;
}

/* A program's signals are for its own threads, except those that a worker's own actions raise. */
static void block_outside_signals(sigset_t *previous) {
    static const int own[] = {SIGBUS, SIGFPE,  SIGILL,  SIGPIPE, SIGSEGV,
                              SIGSYS, SIGTRAP, SIGTTIN, SIGTTOU, SIGXFSZ};
    sigset_t blocked;
    sigfillset(&blocked);
    for (size_t i = 0; i < sizeof own / sizeof *own; i++) {
        sigdelset(&blocked, own[i]);
    }
    pthread_sigmask(SIG_BLOCK, &blocked, previous);
}

bool hfl_thread_start(hfl_thread *thread) {
    sigset_t mask;
    block_outside_signals(&mask);
    const bool started = pthread_create(&thread->handle, NULL, run_thread, thread) == 0;
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
    return started;
}

void hfl_thread_join(hfl_thread *thread) {
    pthread_join(thread->handle, NULL);
}

void hfl_thread_yield(void) {
    sched_yield();
}

void hfl_mutex_lock(hfl_mutex *mutex) {
    pthread_mutex_lock(mutex);
}

void hfl_mutex_unlock(hfl_mutex *mutex) {
    pthread_mutex_unlock(mutex);
}

void hfl_mutex_destroy(hfl_mutex *mutex) {
    pthread_mutex_destroy(mutex);
}

void hfl_condition_wait(hfl_condition *condition, hfl_mutex *mutex) {
    pthread_cond_wait(condition, mutex);
}

void hfl_condition_broadcast(hfl_condition *condition) {
    pthread_cond_broadcast(condition);
}

void hfl_condition_destroy(hfl_condition *condition) {
    pthread_cond_destroy(condition);
}

void hfl_run_once(hfl_once *once, void (*run)(void)) {
    pthread_once(once, run);
}

int64_t hfl_nanoseconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

void hfl_prefer_huge_pages(void *memory, size_t size) {
#ifdef MADV_HUGEPAGE
    const size_t page = HFL_HUGE_PAGE_SIZE;
    const size_t head = -(uintptr_t)memory % page;
    if (size >= head + page) {
        const int callers_errno = errno;
        madvise((uint8_t *)memory + head, (size - head) / page * page, MADV_HUGEPAGE);
        errno = callers_errno;
    }
#else
    (void)memory;
    (void)size;
#endif
}

#endif
