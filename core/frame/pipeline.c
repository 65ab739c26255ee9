#include "frame/pipeline.h"

#include "frame/turns.h"

enum {
    JOBS_MAX = 2 * HFL_THREADS_MAX
};

typedef struct {
    const hfl_stages *stages;
    void *run;
    unsigned workers;

    /* Held during a take, which may block on a pipe. Commits go on meanwhile. */
    hfl_mutex take_lock;
    uint64_t taken;
    bool exhausted;
    unsigned started;
    unsigned wanted; /* `workers`, until the system refuses a thread */
    hfl_thread threads[HFL_THREADS_MAX];

    hfl_turns commits;
    uint16_t waiting[JOBS_MAX]; /* at n % JOBS_MAX, 1 + the slot of job n if all it lacks is its commit */
    atomic_bool stopped;
    atomic_uint numbered;
} pipeline;

static void serve(pipeline *line, unsigned worker);

static void serve_as_next_worker(void *opaque) {
    pipeline *line = opaque;
    serve(line, line->numbered++);
}

static void start_worker(pipeline *line) {
    hfl_thread *thread = &line->threads[line->started];
    *thread = (hfl_thread){.run = serve_as_next_worker, .opaque = line};
    if (hfl_thread_start(thread)) {
        line->started++;
    } else {
        line->wanted = line->started;
    }
}

static bool take_job(pipeline *line, unsigned slot, uint64_t *job) {
    hfl_mutex_lock(&line->take_lock);
    hfl_taking taking = HFL_TOOK_NOTHING;
    if (!line->exhausted && !line->stopped) {
        *job = line->taken++;
        taking = line->stages->take(line->run, slot, line->commits.passed == (size_t)*job);
    }
    line->exhausted = taking == HFL_TOOK_NOTHING || taking == HFL_TOOK_LAST;
    if (taking == HFL_TOOK_LARGE && line->started < line->wanted) {
        start_worker(line);
    }
    hfl_mutex_unlock(&line->take_lock);
    return taking != HFL_TOOK_NOTHING;
}

static void commit_unless_stopped(pipeline *line, unsigned slot) {
    if (!line->stopped && !line->stages->commit(line->run, slot)) {
        line->stopped = true;
    }
}

static void commit_in_turn(pipeline *line, unsigned slot, uint64_t job) {
    hfl_turn_await(&line->commits, job);
    commit_unless_stopped(line, slot);
    hfl_turn_pass(&line->commits);
}

/* Enters a job that is worked, and commits all that are now due. */
static void commit_all_due(pipeline *line, unsigned slot, uint64_t job) {
    hfl_mutex_lock(&line->commits.lock);
    line->waiting[job % JOBS_MAX] = (uint16_t)(1 + slot);
    for (uint16_t *next; *(next = &line->waiting[line->commits.passed % JOBS_MAX]) != 0; *next = 0) {
        commit_unless_stopped(line, *next - 1U);
        hfl_turn_pass_locked(&line->commits);
    }
    hfl_mutex_unlock(&line->commits.lock);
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
            hfl_turn_await(&line->commits, after_other);
            line->stages->deliver(line->run, other);
            after_other = 0;
        }
        if (took && hfl_turn_is_due(&line->commits, job + 1)) {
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
    hfl_mutex_lock(&line->commits.lock);
    if (!line->stages->commit(line->run, worker)) {
        line->stopped = true;
    }
    hfl_mutex_unlock(&line->commits.lock);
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
                     .take_lock = HFL_MUTEX_INIT,
                     .started = 1,
                     .wanted = workers,
                     .numbered = 1};
    hfl_turns_start(&line.commits);
    serve(&line, 0);
    /* The last take found nothing, and no thread is started after that. */
    for (unsigned i = 1; i < line.started; i++) {
        hfl_thread_join(&line.threads[i]);
    }
    hfl_turns_end(&line.commits);
    hfl_mutex_destroy(&line.take_lock);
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
