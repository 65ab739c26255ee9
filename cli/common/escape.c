#include "common/escape.h"

#include <stdbool.h>
#include <string.h>

typedef struct {
    uint32_t first, last;
} code_range;

/* Controls, the format characters that hide text or change its direction, and two that XML forbids. */
static const code_range invisible[] = {
    {0x00, 0x1F},     {0x7F, 0x9F},     {0xAD, 0xAD},     {0x61C, 0x61C},   {0x200B, 0x200F},
    {0x2028, 0x202E}, {0x2060, 0x206F}, {0xFEFF, 0xFEFF}, {0xFFFE, 0xFFFF}, {0xE0000, 0xE007F}};

/* The main blocks of each kind. wcwidth knows them all, but only under a UTF-8 locale. */
static const code_range combining[] = {{0x300, 0x36F}, {0x1AB0, 0x1AFF}, {0x20D0, 0x20FF}, {0xFE00, 0xFE0F}};
static const code_range double_width[] = {{0x1100, 0x115F},   {0x2E80, 0xA4CF},  {0xAC00, 0xD7A3},
                                          {0xF900, 0xFAFF},   {0xFE30, 0xFE6F},  {0xFF00, 0xFF60},
                                          {0x1F300, 0x1FAFF}, {0x20000, 0x3FFFD}};

#define IS_IN(ranges, code_point) is_in(ranges, sizeof(ranges) / sizeof(code_range), code_point)

static bool is_in(const code_range *ranges, size_t count, uint32_t code_point) {
    for (size_t i = 0; i < count; i++) {
        if (code_point >= ranges[i].first && code_point <= ranges[i].last) {
            return true;
        }
    }
    return false;
}

size_t utf8_decode(uint32_t *code_point, const void *bytes, size_t size) {
    static const uint32_t smallest_of_length[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *in = bytes;
    if (size == 0) {
        return 0;
    }
    if (in[0] < 0x80) {
        *code_point = in[0];
        return 1;
    }
    size_t length = in[0] >= 0xF0 ? 4 : in[0] >= 0xE0 ? 3 : 2;
    if (in[0] < 0xC0 || in[0] >= 0xF8 || length > size) {
        return 0;
    }
    uint32_t value = in[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((in[i] & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | (in[i] & 0x3FU);
    }
    bool is_surrogate = value >= 0xD800 && value <= 0xDFFF;
    if (value < smallest_of_length[length] || value > 0x10FFFF || is_surrogate) {
        return 0;
    }
    *code_point = value;
    return length;
}

/* The letter that stands for a byte after a backslash, in C and in JSON alike; 0 if there is none. */
static char escape_letter(uint8_t byte) {
    switch (byte) {
    case '\\':
        return '\\';
    case '\t':
        return 't';
    case '\n':
        return 'n';
    case '\r':
        return 'r';
    default:
        return 0;
    }
}

escaped_character escape_character(const void *bytes, size_t size) {
    uint8_t first = *(const uint8_t *)bytes;
    char letter = escape_letter(first);
    if (letter) {
        return (escaped_character){{'\\', letter}, 1, 2};
    }
    uint32_t code_point = 0;
    size_t length = utf8_decode(&code_point, bytes, size);
    if (length == 0 || IS_IN(invisible, code_point)) {
        static const char digits[] = "0123456789abcdef";
        return (escaped_character){{'\\', 'x', digits[first >> 4], digits[first & 15]}, 1, 4};
    }
    escaped_character kept = {.consumed = length};
    memcpy(kept.text, bytes, length);
    kept.columns = IS_IN(combining, code_point) ? 0 : IS_IN(double_width, code_point) ? 2 : 1;
    return kept;
}

void print_escaped(FILE *stream, const void *bytes, size_t size) {
    for (size_t at = 0; at < size;) {
        escaped_character next = escape_character((const uint8_t *)bytes + at, size - at);
        fputs(next.text, stream);
        at += next.consumed;
    }
}

size_t escaped_width(const void *bytes, size_t size) {
    size_t columns = 0;
    for (size_t at = 0; at < size;) {
        escaped_character next = escape_character((const uint8_t *)bytes + at, size - at);
        columns += next.columns;
        at += next.consumed;
    }
    return columns;
}

/* Returns the number of bytes consumed. */
static size_t print_json_character(FILE *stream, const uint8_t *bytes, size_t size) {
    uint32_t code_point = 0;
    size_t length = utf8_decode(&code_point, bytes, size);
    if (length == 0) {
        fprintf(stream, "\\\\x%02x", bytes[0]);
        return 1;
    }
    if (code_point == '"') {
        fputs("\\\"", stream);
    } else if (escape_letter(bytes[0])) {
        fprintf(stream, "\\%c", escape_letter(bytes[0]));
    } else if (code_point <= 0xFFFF && IS_IN(invisible, code_point)) {
        fprintf(stream, "\\u%04x", (unsigned)code_point);
    } else {
        fwrite(bytes, 1, length, stream);
    }
    return length;
}

void print_json_string(FILE *stream, const void *bytes, size_t size) {
    fputc('"', stream);
    for (size_t at = 0; at < size;) {
        at += print_json_character(stream, (const uint8_t *)bytes + at, size - at);
    }
    fputc('"', stream);
}
