/* Tells the habit of a text from a few windows of it. */
#include "model/fields/split/habits.h"

enum {
    WINDOW_SIZE = 1024,
    WINDOW_STEP = 128 * 1024,
    /* With fewer lines a window tells little about rows, so it grows, up to this size. */
    WINDOW_LINES_MIN = 6,
    WINDOW_SIZE_MAX = 8 * 1024,
    /* The first step is looked at in this many parts, and a whole text in a survey likewise. */
    FIRST_WINDOWS = 4,
    SURVEY_WINDOWS = 4,
    /* So many lines hold a whole read and the start of the next, wherever they begin. */
    READS_LINES = 8,
    READS_SIZE_MAX = 256 * 1024,
    /* Tuples and keys lie at most this far apart on average. */
    TUPLE_SIZE_MAX = 2048,
    KEY_DISTANCE_MAX = 128,
    /* A row has at least this many separators. Lines with fewer do as well as messages. */
    SEPARATORS_MIN = 2
};

/* In order of preference, where several fit. */
enum {
    READS,
    TUPLES,
    TABS,
    JSON,
    MARKUP,
    SEMICOLONS,
    BARS,
    COMMAS,
    WORDS,
    LOG,
    HABITS
};

static const hfl_habit habits[HABITS] = {
    [READS] = {hfl_split_read, "\n", "", 0, HFL_BY_POSITION},
    [TUPLES] = {hfl_split_tuple, "\n,'()", "'", 0, HFL_BY_POSITION},
    [TABS] = {hfl_split_delimited, "\n\t", "", '\t', HFL_BY_POSITION},
    [JSON] = {hfl_split_json, "\"}]-0123456789tfn", "\n\"", 0, HFL_BY_KEY},
    [MARKUP] = {hfl_split_markup, "\n\"'<>", "", 0, HFL_BY_KEY},
    [SEMICOLONS] = {hfl_split_delimited, "\n;\"", "\"", ';', HFL_BY_POSITION},
    [BARS] = {hfl_split_delimited, "\n|\"", "\"", '|', HFL_BY_POSITION},
    [COMMAS] = {hfl_split_delimited, "\n,\"", "\"", ',', HFL_BY_POSITION},
    [WORDS] = {hfl_split_delimited, " ", "\n\"[]", ' ', HFL_BY_POSITION},
    [LOG] = {hfl_split_line_of_log, "\n", "", 0, HFL_BY_WORD},
};

typedef struct {
    size_t size;
    size_t lines;
    size_t controls;      /* bytes that text does not have */
    size_t signs[HABITS]; /* lines that fit a habit, or the keys and tuples that were seen */
} window;

/* What a character is to a window. The habits stand for their separators. */
enum {
    OTHER = READS, /* which is 0, and has no separator */
    QUOTE = HABITS,
    OPENER,
    CLOSER,
    SLASH,
    CONTROL
};

/* clang-format off */
static const uint8_t roles[UINT8_MAX + 1] = {
    CONTROL, CONTROL, CONTROL, CONTROL, CONTROL, CONTROL, CONTROL, CONTROL, CONTROL,
    ['\t'] = TABS, [';'] = SEMICOLONS, ['|'] = BARS, [','] = COMMAS, [' '] = WORDS, ['"'] = QUOTE, ['/'] = SLASH,
    ['('] = OPENER, ['['] = OPENER, ['{'] = OPENER, [')'] = CLOSER, [']'] = CLOSER, ['}'] = CLOSER};
/* clang-format on */

/* A tuple is followed by the next, or ends a line that starts as a row or as an INSERT. */
static bool ends_tuple(const uint8_t *at, const uint8_t *line, const uint8_t *end) {
    const bool ends_line = at + sizeof ");\r" > end && (*line == '(' || *line == 'I');
    return *at == ')' && (at[1] == ',' || at[1] == ';') && (at[2] == '(' || ends_line);
}

/* Counts the signs in one line, and its separators outside quotes and brackets. A byte before it and two
 * after it are read. */
static void scan_line(window *seen, size_t separators[HABITS], const uint8_t *line, const uint8_t *end) {
    bool quoted = false;
    bool has_digit = false;
    bool has_list = false; /* a comma since the last opening parenthesis */
    size_t depth = 0;
    for (const uint8_t *at = line; at < end; at++) {
        const unsigned role = roles[*at];
        has_digit |= hfl_is_digit(*at);
        if (role == OTHER) {
            continue;
        }
        if (role < HABITS) {
            has_list |= role == COMMAS;
            separators[role] += role == TABS || (!quoted && depth == 0 && (role != WORDS || at[-1] != ' '));
        } else if (role == QUOTE && at[-1] != '\\') {
            quoted = !quoted;
            seen->signs[JSON] += at[1] == ':' && at[-1] != '"';
        } else if (role == OPENER || role == CLOSER) {
            depth = quoted ? depth : role == OPENER ? depth + 1 : depth - (depth > 0);
            seen->signs[TUPLES] += has_list && ends_tuple(at, line, end);
            has_list &= *at != '(';
        } else {
            seen->signs[MARKUP] += role == SLASH && (at[-1] == '<' || at[1] == '>');
            seen->controls += role == CONTROL;
        }
    }
    seen->signs[LOG] += has_digit;
}

/* Reads may be far longer than a window, so only the starts of their lines are looked at. */
static bool has_reads(const uint8_t *bytes, size_t size) {
    const uint8_t *end = bytes + hfl_min(size, READS_SIZE_MAX) - 1;
    uint64_t firsts = 0;
    for (size_t line = 0; line < READS_LINES; line++) {
        bytes = memchr(bytes, '\n', (size_t)(end - bytes));
        if (bytes == NULL) {
            return false;
        }
        firsts = firsts << 8 | *++bytes;
        if ((firsts & UINT64_C(0xFF00FF00FF)) == ((uint64_t)'@' << 32 | '+' << 16 | '@')) {
            return true;
        }
    }
    return false;
}

static window scan_window(const uint8_t *bytes, size_t size) {
    window seen = {0};
    size_t before[HABITS] = {0};
    const uint8_t *end = bytes + hfl_min(size, WINDOW_SIZE_MAX) - hfl_min(size, 2);
    const uint8_t *line = bytes + 1;
    while (line < end && (seen.size < WINDOW_SIZE || seen.lines < WINDOW_LINES_MIN) && seen.controls == 0) {
        const uint8_t *line_end = memchr(line, '\n', (size_t)(end - line));
        line_end = line_end != NULL ? line_end : end;
        size_t separators[HABITS] = {0};
        scan_line(&seen, separators, line, line_end);
        for (size_t habit = 0; habit < HABITS; habit++) {
            /* Rows with tabs are often ragged, and other text seldom has two. */
            const bool is_regular = separators[habit] == before[habit] || (habit == TABS && *line != '\t');
            seen.signs[habit] += is_regular && separators[habit] >= SEPARATORS_MIN;
            before[habit] = separators[habit];
        }
        seen.lines++;
        seen.size += (size_t)(line_end + 1 - line);
        line = line_end + 1;
    }
    seen.signs[READS] = seen.size != 0 && seen.controls == 0 && has_reads(bytes, size);
    return seen;
}

/* In eighths of what a perfect text of that habit would show. */
static size_t fitness(const window *seen, size_t habit) {
    const size_t signs = 8 * seen->signs[habit];
    if (seen->controls != 0 || seen->size == 0) {
        return 0;
    }
    switch (habit) {
    case READS:
        return signs;
    case TUPLES:
        return signs * TUPLE_SIZE_MAX / seen->size;
    case JSON:
    case MARKUP:
        return signs * KEY_DISTANCE_MAX / seen->size;
    default:
        /* The first line is cut, and the second has no line to be like. */
        return seen->lines < 4 ? 0 : signs / (seen->lines - 2);
    }
}

/* A habit that has begun is given the benefit of the doubt. */
enum {
    FIT_TO_START = 6,
    FIT_TO_GO_ON = 3
};

static size_t best_habit(const window *seen) {
    size_t habit = 0;
    while (habit < HABITS && fitness(seen, habit) < FIT_TO_START) {
        habit++;
    }
    return habit;
}

/* Almost anything passes for a log, so only the lack of a better habit lets that go on. */
static bool goes_on(size_t habit, const uint8_t *bytes, size_t size) {
    const window seen = scan_window(bytes, size);
    const size_t best = best_habit(&seen);
    if (habit == HABITS || habit == LOG) {
        return best >= (habit == LOG ? WORDS : HABITS);
    }
    return fitness(&seen, habit) >= FIT_TO_GO_ON;
}

size_t hfl_find_habit(const uint8_t *bytes, size_t size, const hfl_habit **found) {
    /* A title or a header is no guide, and one window may fall on odd lines. */
    size_t held = 0;
    size_t habit = HABITS;
    for (size_t tries = 1; tries < FIRST_WINDOWS && habit == HABITS; tries++) {
        held += hfl_min(size, WINDOW_STEP) / FIRST_WINDOWS;
        const window seen = scan_window(bytes + held, size - held);
        habit = best_habit(&seen);
    }
    *found = habit < HABITS ? &habits[habit] : NULL;
    /* One odd window is passed over. */
    size_t at = held + WINDOW_STEP;
    for (; at + WINDOW_SIZE < size && at <= held + 2 * WINDOW_STEP; at += WINDOW_STEP) {
        held = goes_on(habit, bytes + at, size - at) ? at : held;
    }
    if (at <= held + 2 * WINDOW_STEP) {
        return size;
    }
    for (size_t step = WINDOW_STEP / 2; step >= WINDOW_SIZE; step /= 2) {
        held += goes_on(habit, bytes + held + step, size - held - step) ? step : 0;
    }
    return held + WINDOW_SIZE;
}

hfl_habit_survey hfl_survey_habits(const uint8_t *bytes, size_t size) {
    hfl_habit_survey survey = {.windows = hfl_min(hfl_divide_up(size, WINDOW_STEP), SURVEY_WINDOWS)};
    for (size_t i = 0; i < survey.windows; i++) {
        const size_t at = (4 * i + 1) * (size / 4 / survey.windows);
        const window seen = scan_window(bytes + at, size - at);
        const size_t habit = best_habit(&seen);
        if (habit != HABITS && (survey.found++ == 0 || 2 * i <= survey.windows)) {
            survey.place = at;
            survey.has_reads = habit == READS;
        }
    }
    return survey;
}
