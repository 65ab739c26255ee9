#include "model/filters/names.h"

static const char kind_names[][sizeof "sequence"] = {
    [HFL_FILTER_NONE] = "none",       [HFL_FILTER_PAIRS] = "pairs",   [HFL_FILTER_SPARSE] = "sparse",
    [HFL_FILTER_MATCHES] = "matches", [HFL_FILTER_SORTED] = "sorted", [HFL_FILTER_SEQUENCE] = "sequence",
};

/* Moves past `word` if the text starts with it. */
static bool take(const char **text, const char *word) {
    const size_t length = strlen(word);
    const bool found = strncmp(*text, word, length) == 0;
    *text += found ? length : 0;
    return found;
}

/* Too large for any parameter where there is no digit. Of a number that is too large, digits are left. */
static unsigned take_number(const char **text) {
    const char *start = *text;
    unsigned number = 0;
    for (; **text >= '0' && **text <= '9' && number <= HFL_FILTERED_SIZE_MAX; ++*text) {
        number = 10 * number + (unsigned)(**text - '0');
    }
    return *text != start ? number : HFL_FILTERED_SIZE_MAX + 1;
}

/* A stem that is not known leaves a width of 0. */
static hfl_filter take_stem(const char **text) {
    hfl_filter filter = hfl_planes(0);
    if (take(text, "delta")) {
        const unsigned bits = take_number(text);
        filter = hfl_deltas(bits % 8 == 0 ? bits / 8 : 0, 1, 1);
    } else if (take(text, "planes")) {
        filter.width = take_number(text);
    } else if (take(text, "float")) {
        filter.width = take_number(text);
        filter.rotated = true;
    }
    if (take(text, ":")) {
        filter.channels = take_number(text);
    }
    return filter;
}

static bool take_step(const char **text, hfl_filter *filter) {
    if (take(text, "+be")) {
        filter->big_endian = true;
    } else if (take(text, "+decimal")) {
        filter->decimal = true;
        filter->digits = take_number(text);
    } else if (take(text, "+row")) {
        filter->row = take_number(text);
    } else if (take(text, "+colour") || take(text, "+color")) {
        filter->colour = true;
    } else if (filter->order > 0 && take(text, "+order")) {
        filter->order = take_number(text);
        return filter->order > 0;
    } else if (take(text, "+columns")) {
        filter->layout = HFL_LAYOUT_COLUMNS;
    } else if (take(text, "+mixed")) {
        filter->layout = HFL_LAYOUT_MIXED;
    } else {
        return false;
    }
    return true;
}

static bool parse_values(hfl_filter *filter, const char *text) {
    *filter = take_stem(&text);
    while (*text != '\0') {
        if (!take_step(&text, filter)) {
            return false;
        }
    }
    /* Channels that no step uses are a mistake. */
    const bool uses_channels = filter->order > 0 || filter->row > 0 || filter->layout == HFL_LAYOUT_COLUMNS;
    return hfl_filter_is_valid(filter) && (filter->channels == 1 || uses_channels);
}

/* Matches and sorting belong to levels, and cannot be asked for by name. */
static bool parse(hfl_filter *filter, const char *name) {
    for (unsigned kind = 0; kind < HFL_FILTER_VALUES; kind++) {
        if (strcmp(name, kind_names[kind]) == 0) {
            *filter = hfl_filter_of_kind((hfl_filter_kind)kind);
            return kind != HFL_FILTER_MATCHES && kind != HFL_FILTER_SORTED;
        }
    }
    return parse_values(filter, name);
}

hfl_status hfl_filter_choice_parse(hfl_filter_choice *choice, const char *name) {
    *choice = (hfl_filter_choice){.automatic = name == NULL || strcmp(name, "auto") == 0};
    return choice->automatic || parse(&choice->forced, name) ? HFL_OK : HFL_ERROR_FILTER_UNKNOWN;
}

/* Both return the new end of the name. */
static char *put(char *end, bool wanted, const char *word) {
    return wanted ? stpcpy(end, word) : end;
}

static char *put_number(char *end, bool wanted, const char *word, size_t number) {
    char digits[sizeof "524288"] = {0};
    char *first = digits + sizeof digits - 1;
    do {
        *--first = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    return put(put(end, wanted, word), wanted, first);
}

void hfl_filter_name(char name[HFL_FILTER_NAME_SIZE], const hfl_filter *filter) {
    if (filter->kind != HFL_FILTER_VALUES) {
        put(name, true, kind_names[filter->kind]);
        return;
    }
    char *end = filter->order > 0
                    ? put_number(name, true, "delta", (size_t)8 * filter->width)
                    : put_number(name, true, filter->rotated ? "float" : "planes", filter->width);
    end = put_number(end, filter->channels > 1, ":", filter->channels);
    end = put(end, filter->big_endian, "+be");
    end = put_number(end, filter->decimal, "+decimal", filter->digits);
    end = put_number(end, filter->row > 0, "+row", filter->row);
    end = put(end, filter->colour, "+colour");
    end = put_number(end, filter->order > 1, "+order", filter->order);
    end = put(end, filter->layout == HFL_LAYOUT_COLUMNS, "+columns");
    put(end, filter->layout == HFL_LAYOUT_MIXED, "+mixed");
}
