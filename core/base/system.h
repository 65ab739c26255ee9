/* All that differs between systems. There are three kinds: POSIX, Windows, and WASI, which has no threads.
 * Each has a file in base/system/. */
#ifndef HFL_BASE_SYSTEM_H
#define HFL_BASE_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) || defined(__wasi__)
/* Windows has all three in one pointer that starts as zero, so <windows.h> stays out of the other files. */
typedef struct {
    void *state;
} hfl_mutex, hfl_condition, hfl_once;
typedef void *hfl_thread_handle;
#define HFL_MUTEX_INIT                                                                                       \
    { NULL }
#define HFL_CONDITION_INIT HFL_MUTEX_INIT
#define HFL_ONCE_INIT HFL_MUTEX_INIT
#else
#define HFL_POSIX
#include <pthread.h>
typedef pthread_mutex_t hfl_mutex;
typedef pthread_cond_t hfl_condition;
typedef pthread_once_t hfl_once;
typedef pthread_t hfl_thread_handle;
#define HFL_MUTEX_INIT PTHREAD_MUTEX_INITIALIZER
#define HFL_CONDITION_INIT PTHREAD_COND_INITIALIZER
#define HFL_ONCE_INIT PTHREAD_ONCE_INIT
#endif

bool hfl_system_has_threads(void);

/* The caller sets the first two, and keeps the struct in place until the thread is joined. */
typedef struct {
    void (*run)(void *opaque);
    void *opaque;
    hfl_thread_handle handle;
} hfl_thread;

/* False if the system refuses. The thread takes none of the signals that are meant for the program. */
bool hfl_thread_start(hfl_thread *thread);
void hfl_thread_join(hfl_thread *thread);
void hfl_thread_yield(void);

/* None of these can fail, and each does what its namesake in POSIX does. */
void hfl_mutex_lock(hfl_mutex *mutex);
void hfl_mutex_unlock(hfl_mutex *mutex);
void hfl_mutex_destroy(hfl_mutex *mutex);
void hfl_condition_wait(hfl_condition *condition, hfl_mutex *mutex);
void hfl_condition_broadcast(hfl_condition *condition);
void hfl_condition_destroy(hfl_condition *condition);
void hfl_run_once(hfl_once *once, void (*run)(void));

/* A clock for threads that wait for each other. It never goes back. */
int64_t hfl_nanoseconds(void);

enum {
    HFL_HUGE_PAGE_SIZE = 2 << 20
};

/* A hint for memory that is about to be filled and then read at random. It changes no byte. */
void hfl_prefer_huge_pages(void *memory, size_t size);

#endif
