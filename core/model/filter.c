#include "model/filter.h"

/* A filter's place in this table is its id. */
static const struct {
    char name[8];
    hfl_filter_kind kind;
    unsigned width;
} filters[] = {
    {"none", HFL_FILTER_NONE, 1},      {"pairs", HFL_FILTER_PAIRS, 1},    {"sparse", HFL_FILTER_SPARSE, 1},
    {"planes2", HFL_FILTER_PLANES, 2}, {"planes4", HFL_FILTER_PLANES, 4}, {"planes8", HFL_FILTER_PLANES, 8},
    {"float2", HFL_FILTER_FLOAT, 2},   {"float4", HFL_FILTER_FLOAT, 4},   {"float8", HFL_FILTER_FLOAT, 8},
    {"delta8", HFL_FILTER_DELTA, 1},   {"delta16", HFL_FILTER_DELTA, 2},  {"delta32", HFL_FILTER_DELTA, 4},
};

enum {
    FILTER_COUNT = sizeof filters / sizeof filters[0]
};

static unsigned id_of(hfl_filter filter) {
    unsigned id = 0;
    while (filters[id].kind != filter.kind || filters[id].width != filter.width) {
        id++;
    }
    return id;
}

static hfl_filter filter_of(unsigned id) {
    return (hfl_filter){filters[id].kind, filters[id].width, filters[id].kind == HFL_FILTER_DELTA ? 1 : 0};
}

static bool channels_in_range(unsigned channels) {
    return channels >= 1 && channels <= HFL_CHANNELS_MAX;
}

static bool parse_channels(unsigned *channels, const char *digits) {
    *channels = 0;
    for (; *digits >= '0' && *digits <= '9' && *channels <= HFL_CHANNELS_MAX; digits++) {
        *channels = 10 * *channels + (unsigned)(*digits - '0');
    }
    return *digits == '\0' && channels_in_range(*channels);
}

bool hfl_filter_parse(hfl_filter *filter, const char *name) {
    const size_t length = strcspn(name, ":");
    for (unsigned id = 0; id < FILTER_COUNT; id++) {
        if (strlen(filters[id].name) == length && memcmp(filters[id].name, name, length) == 0) {
            *filter = filter_of(id);
            return name[length] == '\0' ||
                   (filter->kind == HFL_FILTER_DELTA && parse_channels(&filter->channels, name + length + 1));
        }
    }
    return false;
}

void hfl_filter_name(char name[HFL_FILTER_NAME_SIZE], hfl_filter filter) {
    const char *stem = filters[id_of(filter)].name;
    size_t length = strlen(stem);
    memcpy(name, stem, length + 1);
    if (filter.channels > 1) {
        name[length++] = ':';
        if (filter.channels >= 10) {
            name[length++] = (char)('0' + filter.channels / 10);
        }
        name[length++] = (char)('0' + filter.channels % 10);
        name[length] = '\0';
    }
}

void hfl_filter_write(hfl_writer *fields, hfl_filter filter) {
    hfl_write_byte(fields, id_of(filter));
    if (filter.kind == HFL_FILTER_DELTA) {
        hfl_write_byte(fields, filter.channels);
    }
}

hfl_status hfl_filter_read(hfl_reader *fields, hfl_filter *filter) {
    const unsigned id = hfl_read_byte(fields);
    if (fields->failed) {
        return HFL_ERROR_CORRUPT;
    }
    if (id >= FILTER_COUNT) {
        return HFL_ERROR_NEWER_VERSION;
    }
    *filter = filter_of(id);
    if (filter->kind != HFL_FILTER_DELTA) {
        return HFL_OK;
    }
    filter->channels = hfl_read_byte(fields);
    return channels_in_range(filter->channels) ? HFL_OK : HFL_ERROR_CORRUPT;
}
