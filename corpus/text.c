/* Generated text: it has the repeats and the letter counts of its kind, and means nothing. */
#include "corpus/generators.h"

#include <stdio.h>

enum {
    VOCABULARY_BITS = 13,
    PROSE_COLUMNS = 66,
    DNA_COLUMNS = 80
};

/* A word is spelled from its rank alone, and common words are short. */
static void put_word(corpus_sink *out, size_t rank) {
    corpus_random spelling = {rank};
    size_t length = 2 + corpus_random_below(&spelling, 3);
    for (size_t rest = rank / 16; rest > 0; rest /= 4) {
        length++;
    }
    while (length-- > 0) {
        corpus_put(out, corpus_random_letter(&spelling));
    }
}

static void put_random_word(corpus_sink *out, corpus_random *random) {
    put_word(out, corpus_random_zipf(random, VOCABULARY_BITS));
}

static void put_number(corpus_sink *out, size_t number, int digits) {
    char text[32];
    (void)snprintf(text, sizeof text, "%0*zu", digits, number);
    corpus_put_text(out, text);
}

void corpus_prose(corpus_sink *out, corpus_random *random) {
    static const char punctuation[] = "....,,,,,,;!?\"";
    const uint8_t *line = out->at;
    bool capital = true;
    while (corpus_has_room(out)) {
        uint8_t *word = out->at;
        put_random_word(out, random);
        if (capital) {
            *word = (uint8_t)(*word - 'a' + 'A');
        }
        size_t mark = corpus_random_below(random, 80);
        if (mark < sizeof punctuation - 1) {
            corpus_put(out, (uint8_t)punctuation[mark]);
        }
        capital = out->at[-1] == '.';
        bool wraps = out->at - line > PROSE_COLUMNS;
        corpus_put_text(out, wraps ? "\r\n" : " ");
        line = wraps ? out->at : line;
    }
}

void corpus_urls(corpus_sink *out, corpus_random *random) {
    static const char *const endings[] = {".html\n", ".htm\n", "/\n", "/index.html\n"};
    while (corpus_has_room(out)) {
        corpus_put_text(out, "http://www.");
        put_random_word(out, random);
        corpus_put_text(out, ".example");
        for (size_t depth = 2 + corpus_random_below(random, 6); depth > 0; depth--) {
            corpus_put(out, '/');
            if (corpus_random_below(random, 5) == 0) {
                put_number(out, corpus_random_zipf(random, 24), 2);
            } else {
                put_random_word(out, random);
            }
        }
        corpus_put_text(out, endings[corpus_random_below(random, 4)]);
    }
}

static void put_timestamp(corpus_sink *out, size_t milliseconds) {
    corpus_put_text(out, "[2000-01-01 ");
    put_number(out, milliseconds / 3600000 % 24, 2);
    corpus_put(out, ':');
    put_number(out, milliseconds / 60000 % 60, 2);
    corpus_put(out, ':');
    put_number(out, milliseconds / 1000 % 60, 2);
    corpus_put(out, ',');
    put_number(out, milliseconds % 1000, 3);
    corpus_put_text(out, "] ");
}

/* The words of a message follow from its number; only the fields between them vary. */
static void put_message(corpus_sink *out, corpus_random *random, size_t message) {
    static const char *const severities[] = {"TRACE", "INFO", "WARN", "ERROR"};
    corpus_random wording = {message};
    corpus_put_text(out, severities[corpus_random_below(&wording, 4)]);
    for (size_t words = 16 + corpus_random_below(&wording, 16); words > 0; words--) {
        corpus_put(out, ' ');
        put_random_word(out, &wording);
        if (corpus_random_below(&wording, 12) == 0) {
            corpus_put(out, '=');
            put_number(out, corpus_random_zipf(random, 6), 1);
        }
    }
    corpus_put(out, '\n');
}

void corpus_log(corpus_sink *out, corpus_random *random) {
    size_t milliseconds = 0;
    while (corpus_has_room(out)) {
        milliseconds += corpus_random_zipf(random, 5);
        put_timestamp(out, milliseconds);
        put_message(out, random, corpus_random_zipf(random, 4));
    }
}

void corpus_dna(corpus_sink *out, corpus_random *random) {
    corpus_put_text(out, ">generated sequence\n");
    while (corpus_has_room(out)) {
        for (int column = 0; column < DNA_COLUMNS; column++) {
            corpus_put(out, (uint8_t) "ACGT"[corpus_random_below(random, 4)]);
        }
        corpus_put(out, '\n');
    }
}
