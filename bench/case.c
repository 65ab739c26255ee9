#include "bench/case.h"

#include <string.h>

enum {
    /* The largest result of a stage that is not as long as its data. */
    FIXED_RESULT_BYTES = 64 * 1024
};

static const bench_stage *find_stage(const char *name) {
    static const bench_stage *const stages[] = {
        &bench_encode_stage, &bench_decode_stage, &bench_histogram_stage,
        &bench_code_stage,   &bench_table_stage,  &bench_pack_stage,
        &bench_unpack_stage, &bench_sort_stage,   NULL};
    const bench_stage *const *stage = stages;
    while (*stage != NULL && strcmp((*stage)->name, name) != 0) {
        stage++;
    }
    return *stage;
}

const char *bench_case_open(bench_case *self, const char *name) {
    self->name = name;
    if (!bench_spec_parse(&self->spec, name)) {
        return "not the name of a case";
    }
    self->stage = find_stage(self->spec.stage);
    if (self->stage == NULL) {
        return "unknown stage";
    }
    self->coder = (bench_coder){&self->spec, bench_data_get(&self->spec), NULL};
    if (self->coder.data == NULL) {
        return "the data is empty, too large or unreadable";
    }
    self->codec = bench_codec_find(&self->spec);
    if (self->codec == NULL) {
        return "no such codec in this build or on this machine";
    }
    /* Nothing tells whether the user's peer has threads. */
    self->clock =
        self->spec.threads > 1 || self->codec == &bench_loaded ? BENCH_REAL_CLOCK : BENCH_THREAD_CLOCK;
    const bool needs_reach = self->spec.window_log != 0 || self->coder.data->reference != NULL;
    if ((needs_reach && !self->codec->reaches_far) ||
        (self->codec->open != NULL && !self->codec->open(&self->coder))) {
        return "the codec refuses these settings";
    }
    bench_case_reset(self);
    return self->stage->open(self) ? NULL : "the codec lacks this stage, failed or gave a wrong result";
}

void bench_case_close(bench_case *self) {
    if (self->stage != NULL) {
        self->stage->close(self);
    }
    if (self->codec != NULL && self->codec->close != NULL) {
        self->codec->close(&self->coder);
    }
}

void bench_case_reset(bench_case *self) {
    const bench_data *data = self->coder.data;
    memset(data->output, 0xA5, data->size + FIXED_RESULT_BYTES);
    if (self->codec->resume != NULL) {
        self->codec->resume(&self->coder);
    }
}
