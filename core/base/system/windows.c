#include "base/system.h"

#ifdef _WIN32

#include <process.h>
#include <windows.h>

_Static_assert(sizeof(SRWLOCK) == sizeof(hfl_mutex) && sizeof(CONDITION_VARIABLE) == sizeof(hfl_condition) &&
                   sizeof(INIT_ONCE) == sizeof(hfl_once),
               "each is one pointer");

bool hfl_system_has_threads(void) {
    return true;
}

static unsigned __stdcall run_thread(void *opaque) {
    const hfl_thread *thread = opaque;
    thread->run(thread->opaque);
    return 0;
}

bool hfl_thread_start(hfl_thread *thread) {
    thread->handle = (HANDLE)_beginthreadex(NULL, 0, run_thread, thread, 0, NULL);
    return thread->handle != NULL;
}

void hfl_thread_join(hfl_thread *thread) {
    WaitForSingleObject(thread->handle, INFINITE);
    CloseHandle(thread->handle);
}

void hfl_thread_yield(void) {
    SwitchToThread();
}

void hfl_mutex_lock(hfl_mutex *mutex) {
    AcquireSRWLockExclusive((SRWLOCK *)mutex);
}

void hfl_mutex_unlock(hfl_mutex *mutex) {
    ReleaseSRWLockExclusive((SRWLOCK *)mutex);
}

void hfl_mutex_destroy(hfl_mutex *mutex) {
    (void)mutex;
}

void hfl_condition_wait(hfl_condition *condition, hfl_mutex *mutex) {
    SleepConditionVariableSRW((CONDITION_VARIABLE *)condition, (SRWLOCK *)mutex, INFINITE, 0);
}

void hfl_condition_broadcast(hfl_condition *condition) {
    WakeAllConditionVariable((CONDITION_VARIABLE *)condition);
}

void hfl_condition_destroy(hfl_condition *condition) {
    (void)condition;
}

void hfl_run_once(hfl_once *once, void (*run)(void)) {
    BOOL is_first = FALSE;
    InitOnceBeginInitialize((INIT_ONCE *)once, 0, &is_first, NULL);
    if (is_first) {
        run();
        InitOnceComplete((INIT_ONCE *)once, 0, NULL);
    }
}

int64_t hfl_nanoseconds(void) {
    LARGE_INTEGER ticks;
    LARGE_INTEGER rate;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&rate);
    return ticks.QuadPart / rate.QuadPart * 1000000000 +
           ticks.QuadPart % rate.QuadPart * 1000000000 / rate.QuadPart;
}

/* Windows gives large pages only at allocation, and only to privileged users. */
void hfl_prefer_huge_pages(void *memory, size_t size) {
    (void)memory;
    (void)size;
}

#endif
