/* hufflane-pair: times two builds of the library in one process, call by call, on the same buffers.
 * Whatever slows the machine then slows both alike. For each case it prints one of
 *
 *     CASE ok SIZE GENERATED BASE_CODED_SIZE NEW_CODED_SIZE BASE_SECONDS NEW_SECONDS BASE_SECONDS ...
 *     CASE failed REASON
 */
#include "bench/clock.h"
#include "bench/compare/library.h"
#include "bench/data.h"
#include "bench/options.h"

#include <stdio.h>
#include <string.h>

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
    uint8_t *coded[SIDES];
    size_t coded_size[SIDES];
    double seconds[PAIRS_MAX][SIDES];
    size_t pairs;
} contest;

/* Returns the coded size, or 0 on failure. */
static size_t encode(const contest *self, size_t side, uint8_t *dst) {
    const bench_data *data = self->data;
    size_t size = 0;
    const hfl_status status = self->libraries[side].compress(dst, data->output_capacity, &size, data->bytes,
                                                             data->size, &self->options);
    return status == HFL_OK ? size : 0;
}

static bool decode(const contest *self, size_t side, size_t writer) {
    const bench_data *data = self->data;
    size_t size = 0;
    const hfl_status status = self->libraries[side].decompress(data->output, data->size, &size,
                                                               self->coded[writer], self->coded_size[writer]);
    return status == HFL_OK && size == data->size;
}

static bool restores(const contest *self, size_t side, size_t writer) {
    const bench_data *data = self->data;
    memset(data->output, 0xA5, data->size);
    return decode(self, side, writer) && memcmp(data->output, data->bytes, data->size) == 0;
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
    const double start = bench_now();
    const bool passed = self->decoding ? decode(self, side, side)
                                       : encode(self, side, self->data->output) == self->coded_size[side];
    self->seconds[self->pairs][side] = bench_now() - start;
    return passed;
}

/* The order is base, new, new, base, ...: each side goes first as often as the other. */
static const char *time_pairs(contest *self, double seconds) {
    const double end = bench_now() + seconds;
    for (; self->pairs < PAIRS_MIN || self->pairs % 2 != 0 || (self->pairs < PAIRS_MAX && bench_now() < end);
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
    self->options = bench_options(spec);
    self->decoding = strcmp(spec->stage, "decode") == 0;
    bench_force_kernel(spec);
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
