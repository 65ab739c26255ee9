#include "hufflane-code/table/unescape.h"

#include <stdint.h>
#include <stdlib.h>

static bool take_hex(span *text, const char *prefix, size_t digits, uint32_t *value) {
    span rest = *text;
    if (!span_skip(&rest, prefix) || rest.size < digits ||
        span_run(span_first(rest, digits), "0123456789abcdefABCDEF") < digits) {
        return false;
    }
    char copy[sizeof "0010FFFF"] = {0};
    *value = (uint32_t)strtoul(memcpy(copy, rest.at, digits), NULL, 16);
    *text = span_after(rest, digits);
    return true;
}

/* \uHHHH, a surrogate pair of them, or \UHHHHHHHH. */
static bool take_code_point(span *text, uint32_t *code_point) {
    span rest = *text;
    if (!take_hex(&rest, "\\u", 4, code_point) && !take_hex(&rest, "\\U", 8, code_point)) {
        return false;
    }
    uint32_t low;
    if (*code_point >> 10 == 0xD800 >> 10 && take_hex(&rest, "\\u", 4, &low) && low >> 10 == 0xDC00 >> 10) {
        *code_point = 0x10000 + ((*code_point & 0x3FF) << 10 | (low & 0x3FF));
    }
    const bool valid = *code_point <= 0x10FFFF && *code_point >> 11 != 0xD800 >> 11;
    *text = valid ? rest : *text;
    return valid;
}

static void append_byte(byte_buffer *out, uint32_t value) {
    const char byte = (char)value;
    buffer_append(out, (span){&byte, 1});
}

static void append_utf8(byte_buffer *out, uint32_t code_point) {
    static const uint8_t LEADS[] = {0x00, 0xC0, 0xE0, 0xF0};
    int following = (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
    append_byte(out, LEADS[following] | code_point >> 6 * following);
    while (following-- > 0) {
        append_byte(out, 0x80 | (code_point >> 6 * following & 0x3F));
    }
}

static bool take_named_escape(span *text, uint32_t *value) {
    static const char NAMES[] = "0abfnrstv\\\"'";
    static const char BYTES[] = "\0\a\b\f\n\r \t\v\\\"'";
    const char *name =
        text->size >= 2 && *text->at == '\\' ? memchr(NAMES, text->at[1], sizeof NAMES - 1) : NULL;
    if (name != NULL) {
        *value = (uint8_t)BYTES[name - NAMES];
        *text = span_after(*text, 2);
    }
    return name != NULL;
}

void unescape_field(byte_buffer *out, table_field field) {
    out->size = 0;
    for (span text = field.text; text.size > 0;) {
        uint32_t value;
        if (take_code_point(&text, &value)) {
            append_utf8(out, value);
        } else if (take_hex(&text, "\\x", 2, &value) || take_named_escape(&text, &value)) {
            append_byte(out, value);
        } else if (field.quoted && span_skip(&text, "\"\"")) {
            append_byte(out, '"');
        } else if (span_skip(&text, "\r\n")) {
            append_byte(out, '\n');
        } else {
            append_byte(out, (uint8_t)*text.at);
            text = span_after(text, 1);
        }
    }
}
