#include "hufflane-code/table/encoding.h"

#include <errno.h>
#include <iconv.h>

#include "common/escape.h"
#include "hufflane-code/table/fields.h"

typedef struct {
    const char *name;
    span mark;
} marked_encoding;

/* The mark of UTF-32LE starts with that of UTF-16LE, so it comes first. */
static const marked_encoding MARKED_ENCODINGS[] = {
    {"UTF-8", {"\xEF\xBB\xBF", 3}}, {"UTF-32LE", {"\xFF\xFE\0\0", 4}}, {"UTF-32BE", {"\0\0\xFE\xFF", 4}},
    {"UTF-16LE", {"\xFF\xFE", 2}},  {"UTF-16BE", {"\xFE\xFF", 2}},
};

static size_t line_at(span text, size_t offset) {
    return 1 + count_line_breaks(span_first(text, offset));
}

/* Digits and separators are ASCII, so UTF-16 has many zero bytes, nearly all on one side. */
static const char *unmarked_utf16(span bytes) {
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < bytes.size; i++) {
        zeros[i % 2] += bytes.at[i] == '\0';
    }
    const size_t high = zeros[1] > zeros[0];
    if (zeros[high] <= bytes.size / 8 || zeros[high] < 2 * zeros[1 - high]) {
        return NULL;
    }
    return high == 1 ? "UTF-16LE" : "UTF-16BE";
}

/* Text in a code page hardly ever holds well-formed UTF-8 sequences. Where these are not far rarer
 * than ill-formed bytes, the file is damaged UTF-8, and converting it will say where. */
static bool is_code_page(span bytes) {
    size_t sequences = 0;
    size_t strays = 0;
    while (bytes.size > 0) {
        uint32_t code_point;
        const size_t size = utf8_decode(&code_point, bytes.at, bytes.size);
        sequences += size > 1;
        strays += size == 0;
        bytes = span_after(bytes, size > 0 ? size : 1);
    }
    return strays > 4 * sequences;
}

/* Moves `bytes` past a byte-order mark. */
static const char *detect_encoding(span *bytes) {
    for (size_t i = 0; i < sizeof MARKED_ENCODINGS / sizeof *MARKED_ENCODINGS; i++) {
        const span mark = MARKED_ENCODINGS[i].mark;
        if (bytes->size >= mark.size && span_equal(span_first(*bytes, mark.size), mark)) {
            *bytes = span_after(*bytes, mark.size);
            return MARKED_ENCODINGS[i].name;
        }
    }
    const char *utf16 = unmarked_utf16(*bytes);
    if (utf16 != NULL) {
        return utf16;
    }
    return is_code_page(*bytes) ? "WINDOWS-1252" : "UTF-8";
}

/* On failure `text` holds what came before the fault. */
static bool convert(byte_buffer *text, span bytes, iconv_t converter) {
    char *in = (char *)bytes.at;
    size_t in_left = bytes.size;
    while (in_left > 0) {
        char piece[4096];
        char *out = piece;
        size_t out_left = sizeof piece;
        const bool faulty = iconv(converter, &in, &in_left, &out, &out_left) == (size_t)-1 && errno != E2BIG;
        buffer_append(text, (span){piece, sizeof piece - out_left});
        if (faulty) {
            return false;
        }
    }
    return true;
}

bool convert_to_utf8(byte_buffer *text, span bytes, table_message *error) {
    if (span_starts_with(bytes, "PK\3\4") || span_starts_with(bytes, "\xD0\xCF\x11\xE0")) {
        return set_message(error, 0, "this is a spreadsheet or an archive; save the table as CSV or text");
    }
    const char *encoding = detect_encoding(&bytes);
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return set_message(error, 0, "this system cannot convert %s; save the table as UTF-8", encoding);
    }
    const bool converted = convert(text, bytes, converter);
    iconv_close(converter);

    const span decoded = buffer_span(text);
    const char *nul = memchr(decoded.at, '\0', decoded.size);
    if (nul != NULL) {
        return set_message(error, line_at(decoded, (size_t)(nul - decoded.at)),
                           "a NUL byte: this is not a table (--count=bytes takes the weights from any file)");
    }
    return converted || set_message(error, line_at(decoded, decoded.size),
                                    "not valid %s; save the table as UTF-8", encoding);
}
