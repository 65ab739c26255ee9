#include "hufflane/settings.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "common/escape.h"
#include "common/report.h"
#include "hufflane/flags.h"

#define NO_LEVEL (-1)
#define WINDOW_EXPONENT_MAX 40

/* Returns where the digits end, or NULL if there are none or too many. */
static const char *parse_number(uint64_t *number, const char *text) {
    char *end = NULL;
    errno = 0;
    *number = strtoumax(text, &end, 10);
    return isdigit((unsigned char)text[0]) && errno == 0 ? end : NULL;
}

/* As parse_number, and takes a unit: 4K, 4k, 4KB and 4KiB are all 4096, as in xz and zstd. */
static const char *parse_size(uint64_t *size, const char *text) {
    static const char units[] = "KMGT";
    const char *end = parse_number(size, text);
    const char *unit = end && *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (!unit) {
        return end;
    }
    unsigned shift = 10 * (unsigned)(unit - units + 1);
    if (*size > UINT64_MAX >> shift) {
        return NULL;
    }
    *size <<= shift;
    end++;
    end += *end == 'i';
    return end + (*end == 'B');
}

static bool parse_threads(unsigned *threads, const char *text) {
    uint64_t count = 0;
    const char *end = parse_number(&count, text);
    if (!end || *end) {
        return report_usage(text, "-T and -p need a number of threads, or 0 for one a core");
    }
    *threads = count < HFL_THREADS_MAX ? (unsigned)count : HFL_THREADS_MAX;
    return true;
}

static bool parse_end_level(int *level, const char *text) {
    uint64_t number = 0;
    const char *end = parse_number(&number, text);
    *level = number <= HFL_LEVEL_MAX ? (int)number : HFL_LEVEL_MAX + 1;
    return (end && !*end && number > 0) || report_usage(text, "-e needs a level, as in -b1 -e9");
}

static bool parse_max_output(uint64_t *limit, const char *text) {
    const char *end = parse_size(limit, text);
    return (end && !*end && *limit > 0) ||
           report_usage(text, "--max-output needs a size above 0, such as 500M");
}

static bool parse_chunk_size(uint64_t *size, const char *text) {
    const char *end = parse_size(size, text);
    return (end && !*end && *size >= HFL_CHUNK_SIZE_MIN) ||
           report_usage(text, "--chunk-size needs a size of at least 64K");
}

static bool parse_window(uint64_t *size, const char *text) {
    const char *end = parse_size(size, text);
    bool is_valid = end && !*end && *size > 0 && *size <= HFL_WINDOW_MAX;
    *size = *size <= WINDOW_EXPONENT_MAX ? UINT64_C(1) << *size : *size;
    return is_valid ||
           report_usage(text, "--long and --memory need a size up to 1T, or a power of two up to %d",
                        WINDOW_EXPONENT_MAX);
}

static bool parse_layout(const char **layout, const char *text) {
    *layout = text;
    bool is_known = hfl_compress_bound_with(0, &(hfl_options){.layout = text}) > 0;
    return is_known || report_usage(text, "--layout needs auto, lanes or depths");
}

static bool parse_flush_timeout(uint64_t *milliseconds, const char *text) {
    const char *end = parse_number(milliseconds, text);
    return (end && !*end) || report_usage(text, "--flush-timeout needs a number of milliseconds");
}

/* Messages show the suffix as it is, so it must need no escapes. */
static bool parse_suffix(const char **suffix, const char *text) {
    size_t size = strlen(text);
    bool is_plain = size > 0 && !strchr(text, '/');
    for (size_t at = 0; is_plain && at < size;) {
        escaped_character next = escape_character(text + at, size - at);
        is_plain = next.text[0] != '\\';
        at += next.consumed;
    }
    *suffix = text;
    return is_plain ||
           report_usage(size > 0 ? text : NULL, "-S needs a suffix of printable characters and no slash");
}

static bool choose_output_folder(cli_settings *settings, const char *folder, bool mirrors) {
    if (settings->output_folder && settings->mirrors != mirrors) {
        return report_usage(NULL, "choose one of --output-dir-flat and --output-dir-mirror");
    }
    settings->output_folder = folder;
    settings->mirrors = mirrors;
    return folder[0] != '\0' || report_usage(NULL, "--output-dir-flat and --output-dir-mirror need a folder");
}

static bool parse_range(cli_range *range, const char *text) {
    *range = (cli_range){.given = true};
    const char *colon = parse_size(&range->offset, text);
    if (colon && *colon == ':') {
        range->to_end = colon[1] == '\0';
        const char *end = range->to_end ? colon + 1 : parse_size(&range->length, colon + 1);
        if (end && !*end && range->length <= UINT64_MAX - range->offset) {
            return true;
        }
    }
    return report_usage(text, "--range needs OFFSET:LENGTH, such as 1000:200 or 1G:4K");
}

static bool only_inspects(cli_action action) {
    return action != ACTION_COMPRESS && action != ACTION_DECOMPRESS;
}

/* Of -z and -d the last wins, because tar appends -d to the flags that it was given. Neither overrides an
 * action that only inspects: -td must not start writing files. */
static bool choose_action(cli_settings *settings, cli_action action) {
    cli_action earlier = settings->action;
    if (!only_inspects(earlier)) {
        settings->action = action;
    } else if (only_inspects(action) && action != earlier) {
        return report_usage(NULL, "choose one of -t, -l, -b, --analyze and --kernels");
    }
    return true;
}

static bool apply_action_flag(cli_settings *settings, int flag) {
    static const int flag_of_action[] = {[ACTION_COMPRESS] = 'z',
                                         [ACTION_DECOMPRESS] = 'd',
                                         [ACTION_TEST] = 't',
                                         [ACTION_LIST] = 'l',
                                         [ACTION_ANALYZE] = FLAG_ANALYZE,
                                         [ACTION_BENCHMARK] = 'b',
                                         [ACTION_KERNELS] = FLAG_KERNELS};
    for (cli_action action = ACTION_COMPRESS; action <= ACTION_KERNELS; action++) {
        if (flag_of_action[action] == flag) {
            return choose_action(settings, action);
        }
    }
    return false;
}

static void add_operand(cli_settings *settings, const char *name, bool is_list) {
    settings->operands[settings->operand_count++] = (cli_operand){name, is_list};
}

static bool apply_flag(cli_settings *settings, int flag, const char *value) {
    switch (flag) {
    case FLAG_OPERAND:
    case FLAG_FILE_LIST:
        add_operand(settings, value, flag == FLAG_FILE_LIST);
        return true;
    case FLAG_EXCLUDE_COMPRESSED:
        settings->excludes_compressed = true;
        return true;
    case 'c':
        settings->to_stdout = true;
        return true;
    case 'o':
        settings->output = value;
        return value[0] != '\0' || report_usage(NULL, "-o needs a file name");
    case 'f':
        settings->force = true;
        return true;
    case 'k':
    case FLAG_REMOVE:
        settings->remove_source = flag == FLAG_REMOVE;
        return true;
    case 'r':
        settings->recursive = true;
        return true;
    case 'q':
        settings->verbosity = -1;
        return true;
    case 'v':
        settings->verbosity = settings->verbosity > 0 ? 2 : 1;
        return true;
    case 'n':
        return true;
    case FLAG_NO_PROGRESS:
        settings->no_progress = true;
        return true;
    case FLAG_NO_SPARSE:
        settings->no_sparse = true;
        return true;
    case FLAG_FAST:
    case FLAG_BEST:
        settings->options.level = flag == FLAG_FAST ? HFL_LEVEL_MIN : BEST_LEVEL;
        return true;
    case FLAG_RSYNCABLE:
        settings->options.rsyncable = true;
        return true;
    case FLAG_FILTER:
        settings->options.filter = value;
        return true;
    case FLAG_KERNEL:
        settings->options.kernel = value;
        return true;
    case FLAG_VERIFY:
        settings->verify = true;
        return true;
    case FLAG_SALVAGE:
        settings->salvage = true;
        return true;
    case FLAG_JSON:
        settings->json = true;
        return true;
    case 'S':
        return parse_suffix(&settings->suffix, value);
    case FLAG_OUTPUT_FLAT:
    case FLAG_OUTPUT_MIRROR:
        return choose_output_folder(settings, value, flag == FLAG_OUTPUT_MIRROR);
    case FLAG_LONG:
        settings->options.window = HFL_WINDOW_DEFAULT;
        return !value || parse_window(&settings->options.window, value);
    case FLAG_MEMORY:
        return parse_window(&settings->options.max_window, value);
    case FLAG_PATCH_FROM:
        settings->patch_from = value;
        return value[0] != '\0' || report_usage(NULL, "--patch-from needs a file name");
    case FLAG_LAYOUT:
        return parse_layout(&settings->options.layout, value);
    case FLAG_CHUNK_SIZE:
        return parse_chunk_size(&settings->options.chunk_size, value);
    case FLAG_FLUSH_TIMEOUT:
        return parse_flush_timeout(&settings->flush_milliseconds, value);
    case 'T':
    case 'p':
        return parse_threads(&settings->options.threads, value);
    case FLAG_MAX_OUTPUT:
        return parse_max_output(&settings->max_output, value);
    case FLAG_RANGE:
        return parse_range(&settings->range, value);
    case 'e':
        return parse_end_level(&settings->end_level, value);
    default:
        return apply_action_flag(settings, flag);
    }
}

/* Any number of operands may be "-": the first takes all of it. */
static unsigned uses_of_standard_input(const cli_settings *settings) {
    bool as_file = settings->operand_count == 0, as_list = false;
    for (size_t i = 0; i < settings->operand_count; i++) {
        *(settings->operands[i].is_list ? &as_list : &as_file) |=
            strcmp(settings->operands[i].name, "-") == 0;
    }
    return (unsigned)(as_file + as_list + (settings->patch_from && strcmp(settings->patch_from, "-") == 0));
}

/* Flags of one direction, such as levels, are ignored in the other: tar passes the same flags both ways. */
static const char *find_conflict(const cli_settings *settings) {
    cli_action action = settings->action;
    if (settings->output && settings->to_stdout) {
        return "choose one of -c and -o";
    }
    if (settings->output && only_inspects(action)) {
        return "-o works only when compressing or decompressing";
    }
    if (settings->output &&
        (settings->operand_count > 1 || settings->operands->is_list || settings->recursive)) {
        return "-o takes one input; use -c to join several";
    }
    if (settings->output_folder && (settings->output || settings->to_stdout || settings->range.given)) {
        return "an output folder cannot go with -c, -o or --range";
    }
    if (settings->output_folder && only_inspects(action)) {
        return "an output folder works only when compressing or decompressing";
    }
    if (uses_of_standard_input(settings) > 1) {
        return "standard input can be only one of a file, a list of files and a reference";
    }
    if (may_be_partial(settings) && action != ACTION_DECOMPRESS && action != ACTION_TEST) {
        return "--range and --salvage need -d or -t";
    }
    if (settings->range.given + settings->salvage + settings->verify > 1) {
        return "choose one of --range, --salvage and --verify";
    }
    if (settings->json && action != ACTION_LIST && action != ACTION_BENCHMARK && action != ACTION_ANALYZE) {
        return "--json needs -l, -b or --analyze";
    }
    if (settings->end_level > 0 && action != ACTION_BENCHMARK) {
        return "-e needs -b";
    }
    if (settings->end_level > 0 && settings->end_level < settings->options.level) {
        return "-e needs a level that is no lower than the first";
    }
    if (action == ACTION_BENCHMARK && settings->operand_count == 0) {
        return "-b needs a file to measure";
    }
    return NULL;
}

/* Scripts pass the levels of other programs, such as xz's -0 and zstd's -19. */
static int nearest_level(int level) {
    return level < HFL_LEVEL_MIN ? HFL_LEVEL_MIN : level < HFL_LEVEL_MAX ? level : HFL_LEVEL_MAX;
}

static bool read_default_level(int *level) {
    const char *text = getenv("HUFFLANE_LEVEL");
    uint64_t number = DEFAULT_LEVEL;
    const char *end = text && *text ? parse_number(&number, text) : "";
    *level = (int)number;
    return (end && !*end && number >= HFL_LEVEL_MIN && number <= HFL_LEVEL_MAX) ||
           report_usage(text, "HUFFLANE_LEVEL needs a level from %d to %d", HFL_LEVEL_MIN, HFL_LEVEL_MAX);
}

/* The environment is read only where it counts, so that a wrong value never stands in the way of a restore.
 */
static bool choose_levels(cli_settings *settings) {
    int *level = &settings->options.level;
    if (*level == NO_LEVEL && uses_encoder(settings) && settings->action != ACTION_BENCHMARK) {
        return read_default_level(level);
    }
    int highest = settings->end_level > 0 ? settings->end_level : *level;
    if (highest > HFL_LEVEL_MAX && uses_encoder(settings) && settings->verbosity >= 0) {
        report(NULL, "warning: the highest level is -%d, which is used", HFL_LEVEL_MAX);
    }
    *level = nearest_level(*level);
    settings->end_level = nearest_level(highest);
    return true;
}

/* As in zstd, --long also lets a decoder open what it writes, so that tar can pass it both ways. */
static uint64_t window_limit(const cli_settings *settings) {
    const hfl_options *options = &settings->options;
    if (uses_encoder(settings) || settings->action == ACTION_LIST) {
        return HFL_WINDOW_MAX;
    }
    uint64_t limit = HFL_WINDOW_DEFAULT;
    while (limit < options->window) {
        limit *= 2;
    }
    return options->max_window > 0 ? options->max_window : limit;
}

static void fill_in_defaults(cli_settings *settings) {
    settings->options.max_window = window_limit(settings);
    if (settings->operand_count == 0) {
        add_operand(settings, "-", false);
    }
    if (settings->output && strcmp(settings->output, "-") == 0) {
        settings->output = NULL;
        settings->to_stdout = true;
    }
    /* A range must never take the name of the whole file. */
    if (settings->range.given && !settings->output) {
        settings->to_stdout = true;
    }
}

/* Getopt hands over -19 as -1 and -9. */
static void add_digit_to_level(int *level, int digit, bool continues) {
    int earlier = continues ? *level : 0;
    *level = 10 * earlier + digit <= HFL_LEVEL_MAX ? 10 * earlier + digit : HFL_LEVEL_MAX + 1;
}

parse_result settings_parse(cli_settings *settings, cli_operand *operands, int argc, char **argv) {
    *settings = (cli_settings){.options = HFL_OPTIONS_INIT,
                               .suffix = DEFAULT_SUFFIX,
                               .max_output = UINT64_MAX,
                               .operands = operands};
    settings->options.level = NO_LEVEL;
    cli_parser parser = {.program = &hufflane_program, .argc = argc, .argv = argv};
    bool follows_digit = false;
    for (int flag; (flag = parser_next(&parser)) != FLAG_END;) {
        bool is_digit = flag >= '0' && flag <= '9';
        if (is_digit) {
            add_digit_to_level(&settings->options.level, flag - '0', follows_digit);
        } else if (flag == FLAG_ANSWERED) {
            return PARSED_ANSWERED;
        } else if (flag == FLAG_WRONG || !apply_flag(settings, flag, parser.value)) {
            return PARSED_WRONG;
        }
        follows_digit = is_digit && parser.word_continues;
    }
    const char *conflict = find_conflict(settings);
    if (conflict) {
        report_usage(NULL, "%s", conflict);
        return PARSED_WRONG;
    }
    fill_in_defaults(settings);
    return choose_levels(settings) ? PARSED_WORK : PARSED_WRONG;
}
