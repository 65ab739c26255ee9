#include "hufflane-code/table/encoding.h"

#include <iconv.h>

#include "hufflane-code/show.h"
#include "hufflane-code/table/lines.h"

#define CODE_PAGE "WINDOWS-1252"
#define TAKEN_FOR_CODE_PAGE "not UTF-8, so taken for Windows-1252; --encoding=NAME names another encoding"

/* A byte-order mark is converted with the text. That of UTF-32LE starts with that of UTF-16LE. */
static const char *detect_encoding(span bytes) {
    static const char *const NAMES[] = {"UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE"};
    static const span MARKS[] = {
        {"\xEF\xBB\xBF", 3}, {"\xFF\xFE\0\0", 4}, {"\0\0\xFE\xFF", 4}, {"\xFF\xFE", 2}, {"\xFE\xFF", 2}};
    for (size_t i = 0; i < sizeof MARKS / sizeof *MARKS; i++) {
        if (bytes.size >= MARKS[i].size && span_equal(span_first(bytes, MARKS[i].size), MARKS[i])) {
            return NAMES[i];
        }
    }
    size_t zeros[2] = {0, 0};
    size_t sequences = 0;
    size_t strays = 0;
    for (size_t i = 0, size = 0; i != bytes.size; i += size + (size == 0)) {
        uint32_t code_point;
        size = utf8_decode(&code_point, bytes.at + i, bytes.size - i);
        zeros[i % 2] += bytes.at[i] == '\0';
        sequences += size > 1;
        strays += size == 0;
    }
    /* Digits and separators are ASCII, so UTF-16 has many zero bytes, nearly all on one side. */
    const size_t high = zeros[1] > zeros[0];
    if (zeros[high] > bytes.size / 8 && zeros[high] >= 2 * zeros[1 - high]) {
        return high == 1 ? "UTF-16LE" : "UTF-16BE";
    }
    /* Text in a code page hardly ever holds well-formed UTF-8 sequences. Where these are not far rarer
     * than ill-formed bytes, the file is damaged UTF-8, and converting it will say where. */
    return strays > 4 * sequences ? CODE_PAGE : "UTF-8";
}

bool convert_to_utf8(char *text, span bytes, const char *named, table_messages *messages) {
    table_message *error = &messages->error;
    if (span_starts_with(bytes, "PK\3\4") || span_starts_with(bytes, "\xD0\xCF\x11\xE0")) {
        return set_message(error, 0, "this is a spreadsheet or an archive; save the table as CSV or text");
    }
    const char *encoding = named != NULL ? named : detect_encoding(bytes);
    if (named == NULL && strcmp(encoding, CODE_PAGE) == 0) {
        set_message(&messages->encoding, 0, TAKEN_FOR_CODE_PAGE);
    }
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return set_message(error, 0, "iconv does not know the encoding %s", excerpt(span_of(encoding)).text);
    }
    /* The second call flushes a letter that waits for an accent. */
    size_t room = 4 * bytes.size;
    char *in = (char *)bytes.at;
    char *out = text;
    const bool converted = iconv(converter, &in, &bytes.size, &out, &room) != (size_t)-1;
    iconv(converter, NULL, NULL, &out, &room);
    iconv_close(converter);
    const size_t line = 1 + count_line_breaks(span_of(text));
    if (text + strlen(text) < out) {
        return set_message(error, line, "a NUL byte: no table has one; --count=bytes takes any file");
    }
    return converted ||
           set_message(error, line, "not valid %s; name the encoding with --encoding=NAME", encoding);
}
