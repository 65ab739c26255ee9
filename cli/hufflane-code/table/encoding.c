#include <errno.h>
#include <iconv.h>

#include "hufflane-code/table/reader.h"

#define CODE_PAGE "WINDOWS-1252"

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
    for (size_t i = 0, size = 0; i<bytes.size; i += size> 0 ? size : 1) {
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

/* On failure `text` holds what came before the fault. The last call, with no input, flushes a letter that
 * was waiting for an accent. */
static bool convert(byte_buffer *text, span bytes, iconv_t converter) {
    char *in = (char *)bytes.at;
    bool faulty = false;
    for (bool flushes = false; !flushes && !faulty;) {
        char piece[4096];
        char *out = piece;
        size_t room = sizeof piece;
        flushes = bytes.size == 0;
        const size_t result = iconv(converter, flushes ? NULL : &in, &bytes.size, &out, &room);
        faulty = result == (size_t)-1 && errno != E2BIG;
        buffer_append(text, (span){piece, sizeof piece - room});
    }
    return !faulty;
}

bool convert_to_utf8(byte_buffer *text, span bytes, const char *named, table_messages *messages) {
    table_message *error = &messages->error;
    if (span_starts_with(bytes, "PK\3\4") || span_starts_with(bytes, "\xD0\xCF\x11\xE0")) {
        return set_message(error, 0, "this is a spreadsheet or an archive; save the table as CSV or text");
    }
    const char *encoding = named != NULL ? named : detect_encoding(bytes);
    if (named == NULL && strcmp(encoding, CODE_PAGE) == 0) {
        set_message(&messages->encoding, 0,
                    "not UTF-8, so taken for Windows-1252; --encoding=NAME names another, such as CP1251");
    }
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return set_message(error, 0, "iconv does not know the encoding %s", excerpt(span_of(encoding)).text);
    }
    const bool converted = convert(text, bytes, converter);
    iconv_close(converter);

    buffer_append(text, (span){"", 1});
    const span valid = span_of(text->bytes);
    const size_t line = 1 + count_line_breaks(valid);
    if (valid.size < --text->size) {
        return set_message(error, line, "a NUL byte: no table has one; --count=bytes takes any file");
    }
    return converted ||
           set_message(error, line, "not valid %s; name the encoding with --encoding=NAME", encoding);
}
