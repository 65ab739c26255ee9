#include "frame/pipeline.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>

enum {
    LINGER_NANOSECONDS = 500000,
    TURNS = 32,
    JOBS_MAX = 2 * HFL_THREADS_MAX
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

    /* Whoever waits for the turn of job n does so on turns[n % TURNS], so that a commit wakes few others. */
    pthread_mutex_t turn_lock;
    pthread_cond_t turns[TURNS];
    uint16_t waiting[JOBS_MAX]; /* at n % JOBS_MAX, 1 + the slot of job n if all it lacks is its commit */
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

static bool take_job(pipeline *line, unsigned slot, uint64_t *job) {
    pthread_mutex_lock(&line->take_lock);
    hfl_taking taking = HFL_TOOK_NOTHING;
    if (!line->exhausted && !line->stopped) {
        *job = line->taken++;
        taking = line->stages->take(line->run, slot, line->committed == (size_t)*job);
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

/* Whether all jobs before `job` are committed. The count may wrap around. */
static bool is_due(const pipeline *line, uint64_t job) {
    return line->committed - (size_t)job <= SIZE_MAX / 2;
}

static void await_turn(pipeline *line, uint64_t job) {
    if (is_due(line, job)) {
        return;
    }
    linger_if_next(line, job);
    pthread_mutex_lock(&line->turn_lock);
    while (!is_due(line, job)) {
        pthread_cond_wait(&line->turns[job % TURNS], &line->turn_lock);
    }
    pthread_mutex_unlock(&line->turn_lock);
}

static void commit_unless_stopped(pipeline *line, unsigned slot) {
    if (!line->stopped && !line->stages->commit(line->run, slot)) {
        line->stopped = true;
    }
}

static void commit_in_turn(pipeline *line, unsigned slot, uint64_t job) {
    await_turn(line, job);
    commit_unless_stopped(line, slot);
    pthread_mutex_lock(&line->turn_lock);
    line->committed++;
    pthread_mutex_unlock(&line->turn_lock);
    pthread_cond_broadcast(&line->turns[(job + 1) % TURNS]);
}

/* Enters a job that is worked, and commits all that are now due. */
static void commit_all_due(pipeline *line, unsigned slot, uint64_t job) {
    pthread_mutex_lock(&line->turn_lock);
    line->waiting[job % JOBS_MAX] = (uint16_t)(1 + slot);
    for (uint16_t *next; *(next = &line->waiting[line->committed % JOBS_MAX]) != 0; *next = 0) {
        commit_unless_stopped(line, *next - 1U);
        pthread_cond_broadcast(&line->turns[++line->committed % TURNS]);
    }
    pthread_mutex_unlock(&line->turn_lock);
}

static void serve_two_slots(pipeline *line, unsigned worker) {
    unsigned slot = worker;
    unsigned other = worker + line->workers;
    uint64_t after_other = 0; /* the job after the one in `other`; 0 while that slot is free */
    for (bool took = true; took;) {
        uint64_t job = 0;
        took = take_job(line, slot, &job);
        if (took) {
            line->stages->work(line->run, slot);
            commit_all_due(line, slot, job);
        }
        if (after_other != 0) {
            await_turn(line, after_other);
            line->stages->deliver(line->run, other);
            after_other = 0;
        }
        if (took && is_due(line, job + 1)) {
            line->stages->deliver(line->run, slot);
        } else if (took) {
            const unsigned held = slot;
            slot = other;
            other = held;
            after_other = job + 1;
        }
    }
}

static void commit_at_once(pipeline *line, unsigned worker) {
    pthread_mutex_lock(&line->turn_lock);
    if (!line->stages->commit(line->run, worker)) {
        line->stopped = true;
    }
    pthread_mutex_unlock(&line->turn_lock);
}

static void serve(pipeline *line, unsigned worker) {
    if (line->stages->rule == HFL_COMMIT_THEN_DELIVER) {
        serve_two_slots(line, worker);
        return;
    }
    for (uint64_t job = 0; take_job(line, worker, &job);) {
        line->stages->work(line->run, worker);
        if (line->stages->rule == HFL_COMMIT_IN_ANY_ORDER) {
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
    for (unsigned i = 0; i < TURNS; i++) {
        line.turns[i] = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    }
    serve(&line, 0);
    /* The last take found nothing, and no thread is started after that. */
    for (unsigned i = 1; i < line.started; i++) {
        pthread_join(line.threads[i], NULL);
    }
    for (unsigned i = 0; i < TURNS; i++) {
        pthread_cond_destroy(&line.turns[i]);
    }
    pthread_mutex_destroy(&line.turn_lock);
    pthread_mutex_destroy(&line.take_lock);
}

static void run_alone(const hfl_stages *stages, void *run) {
    hfl_taking taking;
    while ((taking = stages->take(run, 0, true)) != HFL_TOOK_NOTHING) {
        stages->work(run, 0);
        const bool goes_on = stages->commit(run, 0);
        if (stages->rule == HFL_COMMIT_THEN_DELIVER) {
            stages->deliver(run, 0);
        }
        if (!goes_on || taking == HFL_TOOK_LAST) {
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
