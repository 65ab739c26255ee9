#include "hufflane/file_list.h"

#include <stdlib.h>
#include <string.h>

#include "common/report.h"
#include "hufflane/input.h"

#define LIST_MIB_MAX 256
#define LIST_SIZE_MAX ((size_t)LIST_MIB_MAX << 20)
#define LINE_BREAKS "\r\n"
#define UTF8_MARK "\xEF\xBB\xBF"

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* The NULs of UTF-16 would cut it into names of one letter, such as "." and "/". */
static bool looks_like_utf16(const file_list *list) {
    for (const char *name = list->text; name < list->text + list->size; name += strlen(name) + 1) {
        if (strlen(name) == 1 && strchr(LINE_BREAKS, *name)) {
            return true;
        }
    }
    return starts_with(list->text, "\xFF\xFE") || starts_with(list->text, "\xFE\xFF");
}

static bool find_form(file_list *list, const char *name) {
    if (list->size > LIST_SIZE_MAX) {
        return report(name, "the list is larger than %d MiB, the limit", LIST_MIB_MAX);
    }
    if (strlen(list->text) < list->size) {
        list->separators = "";
        return !looks_like_utf16(list) ||
               report(name, "the list is UTF-16, or mixes NULs and line breaks; save it as UTF-8");
    }
    list->separators = LINE_BREAKS;
    list->next = starts_with(list->text, UTF8_MARK) ? strlen(UTF8_MARK) : 0;
    return true;
}

bool file_list_load(file_list *list, const char *operand, const cli_settings *settings) {
    *list = (file_list){0};
    cli_input input;
    if (!input_open(&input, operand, settings)) {
        return false;
    }
    bool succeeded =
        input_load(&input, LIST_SIZE_MAX + 1, &list->text, &list->size) && find_form(list, input.name);
    input_close(&input);
    list->size = succeeded ? list->size : 0;
    return succeeded;
}

const char *file_list_next(file_list *list) {
    while (list->next < list->size) {
        char *name = list->text + list->next;
        size_t length = strcspn(name, list->separators);
        name[length] = '\0';
        list->next += length + 1;
        bool is_blank_line = *list->separators && strspn(name, " \t") == length;
        if (length > 0 && !is_blank_line) {
            /* A list names files, never standard input. */
            return strcmp(name, "-") == 0 ? "./-" : name;
        }
    }
    return NULL;
}

void file_list_free(file_list *list) {
    free(list->text);
}
