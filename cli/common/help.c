#include "common/help.h"

#include <stdio.h>
#include <string.h>

enum {
    LINE_WIDTH = 80,
    COMMAND_COLUMN = 11,
    FLAG_COLUMN = 31
};

/* The text beside a name, which is wrapped to stay in its column. */
typedef struct {
    int indent, width;
} paragraph;

/* `width` is what the name has taken of the line. */
static paragraph start_paragraph(int indent, int width) {
    return (paragraph){indent, width < indent - 1 ? width : LINE_WIDTH};
}

static void add_word(paragraph *text, const char *before, const char *word, size_t length,
                     const char *after) {
    if (text->width + 1 + (int)(strlen(before) + length + strlen(after)) > LINE_WIDTH) {
        putchar('\n');
        text->width = 0;
    }
    int gap = text->width < text->indent ? text->indent - text->width : 1;
    text->width += printf("%*s%s%.*s%s", gap, "", before, (int)length, word, after);
}

static void add_words(paragraph *text, const char *words) {
    while (*words) {
        size_t length = strcspn(words, " ");
        add_word(text, "", words, length, "");
        words += length + (words[length] == ' ');
    }
}

static void add_names(paragraph *text, const char *before, name_source *names, const char *after_last) {
    for (size_t i = 0; names && names(i); i++) {
        add_word(text, before, names(i), strlen(names(i)), names(i + 1) ? "," : after_last);
    }
}

static void print_flag(const cli_flag *flag) {
    int width = flag_has_letter(flag) ? printf("  -%c, ", flag->id) : printf("      ");
    width +=
        printf("--%s%s%s", flag->name, flag_needs_value(flag) ? "=" : "", flag->value ? flag->value : "");
    paragraph text = start_paragraph(FLAG_COLUMN, width);
    add_words(&text, flag->help);
    text.width += flag->choices ? printf(":") : 0;
    add_names(&text, "", flag->choices, flag->steps ? ";" : "");
    add_words(&text, flag->steps ? "those for values take :CHANNELS and any of" : "");
    add_names(&text, "+", flag->steps, "");
    putchar('\n');
}

void print_help(const cli_program *program) {
    fputs(program->usage, stdout);
    for (size_t i = 0; i < program->command_count; i++) {
        fputs(i == 0 ? "\n" : "", stdout);
        paragraph text = start_paragraph(COMMAND_COLUMN, printf("  %s", program->commands[i].name));
        add_words(&text, program->commands[i].help);
        putchar('\n');
    }
    for (const cli_flag *flag = program->flags; flag < program->flags + program->flag_count; flag++) {
        if (flag_is_shown(flag)) {
            print_flag(flag);
        } else if (!flag->name) {
            printf("\n%s:\n", flag->help);
        }
    }
    printf("\n%sExit status: 0 on success, 1 on failure, 2 on wrong usage.\nManual: man %s\n", program->notes,
           program->name);
}
