#include "bench/shim.h"

#include <benchmark/benchmark.h>

namespace {

// Google Benchmark itself exits 0 after an error.
bool all_passed = true;

void measure(benchmark::State &state, const bench_timing &timing) {
    timing.before(timing.subject);
    bool passed = true;
    for (auto _ : state) {
        passed &= timing.run(timing.subject);
    }
    if (!passed || !timing.verify(timing.subject)) {
        state.SkipWithError("failed or gave a wrong result");
        all_passed = false;
    }
}

void repeat_once(benchmark::State &state, const bench_timing &timing) {
    if (timing.known_seconds == 0) {
        measure(state, timing);
    } else {
        for (auto _ : state) {
            state.SetIterationTime(timing.known_seconds);
        }
    }
    state.SetBytesProcessed(state.iterations() * static_cast<int64_t>(timing.size));
    state.counters["size"] = static_cast<double>(timing.size);
    state.counters["coded_size"] = static_cast<double>(timing.coded_size);
    state.counters["generated"] = timing.generated ? 1 : 0;
}

} // namespace

void bench_shim_initialize(int *argc, char **argv) {
    benchmark::Initialize(argc, argv);
}

void bench_shim_register(const bench_timing *timing) {
    auto *registered = benchmark::RegisterBenchmark(timing->name, repeat_once, *timing)
                           ->Repetitions(static_cast<int>(timing->repetitions))
                           ->Iterations(static_cast<benchmark::IterationCount>(timing->iterations));
    if (timing->known_seconds != 0) {
        registered->UseManualTime();
    } else if (timing->by_real_time) {
        registered->UseRealTime();
    }
}

bool bench_shim_run(void) {
    benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
    return all_passed;
}
