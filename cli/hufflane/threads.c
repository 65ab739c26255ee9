#include "hufflane/extensions.h"

#include "hufflane/threads.h"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include "hufflane/cgroup.h"

/* A decoder cannot know beforehand what chunks it will meet. */
#define DECODER_MEMORY_MAX ((uint64_t)72 << 20)

/* A thread's stack, and the 64 MiB that glibc reserves for its heap. Little of it is ever touched. */
#define RESERVED_FOR_A_THREAD ((uint64_t)72 << 20)

static uint64_t lesser(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static uint64_t available_cores(void) {
#if defined(__linux__) && defined(CPU_COUNT)
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return (uint64_t)CPU_COUNT(&allowed);
    }
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (uint64_t)online : 1;
}

/* The lower of `ulimit -v` and `ulimit -d`, in bytes; vast if neither is set. */
static uint64_t address_space_limit(void) {
    struct rlimit space, data;
    if (getrlimit(RLIMIT_AS, &space) != 0 || getrlimit(RLIMIT_DATA, &data) != 0) {
        return UINT64_MAX;
    }
    return lesser((uint64_t)space.rlim_cur, (uint64_t)data.rlim_cur);
}

typedef struct {
    uint64_t shared; /* the window of --long and its tables */
    uint64_t each;
} memory_needs;

static uint64_t encoder_size_for(hfl_options options, unsigned threads) {
    options.threads = threads;
    return hfl_encoder_size(&options);
}

static memory_needs find_memory_needs(const cli_settings *settings) {
    uint64_t one = encoder_size_for(settings->options, 1), two = encoder_size_for(settings->options, 2);
    if (!uses_encoder(settings) || two <= one) {
        return (memory_needs){0, DECODER_MEMORY_MAX};
    }
    return (memory_needs){one - lesser(one, two - one), two - one};
}

static uint64_t threads_within(uint64_t memory, uint64_t shared, uint64_t each) {
    return (memory - lesser(memory, shared)) / each;
}

/* Half of the memory is left for the group's other processes and for pages on their way to the disk. */
static uint64_t default_threads(memory_needs needs) {
    cgroup_limits limits = cgroup_find_limits();
    return lesser(lesser(available_cores(), limits.cores),
                  threads_within(limits.memory / 2, needs.shared, needs.each));
}

unsigned threads_to_use(const cli_settings *settings) {
    memory_needs needs = find_memory_needs(settings);
    uint64_t threads = settings->options.threads ? settings->options.threads : default_threads(needs);
    /* Stacks and a decoder's buffers are allocated midway, when it is too late to make do with fewer. */
    threads =
        lesser(threads, threads_within(address_space_limit(), needs.shared + settings->options.reference_size,
                                       needs.each + RESERVED_FOR_A_THREAD));
    return threads > 0 ? (unsigned)lesser(threads, HFL_THREADS_MAX) : 1;
}
