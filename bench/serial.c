/* hufflane-serial: how much of a threaded call at level 1 goes to the steps that only one thread can take at
 * a time. For each route and direction, prints the shares of taking a job and of committing it. The linker
 * sends the library's calls of its pipeline here. */
#include "bench/clock.h"
#include "bench/data.h"
#include "frame/pipeline.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    THREADS = 2,
    RUNS = 7
};

typedef enum {
    TAKE,
    COMMIT,
    PARALLEL,
    STEPS
} step;

static const hfl_stages *real_stages;
static _Atomic uint64_t nanoseconds[STEPS];

static void charge(step which, double start) {
    nanoseconds[which] += (uint64_t)(1e9 * (bench_time(BENCH_REAL_CLOCK) - start));
}

static hfl_taking take(void *run, unsigned slot, bool alone) {
    const double start = bench_time(BENCH_REAL_CLOCK);
    const hfl_taking taking = real_stages->take(run, slot, alone);
    charge(TAKE, start);
    return taking;
}

static void work(void *run, unsigned slot) {
    const double start = bench_time(BENCH_REAL_CLOCK);
    real_stages->work(run, slot);
    charge(PARALLEL, start);
}

static bool commit(void *run, unsigned slot) {
    const double start = bench_time(BENCH_REAL_CLOCK);
    const bool goes_on = real_stages->commit(run, slot);
    charge(COMMIT, start);
    return goes_on;
}

static void deliver(void *run, unsigned slot) {
    const double start = bench_time(BENCH_REAL_CLOCK);
    real_stages->deliver(run, slot);
    charge(PARALLEL, start);
}

void __real_hfl_pipeline_run(const hfl_stages *stages, void *run, unsigned workers);
void __wrap_hfl_pipeline_run(const hfl_stages *stages, void *run, unsigned workers);

void __wrap_hfl_pipeline_run(const hfl_stages *stages, void *run, unsigned workers) {
    real_stages = stages;
    __real_hfl_pipeline_run(&(hfl_stages){stages->rule, take, work, commit, deliver}, run, workers);
}

static bool read_file(void *file, void *dst, size_t capacity, uint64_t offset, size_t *size) {
    const ssize_t got = pread(fileno(file), dst, capacity, (off_t)offset);
    *size = (size_t)got;
    return got >= 0;
}

static bool write_file(void *file, const void *src, size_t size) {
    return write(fileno(file), src, size) == (ssize_t)size;
}

typedef enum {
    IN_MEMORY,
    FROM_FILE,
    FILE_TO_FILE,
    ROUTES
} route;

/* One direction: it has an encoder or a decoder. Its input is both in memory and in a file. */
typedef struct {
    hfl_encoder *encoder;
    hfl_decoder *decoder;
    const uint8_t *src;
    size_t src_size;
    uint8_t *dst;
    size_t dst_capacity;
    size_t dst_size;
    FILE *input;
} direction;

static hfl_status code_in_memory(direction *way) {
    return way->encoder != NULL ? hfl_encode(way->encoder, way->dst, way->dst_capacity, &way->dst_size,
                                             way->src, way->src_size)
                                : hfl_decode(way->decoder, way->dst, way->dst_capacity, &way->dst_size,
                                             way->src, way->src_size);
}

static hfl_status code_from_file(const direction *way, bool to_file) {
    FILE *output = to_file ? tmpfile() : fopen("/dev/null", "wb");
    if (output == NULL) {
        return HFL_ERROR_WRITE;
    }
    const hfl_source source = {read_file, way->input, true};
    const hfl_sink sink = {write_file, output};
    const hfl_status status = way->encoder != NULL ? hfl_encode_transfer(way->encoder, &source, &sink)
                                                   : hfl_decode_transfer(way->decoder, &source, &sink);
    (void)fclose(output);
    return status;
}

/* Other work on the machine only adds time, so each step counts at its fastest. */
static bool report_route(direction *way, route path) {
    static const char *const names[ROUTES] = {"in memory", "from a file, discarded", "file to file"};
    uint64_t least[STEPS] = {UINT64_MAX, UINT64_MAX, UINT64_MAX};
    for (unsigned run = 0; run < RUNS; run++) {
        for (unsigned i = 0; i < STEPS; i++) {
            nanoseconds[i] = 0;
        }
        if ((path == IN_MEMORY ? code_in_memory(way) : code_from_file(way, path == FILE_TO_FILE)) != HFL_OK) {
            return false;
        }
        for (unsigned i = 0; i < STEPS; i++) {
            least[i] = nanoseconds[i] < least[i] ? nanoseconds[i] : least[i];
        }
    }
    const double total = (double)(least[TAKE] + least[COMMIT] + least[PARALLEL]);
    printf("%s\t%f\t%f\n", names[path], (double)least[TAKE] / total, (double)least[COMMIT] / total);
    return true;
}

static bool report_direction(direction *way) {
    way->input = tmpfile();
    if (way->input == NULL) {
        return false;
    }
    bool passed = write_file(way->input, way->src, way->src_size);
    for (route path = IN_MEMORY; path < ROUTES; path++) {
        passed = passed && report_route(way, path);
    }
    (void)fclose(way->input);
    return passed;
}

int main(int argc, char **argv) {
    static bench_spec spec;
    const bench_data *data = argc == 2 && bench_spec_parse(&spec, argv[1]) ? bench_data_get(&spec) : NULL;
    if (data == NULL) {
        (void)fputs("usage: hufflane-serial //DATA, as in //tale.txt,size=67108864\n", stderr);
        return 2;
    }
    hfl_options options = HFL_OPTIONS_INIT;
    options.threads = THREADS;
    direction there = {.src = data->bytes,
                       .src_size = data->size,
                       .dst = data->output,
                       .dst_capacity = data->output_capacity};
    direction back = {.src = data->output, .dst = data->bytes, .dst_capacity = data->size};
    bool passed = hfl_encoder_create(&there.encoder, &options) == HFL_OK && report_direction(&there);
    back.src_size = there.dst_size;
    passed = passed && hfl_decoder_create(&back.decoder, &options) == HFL_OK && report_direction(&back);
    hfl_encoder_free(there.encoder);
    hfl_decoder_free(back.decoder);
    bench_data_release_all();
    if (!passed) {
        (void)fputs("hufflane-serial: a call failed, or there is no room for temporary files\n", stderr);
    }
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
