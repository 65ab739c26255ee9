/* What --analyze learns about one file. */
#ifndef CLI_ANALYZE_FINDINGS_H
#define CLI_ANALYZE_FINDINGS_H

#include "hufflane.h"

enum {
    BYTE_VALUES = 256,
    /* The longest codeword of the format. */
    CODEC_LENGTH_LIMIT = 11,
    FILTERS_MAX = 32,
    TRIALS_MAX = 4
};

/* One code for the whole file. */
typedef struct {
    uint8_t lengths[BYTE_VALUES];
    hfl_code_cost cost;
} whole_code;

typedef struct {
    char name[128];
    uint64_t content_size;
    uint64_t coded_size;
} filter_share;

typedef struct {
    int level;
    uint64_t size; /* of the whole file; exact if the sample is all of it */
} level_trial;

typedef struct {
    uint64_t size;
    uint64_t counts[BYTE_VALUES];
    whole_code optimal;
    whole_code limited;

    int level;
    uint64_t compressed_size;
    filter_share filters[FILTERS_MAX]; /* the one with the most content first */
    size_t filter_count;

    uint64_t sample_size;
    level_trial trials[TRIALS_MAX];
    size_t trial_count;
    const level_trial *advice; /* NULL if no higher level pays */
} file_findings;

void print_findings(const file_findings *found, const char *name);
void print_findings_json(const file_findings *found, const char *name);

#endif
