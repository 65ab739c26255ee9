#include "common/completion.h"

#include <stdio.h>
#include <string.h>

#include "common/report.h"

typedef enum {
    OFFER_NOTHING,
    OFFER_FILES,
    OFFER_FOLDERS,
    OFFER_WORDS
} offer;

static offer offer_for(const cli_flag *flag) {
    if (flag->choices || strchr(flag->value, '|')) {
        return OFFER_WORDS;
    }
    if (strcmp(flag->value, "FILE") == 0 || strcmp(flag->value, "TABLE") == 0) {
        return OFFER_FILES;
    }
    return strcmp(flag->value, "DIR") == 0 ? OFFER_FOLDERS : OFFER_NOTHING;
}

/* Each word is followed by a space. */
static void print_words(const cli_flag *flag) {
    for (size_t i = 0; flag->choices && flag->choices(i); i++) {
        printf("%s ", flag->choices(i));
    }
    for (const char *word = flag->choices ? "" : flag->value; *word;) {
        size_t length = strcspn(word, "|");
        printf("%.*s ", (int)length, word);
        word += length + (word[length] == '|');
    }
}

static void print_steps(const cli_flag *flag) {
    for (size_t i = 0; flag->steps(i); i++) {
        printf("%.*s ", (int)strcspn(flag->steps(i), "N"), flag->steps(i));
    }
}

static void for_each_flag(const cli_program *program,
                          void (*print)(const cli_flag *flag, const char *program_name)) {
    for (size_t i = 0; i < program->flag_count; i++) {
        if (flag_is_shown(&program->flags[i])) {
            print(&program->flags[i], program->name);
        }
    }
}

/* ---- bash ---- */

static void print_bash_case(const cli_flag *flag, const char *program_name) {
    (void)program_name;
    if (!flag_needs_value(flag)) {
        return;
    }
    printf(flag_has_letter(flag) ? "    --%s | -%c) " : "    --%s) ", flag->name, flag->id);
    offer kind = offer_for(flag);
    if (kind == OFFER_WORDS) {
        printf("words='");
        print_words(flag);
        printf("' ");
    } else if (kind != OFFER_NOTHING) {
        printf("option=%s ", kind == OFFER_FILES ? "default" : "dirnames");
    }
    if (flag->steps) {
        printf("steps='");
        print_steps(flag);
        printf("' ");
    }
    puts(";;");
}

static void print_bash_word(const cli_flag *flag, const char *program_name) {
    (void)program_name;
    printf("--%s%s ", flag->name, flag_needs_value(flag) ? "=" : "");
}

static void print_bash(const cli_program *program) {
    /* The name of a function must be an identifier. */
    char function[32];
    snprintf(function, sizeof function, "_%s", program->name);
    for (char *dash; (dash = strchr(function, '-')) != NULL;) {
        *dash = '_';
    }
    printf("%s() {\n"
           "    local at=$COMP_CWORD current=${COMP_WORDS[COMP_CWORD]} words='' steps='' stem='' option=''\n"
           "    # bash splits --flag=value into three words, and --flag=value:more into five.\n"
           "    [[ $current != = ]] || current='' at=$((at + 1))\n"
           "    [[ $at -lt 4 || ${COMP_WORDS[at - 1]} != : ]] || at=$((at - 2))\n"
           "    [[ ${COMP_WORDS[at - 1]} != = ]] || at=$((at - 1))\n"
           "    case ${COMP_WORDS[at - 1]} in\n",
           function);
    for_each_flag(program, print_bash_case);
    printf("    *)\n"
           "        option=default\n"
           "        ((at > 1)) || words='");
    for (size_t i = 0; i < program->command_count; i++) {
        printf("%s ", program->commands[i].name);
    }
    printf("'\n"
           "        [[ $current != -* ]] || words='");
    for_each_flag(program, print_bash_word);
    printf("'\n"
           "        ;;\n"
           "    esac\n"
           "    [[ -z $steps || $current != *+* ]] || words=$steps stem=${current%%+*}+\n"
           "    mapfile -t COMPREPLY < <(compgen -P \"$stem\" -W \"$words\" -- \"${current#\"$stem\"}\")\n"
           "    [[ -z $stem && ${COMPREPLY[0]-} != *= ]] || option=nospace\n"
           "    [[ -z $option ]] || compopt -o \"$option\" 2>/dev/null\n"
           "    return 0\n"
           "}\n"
           "complete -F %s %s\n",
           function, program->name);
}

/* ---- zsh ---- */

static void print_zsh_action(const cli_flag *flag) {
    offer kind = offer_for(flag);
    if (flag->steps) {
        printf("{if compset -P \"*+\"; then compadd -S \"\" ");
        print_steps(flag);
        printf("; else compadd ");
        print_words(flag);
        printf("; fi}");
    } else if (kind == OFFER_WORDS) {
        putchar('(');
        print_words(flag);
        putchar(')');
    } else {
        fputs(kind == OFFER_FILES ? "_files" : kind == OFFER_FOLDERS ? "_files -/" : " ", stdout);
    }
}

static void print_zsh_flag(const cli_flag *flag, const char *program_name) {
    (void)program_name;
    const char *joint = flag_needs_value(flag) ? "=" : flag->value ? "=-" : "";
    if (flag_has_letter(flag)) {
        printf("    {-%c%s,--%s%s}", flag->id, flag->value ? "+" : "", flag->name, joint);
    } else {
        printf("    --%s%s", flag->name, joint);
    }
    printf("'[%s]", flag->help);
    if (flag->value) {
        printf("%s%s:", flag_needs_value(flag) ? ":" : "::", flag->name);
        print_zsh_action(flag);
    }
    puts("' \\");
}

static void print_zsh(const cli_program *program) {
    printf("#compdef %s\n\n_arguments -s -S \\\n", program->name);
    for_each_flag(program, print_zsh_flag);
    for (int level = 1; level <= program->highest_level; level++) {
        printf("    '-%d[level %d]' \\\n", level, level);
    }
    for (size_t i = 0; i < program->command_count; i++) {
        printf("%s%s%s", i == 0 ? "    '1:command:(" : "", program->commands[i].name,
               i + 1 < program->command_count ? " " : ")' \\\n");
    }
    puts("    '*:file:_files'");
}

/* ---- fish ---- */

static void print_fish_flag(const cli_flag *flag, const char *program_name) {
    printf("complete -c %s -d '%s' -l %s", program_name, flag->help, flag->name);
    if (flag_has_letter(flag)) {
        printf(" -s %c", flag->id);
    }
    offer kind = flag->value ? offer_for(flag) : OFFER_NOTHING;
    if (flag_needs_value(flag)) {
        fputs(kind == OFFER_FILES ? " -r" : " -x", stdout);
    }
    if (kind == OFFER_FOLDERS) {
        printf(" -a '(__fish_complete_directories)'");
    } else if (kind == OFFER_WORDS) {
        printf(" -a '");
        print_words(flag);
        if (flag->steps) {
            printf("(commandline -ct | string match --regex \"[^=]*[+]\")(string split -n \" \" \"");
            print_steps(flag);
            printf("\")");
        }
        putchar('\'');
    }
    putchar('\n');
}

static void print_fish(const cli_program *program) {
    for (size_t i = 0; i < program->command_count; i++) {
        printf("complete -c %s -d '%s' -n __fish_use_subcommand -f -a %s\n", program->name,
               program->commands[i].help, program->commands[i].name);
    }
    for_each_flag(program, print_fish_flag);
    for (int level = 1; level <= program->highest_level; level++) {
        printf("complete -c %s -d 'level %d' -%c %d\n", program->name, level, level < 10 ? 's' : 'o', level);
    }
}

bool print_completion(const cli_program *program, const char *shell) {
    static const struct {
        const char *name;
        void (*print)(const cli_program *program);
    } shells[] = {{"bash", print_bash}, {"zsh", print_zsh}, {"fish", print_fish}};
    for (size_t i = 0; i < sizeof shells / sizeof shells[0]; i++) {
        if (strcmp(shell, shells[i].name) == 0) {
            shells[i].print(program);
            return true;
        }
    }
    return report_usage(shell, "--completion takes bash, zsh or fish");
}
