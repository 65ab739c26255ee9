/* hufflane-pair: times two builds of the library, or two peers, in one process, call by call, on the same
 * buffers. Whatever slows the machine then slows both alike. For each case it prints one of
 *
 *     CASE ok SIZE GENERATED BASE_CODED_SIZE NEW_CODED_SIZE BASE_SECONDS NEW_SECONDS BASE_SECONDS ...
 *     CASE failed REASON
 *
 * The codec of a case is a kernel set, or "default".
 */
#include "bench/clock.h"
#include "bench/data.h"
#include "bench/library.h"
#include "bench/options.h"

#include <stdio.h>
#include <string.h>
#include <sys/resource.h>

enum {
    BASE,
    NEW,
    SIDES
};

enum {
    EXIT_USAGE = 2,
    FIRST_CASE_ARGUMENT = 4,
    PAIRS_MIN = 4,
    PAIRS_MAX = 256
};

typedef struct {
    const bench_library *libraries;
    const bench_data *data;
    hfl_options options;
    bool decoding;
    bench_clock clock;
    uint8_t *coded[SIDES];
    size_t coded_size[SIDES];
    double seconds[PAIRS_MAX][SIDES];
    size_t pairs;
} contest;

/* Returns the coded size, or 0 on failure. */
static size_t encode(const contest *self, size_t side, uint8_t *dst) {
    const bench_data *data = self->data;
    return bench_library_encode(&self->libraries[side], dst, data->output_capacity, data->bytes, data->size,
                                &self->options);
}

static hfl_status decode(const contest *self, size_t side, size_t writer) {
    return bench_library_decode(&self->libraries[side], self->data->output, self->data->size,
                                self->coded[writer], self->coded_size[writer]);
}

/* Peers need not share a format, and an older hufflane may refuse a form as newer. */
static bool restores(const contest *self, size_t side, size_t writer) {
    const bench_data *data = self->data;
    if (side != writer && (self->libraries[BASE].compress == NULL || self->libraries[NEW].compress == NULL)) {
        return true;
    }
    memset(data->output, 0xA5, data->size);
    const hfl_status status = decode(self, side, writer);
    return status == HFL_OK ? memcmp(data->output, data->bytes, data->size) == 0
                            : status == HFL_ERROR_NEWER_VERSION && side == BASE && writer == NEW;
}

/* Returns NULL if each side decodes what either wrote, or else what went wrong. */
static const char *cross_check(contest *self) {
    static const char *const cannot_encode[SIDES] = {"the base cannot encode it",
                                                     "the new build cannot encode it"};
    static const char *const cannot_restore[SIDES][SIDES] = {
        {"the base does not restore its own output", "the base does not restore the new build's output"},
        {"the new build does not restore the base's output",
         "the new build does not restore its own output"}};
    for (size_t writer = 0; writer < SIDES; writer++) {
        self->coded[writer] = malloc(self->data->output_capacity);
        if (self->coded[writer] == NULL) {
            return "out of memory";
        }
        self->coded_size[writer] = encode(self, writer, self->coded[writer]);
        if (self->coded_size[writer] == 0) {
            return cannot_encode[writer];
        }
    }
    for (size_t side = 0; side < SIDES; side++) {
        for (size_t writer = 0; writer < SIDES; writer++) {
            if (!restores(self, side, writer)) {
                return cannot_restore[side][writer];
            }
        }
    }
    /* The same bytes are read from the same place, so that neither side has the luckier pages. */
    if (self->coded_size[BASE] == self->coded_size[NEW] &&
        memcmp(self->coded[BASE], self->coded[NEW], self->coded_size[NEW]) == 0) {
        free(self->coded[NEW]);
        self->coded[NEW] = self->coded[BASE];
    }
    return NULL;
}

static bool time_call(contest *self, size_t side) {
    const double start = bench_time(self->clock);
    const bool passed = self->decoding ? decode(self, side, side) == HFL_OK
                                       : encode(self, side, self->data->output) == self->coded_size[side];
    self->seconds[self->pairs][side] = bench_time(self->clock) - start;
    return passed;
}

static long times_waited(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_nvcsw;
}

/* The thread's clock, unless a trial shows that a side waits, or works on other threads. */
static bench_clock clock_for(contest *self) {
    static const double others_share_max = 0.05;
    const long waited = times_waited();
    const double thread_start = bench_time(BENCH_THREAD_CLOCK);
    const double process_start = bench_time(BENCH_PROCESS_CLOCK);
    time_call(self, BASE);
    time_call(self, NEW);
    const double process = bench_time(BENCH_PROCESS_CLOCK) - process_start;
    const double thread = bench_time(BENCH_THREAD_CLOCK) - thread_start;
    const bool runs_alone = times_waited() == waited && process <= thread * (1 + others_share_max);
    return runs_alone ? BENCH_THREAD_CLOCK : BENCH_REAL_CLOCK;
}

/* The order is base, new, new, base, ...: each side goes first as often as the other. */
static const char *time_pairs(contest *self, double seconds) {
    self->clock = clock_for(self);
    const double end = bench_time(self->clock) + seconds;
    for (; self->pairs < PAIRS_MIN || self->pairs % 2 != 0 ||
           (self->pairs < PAIRS_MAX && bench_time(self->clock) < end);
         self->pairs++) {
        const size_t first = self->pairs % 2;
        if (!time_call(self, first) || !time_call(self, 1 - first)) {
            return "a call that worked before failed when repeated";
        }
    }
    return NULL;
}

static const char *measure(contest *self, bench_spec *spec, const char *name, double seconds) {
    if (!bench_spec_parse(spec, name) ||
        (strcmp(spec->stage, "encode") != 0 && strcmp(spec->stage, "decode") != 0)) {
        return "not the name of an encode or decode case";
    }
    self->data = bench_data_get(spec);
    if (self->data == NULL) {
        return "the data is empty, too large or unreadable";
    }
    if (spec->window_log != 0 || self->data->reference != NULL) {
        return "a long window and a reference need contexts";
    }
    self->options = bench_options(spec);
    self->decoding = strcmp(spec->stage, "decode") == 0;
    if (strcmp(spec->codec, "default") == 0) {
        self->options.kernel = NULL;
    } else {
        bench_force_kernel(spec);
    }
    const char *problem = cross_check(self);
    return problem != NULL ? problem : time_pairs(self, seconds);
}

static void run_case(const bench_library *libraries, bench_spec *spec, const char *name, double seconds) {
    contest self = {.libraries = libraries};
    const char *problem = measure(&self, spec, name, seconds);
    if (problem != NULL) {
        printf("%s\tfailed\t%s\n", name, problem);
    } else {
        printf("%s\tok\t%zu\t%d\t%zu\t%zu", name, self.data->size, self.data->generated,
               self.coded_size[BASE], self.coded_size[NEW]);
        for (size_t i = 0; i < self.pairs; i++) {
            printf("\t%.9f\t%.9f", self.seconds[i][BASE], self.seconds[i][NEW]);
        }
        putchar('\n');
    }
    /* A build that crashes on a later case does not take this one with it. */
    (void)fflush(stdout);
    if (self.coded[NEW] != self.coded[BASE]) {
        free(self.coded[NEW]);
    }
    free(self.coded[BASE]);
}

int main(int argc, char **argv) {
    if (argc <= FIRST_CASE_ARGUMENT) {
        (void)fputs("usage: hufflane-pair BASE.so NEW.so SECONDS CASE...\n", stderr);
        return EXIT_USAGE;
    }
    bench_library libraries[SIDES];
    if (!bench_library_load(&libraries[BASE], argv[1]) || !bench_library_load(&libraries[NEW], argv[2])) {
        return EXIT_FAILURE;
    }
    bench_spec *specs = calloc((size_t)argc, sizeof *specs);
    if (specs == NULL) {
        perror("hufflane-pair");
        return EXIT_FAILURE;
    }
    for (int i = FIRST_CASE_ARGUMENT; i < argc; i++) {
        run_case(libraries, &specs[i], argv[i], strtod(argv[3], NULL));
    }
    bench_data_release_all();
    free(specs);
    return EXIT_SUCCESS;
}
