/* Runs a row of jobs on several threads, with the effects of running them one after another.
 *
 * Each worker takes a job, works on it and commits it, all in its own buffers, so that the data stays in one
 * core's cache. The calling thread is worker 0. Another is started only when there is a job to give it. */
#ifndef HFL_FRAME_PIPELINE_H
#define HFL_FRAME_PIPELINE_H

#include "hufflane.h"

typedef enum {
    HFL_TOOK_NOTHING,
    HFL_TOOK_LAST,
    HFL_TOOK_SMALL, /* more may follow, but this job is not worth starting a thread for */
    HFL_TOOK_LARGE
} hfl_taking;

typedef enum {
    /* Each worker waits for its turn, and commits its own job. */
    HFL_COMMIT_IN_TURN,
    /* A commit only settles where the result belongs, and any worker makes it. The job's own worker then
     * delivers the result, at the same time as anything else. While the commit is not yet due, that worker
     * goes on with a second job. */
    HFL_COMMIT_THEN_DELIVER,
    /* Commits come as the jobs end, so that a slow thread holds up no other. Returning false then only stops
     * the taking, and `alone` means nothing. */
    HFL_COMMIT_IN_ANY_ORDER
} hfl_commit_rule;

/* A job's `slot` is the number of its worker, plus the number of workers if it is that worker's second. */
typedef struct {
    hfl_commit_rule rule;
    /* One at a time, in order. `alone` says that all earlier jobs are committed. */
    hfl_taking (*take)(void *run, unsigned slot, bool alone);
    /* At the same time as anything else. */
    void (*work)(void *run, unsigned slot);
    /* One at a time, in the order of taking. Returning false drops the commits of all later jobs. */
    bool (*commit)(void *run, unsigned slot);
    void (*deliver)(void *run, unsigned slot);
} hfl_stages;

/* Makes do with fewer than `workers`, 1 to HFL_THREADS_MAX, when the system refuses a thread. */
void hfl_pipeline_run(const hfl_stages *stages, void *run, unsigned workers);

#endif
