#include "frame/pipeline.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>

enum {
    LINGER_NANOSECONDS = 500000
};

typedef struct {
    const hfl_stages *stages;
    void *run;
    unsigned workers;

    /* Held during a take, which may block on a pipe. Commits go on meanwhile. */
    pthread_mutex_t take_lock;
    uint64_t taken;
    bool exhausted;
    unsigned started;
    unsigned wanted; /* `workers`, until the system refuses a thread */
    pthread_t threads[HFL_THREADS_MAX];

    /* Jobs in flight have consecutive numbers, so job n is alone in waiting on turns[n % workers]. */
    pthread_mutex_t turn_lock;
    pthread_cond_t turns[HFL_THREADS_MAX];
    _Atomic size_t committed;
    atomic_bool stopped;
    atomic_uint numbered;
} pipeline;

static void serve(pipeline *line, unsigned worker);

static void *serve_as_next_worker(void *opaque) {
    pipeline *line = opaque;
    serve(line, line->numbered++);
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

static void start_worker(pipeline *line) {
    sigset_t mask;
    block_outside_signals(&mask);
    if (pthread_create(&line->threads[line->started], NULL, serve_as_next_worker, line) == 0) {
        line->started++;
    } else {
        line->wanted = line->started;
    }
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
}

static bool take_job(pipeline *line, unsigned worker, uint64_t *job) {
    pthread_mutex_lock(&line->take_lock);
    hfl_taking taking = HFL_TOOK_NOTHING;
    if (!line->exhausted && !line->stopped) {
        *job = line->taken++;
        taking = line->stages->take(line->run, worker, line->committed == (size_t)*job);
    }
    line->exhausted = taking == HFL_TOOK_NOTHING || taking == HFL_TOOK_LAST;
    if (taking == HFL_TOOK_LARGE && line->started < line->wanted) {
        start_worker(line);
    }
    pthread_mutex_unlock(&line->take_lock);
    return taking != HFL_TOOK_NOTHING;
}

static int64_t nanoseconds(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000000 + now.tv_nsec;
}

/* Waking takes a good part of the time of a whole job, and tends to move the sleeper onto the core of its
 * waker. So the worker that is next stays awake for about one job. */
static void linger_if_next(const pipeline *line, uint64_t job) {
    const int64_t deadline = nanoseconds() + LINGER_NANOSECONDS;
    while (line->committed + 1 == (size_t)job && nanoseconds() < deadline) {
        sched_yield();
    }
}

static void await_turn(pipeline *line, uint64_t job) {
    linger_if_next(line, job);
    pthread_mutex_lock(&line->turn_lock);
    while (line->committed != (size_t)job) {
        pthread_cond_wait(&line->turns[job % line->workers], &line->turn_lock);
    }
    pthread_mutex_unlock(&line->turn_lock);
}

static void pass_turn(pipeline *line, uint64_t job) {
    pthread_mutex_lock(&line->turn_lock);
    line->committed = (size_t)job;
    pthread_mutex_unlock(&line->turn_lock);
    pthread_cond_signal(&line->turns[job % line->workers]);
}

static void commit_in_turn(pipeline *line, unsigned worker, uint64_t job) {
    await_turn(line, job);
    if (!line->stopped && !line->stages->commit(line->run, worker)) {
        line->stopped = true;
    }
    pass_turn(line, job + 1);
}

static void commit_at_once(pipeline *line, unsigned worker) {
    pthread_mutex_lock(&line->turn_lock);
    if (!line->stages->commit(line->run, worker)) {
        line->stopped = true;
    }
    pthread_mutex_unlock(&line->turn_lock);
}

static void serve(pipeline *line, unsigned worker) {
    for (uint64_t job = 0; take_job(line, worker, &job);) {
        line->stages->work(line->run, worker);
        if (line->stages->in_any_order) {
            commit_at_once(line, worker);
        } else {
            commit_in_turn(line, worker, job);
        }
    }
}

static void run_on_threads(const hfl_stages *stages, void *run, unsigned workers) {
    pipeline line = {.stages = stages,
                     .run = run,
                     .workers = workers,
                     .take_lock = PTHREAD_MUTEX_INITIALIZER,
                     .started = 1,
                     .wanted = workers,
                     .turn_lock = PTHREAD_MUTEX_INITIALIZER,
                     .numbered = 1};
    for (unsigned i = 0; i < workers; i++) {
        line.turns[i] = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    }
    serve(&line, 0);
    /* The last take found nothing, and no thread is started after that. */
    for (unsigned i = 1; i < line.started; i++) {
        pthread_join(line.threads[i], NULL);
    }
    for (unsigned i = 0; i < workers; i++) {
        pthread_cond_destroy(&line.turns[i]);
    }
    pthread_mutex_destroy(&line.turn_lock);
    pthread_mutex_destroy(&line.take_lock);
}

static void run_alone(const hfl_stages *stages, void *run) {
    hfl_taking taking;
    while ((taking = stages->take(run, 0, true)) != HFL_TOOK_NOTHING) {
        stages->work(run, 0);
        if (!stages->commit(run, 0) || taking == HFL_TOOK_LAST) {
            return;
        }
    }
}

void hfl_pipeline_run(const hfl_stages *stages, void *run, unsigned workers) {
    if (workers == 1) {
        run_alone(stages, run);
    } else {
        run_on_threads(stages, run, workers);
    }
}
