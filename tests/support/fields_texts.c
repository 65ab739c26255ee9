#include "support/fields_texts.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/cursor.h"
#include "corpus/random.h"

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

enum {
    VALUE_SIZE_MAX = 80,
    READ_SIZE = 50
};

typedef struct {
    const char *start;
    const char *before_key; /* which is a letter; NULL for none */
    const char *after_key;
    const char *quote;
    const char *between;
    const char *end;
    size_t width;
} layout;

static const layout layouts[TEXT_HABITS] = {
    [TEXT_CSV] = {"", NULL, NULL, "\"", ",", "\n", 0},
    [TEXT_SEMICOLONS] = {"", NULL, NULL, "\"", ";", "\n", 0},
    [TEXT_TSV] = {"", NULL, NULL, "", "\t", "\n", 0},
    [TEXT_BARS] = {"", NULL, NULL, "", "|", "\n", 0},
    [TEXT_FIXED_WIDTH] = {"ROW ", NULL, NULL, "\"", " ", "\n", 12},
    [TEXT_LOG] = {"INFO ", "step", "=", "", ", ", " (done)\n", 0},
    [TEXT_JSON_LINES] = {"{", "\"key", "\": ", "\"", ", ", "}\n", 0},
    [TEXT_JSON_ARRAY] = {"{", "\"key", "\":", "\"", ",", "},", 0},
    [TEXT_XML] = {"  <row ", "key", "=\"", "", "\" ", "\"/>\n", 0},
    [TEXT_SQL] = {"INSERT INTO t VALUES (", NULL, NULL, "'", ",", ");\n", 0},
    [TEXT_FASTQ] = {"@read.", NULL, NULL, "", ":", "\n", 0},
};

static const char *const odd_values[] = {"",
                                         "NULL",
                                         "-0.0",
                                         "-0",
                                         "0",
                                         "007",
                                         "+5",
                                         ".5",
                                         "5.",
                                         "1e-7",
                                         "-2.5E+10",
                                         "1,234,567",
                                         "3,14",
                                         "0x7f3b",
                                         "9999999999999999",
                                         "-9999999999999999",
                                         "10000000000000000",
                                         "18446744073709551616",
                                         "123456789012345678901234567890123",
                                         "0.00000000000000001",
                                         "--1",
                                         "1-",
                                         "\xff\xfe",
                                         "caf\xe9",
                                         "\"",
                                         "'",
                                         "\\",
                                         "\"two\nlines\"",
                                         "\"say \"\"hi\"\"\"",
                                         "\"a\\\"b\"",
                                         "\n",
                                         "\r",
                                         "[",
                                         "(",
                                         ")",
                                         "),(",
                                         "}",
                                         "<",
                                         ">",
                                         "  ",
                                         "\x1f"};

static const char *const words[] = {"north",    "south, then east", "harbour",
                                    "old town", "airport",          "the long bridge"};

static void put(hfl_writer *out, const char *text, bool crlf) {
    for (; *text != '\0'; text++) {
        if (*text == '\n' && crlf) {
            hfl_write_byte(out, '\r');
        }
        hfl_write_byte(out, (uint8_t)*text);
    }
}

/* The kinds of value. Those from DATE on are text, which a habit may quote. */
enum {
    COUNTER,
    PRICE,
    PADDED,
    DECIMAL,
    DATE,
    WORD,
    MESSAGE,
    HASH,
    KINDS
};

static int make_value(char value[VALUE_SIZE_MAX], corpus_random *random, uint64_t kind, size_t row) {
    const unsigned noise = (unsigned)corpus_random_below(random, 100000);
    const size_t time = 7 * row + noise % 7;
    switch (kind) {
    case COUNTER:
        return snprintf(value, VALUE_SIZE_MAX, "%zu", 1000 + 3 * row + noise % 3);
    case PRICE:
        return snprintf(value, VALUE_SIZE_MAX, "%s%u.%02u", noise % 3 == 0 ? "-" : "", noise / 1000,
                        noise % 100);
    case DATE:
        return snprintf(value, VALUE_SIZE_MAX, "2024-03-%02zu %02zu:%02zu:%02zu", 1 + time / 86400,
                        time / 3600 % 24, time / 60 % 60, time % 60);
    case WORD:
        return snprintf(value, VALUE_SIZE_MAX, "%s", words[noise % COUNT_OF(words)]);
    case PADDED:
        return snprintf(value, VALUE_SIZE_MAX, "%05u", noise / 64);
    case MESSAGE:
        return snprintf(value, VALUE_SIZE_MAX, "job %zu took %u ms at the %s", row, noise / 200,
                        words[noise % 2 * 2]);
    case DECIMAL:
        return snprintf(value, VALUE_SIZE_MAX, "%u.%.*u", noise / 10000, 1 + (int)(noise % 3), noise % 9 + 1);
    default:
        return snprintf(value, VALUE_SIZE_MAX, "%" PRIx64, corpus_random_next(&(corpus_random){noise % 300}));
    }
}

static void put_letters(hfl_writer *out, corpus_random *random, const char *letters) {
    for (size_t i = 0; i < READ_SIZE; i++) {
        hfl_write_byte(out, (uint8_t)letters[corpus_random_below(random, strlen(letters))]);
    }
}

static bool is_odd(corpus_random *random, const text_recipe *recipe) {
    return recipe->oddness != 0 && corpus_random_below(random, recipe->oddness) == 0;
}

static void put_record(hfl_writer *out, corpus_random *random, const text_recipe *recipe, size_t row) {
    const layout *form = &layouts[recipe->habit];
    const size_t columns =
        is_odd(random, recipe) ? corpus_random_below(random, recipe->columns + 3) : recipe->columns;
    put(out, form->start, recipe->crlf);
    for (size_t column = 0; column < columns; column++) {
        char value[VALUE_SIZE_MAX];
        const uint64_t kind = (recipe->seed + 3 * column) % KINDS;
        make_value(value, random, kind, row);
        const char *quote = kind >= DATE ? form->quote : "";
        const char *shown =
            is_odd(random, recipe) ? odd_values[corpus_random_below(random, COUNT_OF(odd_values))] : value;
        put(out, column > 0 ? form->between : "", false);
        if (form->before_key != NULL) {
            put(out, form->before_key, false);
            hfl_write_byte(out, (unsigned)('a' + column % 26));
            put(out, form->after_key, false);
        }
        for (size_t width = strlen(shown); width < form->width; width++) {
            hfl_write_byte(out, ' ');
        }
        put(out, quote, false);
        put(out, shown, recipe->crlf);
        put(out, quote, false);
    }
    put(out, form->end, recipe->crlf);
    if (recipe->habit == TEXT_FASTQ) {
        put_letters(out, random, "ACGT");
        put(out, "\n+\n", recipe->crlf);
        put_letters(out, random, "FFFFFFF:,#@+");
        put(out, "\n", recipe->crlf);
    }
}

void make_text(uint8_t *text, size_t size, const text_recipe *recipe) {
    hfl_writer out = hfl_writer_over(text, size);
    corpus_random random = {recipe->seed};
    put(&out, recipe->oddness != 0 ? "A title, with a comma\n\nid,name\n" : "", recipe->crlf);
    for (size_t row = 0; hfl_writer_room(&out); row++) {
        put_record(&out, &random, recipe, row);
    }
}
