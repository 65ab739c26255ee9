/* With one thread, nothing is ever locked against another or waits for one. */
#include "base/system.h"

#ifdef __wasi__

#pragma GCC diagnostic ignored "-Wunused-parameter"

bool hfl_system_has_threads(void) {
    return false;
}

bool hfl_thread_start(hfl_thread *thread) {
    return false;
}

void hfl_run_once(hfl_once *once, void (*run)(void)) {
    if (once->state == NULL) {
        once->state = once;
        run();
    }
}

int64_t hfl_nanoseconds(void) {
    return 0;
}

/* clang-format off */
void hfl_thread_join(hfl_thread *thread) {}
void hfl_thread_yield(void) {}
void hfl_mutex_lock(hfl_mutex *mutex) {}
void hfl_mutex_unlock(hfl_mutex *mutex) {}
void hfl_mutex_destroy(hfl_mutex *mutex) {}
void hfl_condition_wait(hfl_condition *condition, hfl_mutex *mutex) {}
void hfl_condition_broadcast(hfl_condition *condition) {}
void hfl_condition_destroy(hfl_condition *condition) {}
void hfl_prefer_huge_pages(void *memory, size_t size) {}
/* clang-format on */

#endif
