/* The table parser of hufflane-code: it keeps the promises of table.h, and what it accepts can be coded. */
#include <stdlib.h>

#include "common/escape.h"
#include "fuzz/fuzz.h"
#include "hufflane-code/memory.h"
#include "hufflane-code/table/table.h"
#include "hufflane.h"

static void require_printable(const table_message *message) {
    REQUIRE(memchr(message->text, '\0', sizeof message->text) != NULL);
    for (span text = span_of(message->text); text.size > 0;) {
        uint32_t character;
        const size_t size = utf8_decode(&character, text.at, text.size);
        REQUIRE(size > 0 && character >= ' ' && (character < 0x7F || character > 0x9F));
        text = span_after(text, size);
    }
}

static void require_distinct_symbols(const symbol_set *alphabet) {
    for (size_t i = 0; i < alphabet->count; i++) {
        const symbol_entry *symbol = &alphabet->symbols[i];
        REQUIRE(symbol->text.size > 0);
        for (const symbol_entry *other = alphabet->symbols; other < symbol; other++) {
            REQUIRE(!span_equal(symbol->text, other->text));
        }
    }
}

static void require_prefix_code(const symbol_set *alphabet) {
    for (size_t i = 0; i < alphabet->count; i++) {
        const char *codeword = alphabet->symbols[i].codeword;
        if (codeword == NULL) {
            continue;
        }
        REQUIRE(*codeword != '\0' && codeword[strspn(codeword, "01")] == '\0');
        for (size_t j = 0; j < alphabet->count; j++) {
            const char *other = alphabet->symbols[j].codeword;
            REQUIRE(j == i || other == NULL || !span_starts_with(span_of(other), codeword));
        }
    }
}

static void require_usable_weights(const symbol_set *alphabet, unsigned max_length) {
    const size_t count = alphabet->count;
    uint64_t *weights = allocate(count, sizeof *weights);
    uint8_t *lengths = allocate(count, sizeof *lengths);
    hfl_codeword *codewords = allocate(count, sizeof *codewords);
    size_t weighted = 0;
    for (size_t i = 0; i < count; i++) {
        weights[i] = alphabet->symbols[i].weight;
        weighted += weights[i] != 0;
    }
    REQUIRE(weighted > 0);
    const bool fits = max_length == 0 || weighted <= (size_t)1 << max_length;
    REQUIRE(hfl_code_lengths(lengths, weights, count, max_length, NULL) ==
            (fits ? HFL_OK : HFL_ERROR_LENGTH_LIMIT));
    for (size_t i = 0; fits && i < count; i++) {
        REQUIRE((lengths[i] != 0) == (weights[i] != 0) && (max_length == 0 || lengths[i] <= max_length));
    }
    REQUIRE(!fits || hfl_code_codewords(codewords, lengths, count) == HFL_OK);
    free(codewords);
    free(lengths);
    free(weights);
}

static void run(fuzz_input *input) {
    static const char decimal_marks[] = {0, '.', ','};
    static const char *const columns[][2] = {{"", ""},   {"", ""},   {"", ""},         {"1", "2"},
                                             {"3", "1"}, {"0", "1"}, {"word", "count"}};
    static const char *const encodings[] = {NULL, NULL, NULL, "CP1251", "UTF-16"};
    table_options options;
    options.kind = (table_kind)choose_below(input, TABLE_TO_JUDGE + 1);
    options.decimal_mark = decimal_marks[choose_below(input, sizeof decimal_marks)];
    const char *const *named = columns[choose_below(input, COUNT_OF(columns))];
    options.columns[0] = span_of(named[0]);
    options.columns[1] = span_of(named[1]);
    options.encoding = encodings[choose_below(input, COUNT_OF(encodings))];
    options.skip = choose_below(input, 2);
    const unsigned max_length = (unsigned)choose_below(input, 8);

    symbol_set alphabet = {0};
    table_messages messages;
    const bool parsed =
        table_parse(&alphabet, (span){(const char *)input->at, hfl_reader_left(input)}, options, &messages);
    REQUIRE(parsed == (messages.error.text[0] == '\0'));
    require_printable(&messages.error);
    require_printable(&messages.encoding);
    require_printable(&messages.title);
    require_printable(&messages.total);
    require_printable(&messages.doubt);
    require_printable(&messages.rounded);
    if (parsed) {
        REQUIRE(options.kind >= TABLE_OF_CODEWORDS ? alphabet.code_is_given
                                                   : alphabet.code_is_given != alphabet.has_weights);
        REQUIRE(options.kind != TABLE_OF_WEIGHTS || alphabet.has_weights);
        require_distinct_symbols(&alphabet);
        require_prefix_code(&alphabet);
    }
    if (parsed && alphabet.has_weights) {
        require_usable_weights(&alphabet, max_length);
    }
    alphabet_free(&alphabet);
}

static const char *const TABLES[] = {
    "a 0.23, e 0.35, i 0.16, o 0.15, u 0.11",
    "a 00, b 010, c 011, d 10, e 1100, f 1101, g 111",
    "Letters\nsymbol\tweight\n\\n\t1,234,567\n\\x41\t2.5e-3\n\\u00e9\t1/4\n\\U0001F600\t12.5%\n",
    "\"char\";\"count\"\r\n\" \";1.234,5\r\n\"\"\"\";0,25\r\n';';1 234\r\nTotal;2468,75\r\n",
    "```\n| word | frequency | code |\n|---|--:|---|\n| the | 1'000 | 0 |\n| of | 2_000 | 1 |\n```\n",
    "     12 a\n      7 b\n# comment\n      1 #\n",
    "symbol  weight  length  codeword\na  3  1  0\nb  1  1  1\nc  0  0  -\n\ntotal bits  4\n",
    "\xE2\x80\x9C=\xE2\x80\x9D = 18446744073709551614\r\xE2\x80\x98x\xE2\x80\x99 = 1\r",
    "caf\xE9: 1/3\n\x80: 1/7\nx: 1e-30\n",
    "a 10, b 11, c 100",
    "symbol,codeword\n\\uD83D\\uDE00,0\nb,10\n",
    "# counts\nfreq = Counter({'a': 5, \"\\xa0\": 2,\n 'and': 1})\n",
    "[(\"a\", 5), (\"\\/\", 2)]",
    "Letters:\n- a \xE2\x80\x94 5\n- b \xE2\x80\x94 2, and c \xE2\x80\x94 1.\n",
    "Table 1\n a b c\nFrequency (%) 45 13 12\nHuffman code 0 10 11\n",
    "1\tthe\t50\n2\t'of'\t20\n2\tof\t20\n",
    "Symbol Code length\nA 2\nB 1\nSymbol Length\nC 0\n\n()\n",
    "1,200\n3,400\n",
    "5, 9, 12",
    "chars = ['a', 'b', 'c']\nlengths = (2, 1, 2);\n",
    "| Letter | Freq. (%) | Letter | Freq. (%) |\n|-|-|-|-|\n| \\| | 5 | **#** | 9 |\n| $b$ | 2 | | |\n",
    "PK\x03\x04",
};

/* Each table in UTF-8, then in wider units of either byte order. */
static void write_seed(hfl_writer *out, size_t number) {
    static const uint8_t default_choices[6];
    const char *table = TABLES[number % COUNT_OF(TABLES)];
    const size_t encoding = number / COUNT_OF(TABLES);
    const size_t width = (size_t)1 << encoding % 3;
    hfl_write_bytes(out, default_choices, sizeof default_choices);
    unsigned unit = width > 1 ? 0xFEFF : (uint8_t)*table++;
    for (; unit != 0 && hfl_writer_room(out) >= width; unit = (uint8_t)*table++) {
        for (size_t i = 0; i < width; i++) {
            hfl_write_byte(out, unit >> 8 * (encoding % 2 == 0 ? i : width - 1 - i));
        }
    }
}

const fuzz_target fuzz_tables = {"tables", run, write_seed};
