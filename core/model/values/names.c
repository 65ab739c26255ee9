#include "model/values/names.h"

const char *const hfl_shape_stems[] = {"planes2", "planes3", "planes4", "planes8", "float2",
                                       "float4",  "float8",  "delta8",  "delta16", "delta24",
                                       "delta32", "delta64", NULL};
const char *const hfl_shape_steps[] = {"be",     "decimalN", "rowN",  "colour", "order2",
                                       "order3", "columns",  "mixed", NULL};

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
    for (; **text >= '0' && **text <= '9' && number <= HFL_ROW_MAX; ++*text) {
        number = 10 * number + (unsigned)(**text - '0');
    }
    return *text != start ? number : HFL_ROW_MAX + 1;
}

/* A stem that is not known leaves a width of 0. */
static hfl_shape take_stem(const char **text) {
    hfl_shape shape = hfl_planes(0);
    if (take(text, "delta")) {
        const unsigned bits = take_number(text);
        shape = hfl_deltas(bits % 8 == 0 ? bits / 8 : 0, 1, 1);
    } else if (take(text, "planes")) {
        shape.width = take_number(text);
    } else if (take(text, "float")) {
        shape.width = take_number(text);
        shape.rotated = true;
    }
    if (take(text, ":")) {
        shape.channels = take_number(text);
    }
    return shape;
}

static bool take_step(const char **text, hfl_shape *shape) {
    if (take(text, "+be")) {
        shape->big_endian = true;
    } else if (take(text, "+decimal")) {
        shape->decimal = true;
        shape->digits = take_number(text);
    } else if (take(text, "+row")) {
        shape->row = take_number(text);
    } else if (take(text, "+colour") || take(text, "+color")) {
        shape->colour = true;
    } else if (shape->order > 0 && take(text, "+order")) {
        shape->order = take_number(text);
        return shape->order > 0;
    } else if (take(text, "+columns")) {
        shape->layout = HFL_LAYOUT_COLUMNS;
    } else if (take(text, "+mixed")) {
        shape->layout = HFL_LAYOUT_MIXED;
    } else {
        return false;
    }
    return true;
}

bool hfl_shape_parse(hfl_shape *shape, const char *text) {
    *shape = take_stem(&text);
    while (*text != '\0') {
        if (!take_step(&text, shape)) {
            return false;
        }
    }
    /* Channels that no step uses are a mistake. */
    const bool uses_channels = shape->order > 0 || shape->row > 0 || shape->layout == HFL_LAYOUT_COLUMNS;
    return hfl_shape_is_valid(shape) && (shape->channels == 1 || uses_channels);
}

/* Both return the new end of the name. */
static char *put(char *end, bool wanted, const char *word) {
    const size_t length = wanted ? strlen(word) : 0;
    memcpy(end, word, length);
    end[length] = '\0';
    return end + length;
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

void hfl_shape_name(char name[HFL_SHAPE_NAME_SIZE], const hfl_shape *shape) {
    char *end = shape->order > 0 ? put_number(name, true, "delta", (size_t)8 * shape->width)
                                 : put_number(name, true, shape->rotated ? "float" : "planes", shape->width);
    end = put_number(end, shape->channels > 1, ":", shape->channels);
    end = put(end, shape->big_endian, "+be");
    end = put_number(end, shape->decimal, "+decimal", shape->digits);
    end = put_number(end, shape->row > 0, "+row", shape->row);
    end = put(end, shape->colour, "+colour");
    end = put_number(end, shape->order > 1, "+order", shape->order);
    end = put(end, shape->layout == HFL_LAYOUT_COLUMNS, "+columns");
    put(end, shape->layout == HFL_LAYOUT_MIXED, "+mixed");
}
