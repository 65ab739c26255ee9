#include "hufflane/flags.h"

#include <stdio.h>
#include <string.h>

#include "common/report.h"

typedef struct {
    int id;
    const char *name;
    const char *value;   /* what --help calls its argument; NULL if it takes none */
    const char *help;    /* NULL for another spelling, which --help leaves out */
    const char *heading; /* of the group that it starts */
} flag;

static const flag flags[] = {
    {'z', "compress", NULL, "compress (the default)", "What to do"},
    {'d', "decompress", NULL, "decompress", NULL},
    {'d', "uncompress", NULL, NULL, NULL},
    {'t', "test", NULL, "decompress and check, but write nothing", NULL},
    {'l', "list", NULL, "show sizes, ratio and chunks; with -v, filters", NULL},
    {FLAG_ANALYZE, "analyze", NULL, "show how far files are from their entropy", NULL},
    {'b', "benchmark", NULL, "show size and speed for every kernel set", NULL},

    {'c', "stdout", NULL, "write to standard output", "Files"},
    {'c', "to-stdout", NULL, NULL, NULL},
    {'o', "output", "FILE", "write to FILE", NULL},
    {FLAG_OUTPUT_FLAT, "output-dir-flat", "DIR", "write all files into DIR", NULL},
    {FLAG_OUTPUT_MIRROR, "output-dir-mirror", "DIR", "the same, with the folders of their paths", NULL},
    {'S', "suffix", "SUFFIX", "use SUFFIX in place of .hfl", NULL},
    {'f', "force", NULL, "overwrite; use a terminal; -dcf passes other data", NULL},
    {'k', "keep", NULL, "keep the source (the default)", NULL},
    {FLAG_REMOVE, "rm", NULL, "remove the source once the output is stored", NULL},
    {'r', "recursive", NULL, "take the files in folders", NULL},
    {FLAG_FILE_LIST, "filelist", "FILE", "take the files that FILE names, one a line", NULL},
    {FLAG_EXCLUDE_COMPRESSED, "exclude-compressed", NULL, "skip files named .gz, .zst, .jpg and the like",
     NULL},
    {FLAG_VERIFY, "verify", NULL, "check the output with another kernel set", NULL},
    {FLAG_MAX_OUTPUT, "max-output", "SIZE", "fail rather than write more than SIZE for a file", NULL},
    {FLAG_NO_SPARSE, "no-sparse", NULL, "restore zeros as they are, not as holes", NULL},
    {'n', "no-name", NULL, "no effect: an archive holds no name or time", NULL},

    {FLAG_FAST, "fast", NULL, "-1: the fastest; it finds no repeats",
     "Compression, at levels -1 to -11 (the default is -3, or HUFFLANE_LEVEL)"},
    {FLAG_BEST, "best", NULL, "-9: the smallest that still decodes fast", NULL},
    {FLAG_FILTER, "filter", "NAME", "auto (the default), or one of those below", NULL},
    {FLAG_CHUNK_SIZE, "chunk-size", "SIZE", "smaller chunks, from 64K, for small ranges", NULL},
    {FLAG_RSYNCABLE, "rsyncable", NULL, "let a small edit change little of the archive", NULL},
    {FLAG_FLUSH_TIMEOUT, "flush-timeout", "MS", "write what a pipe gave within MS milliseconds", NULL},

    {FLAG_RANGE, "range", "OFFSET:LENGTH", "extract a range; without LENGTH, up to the end", "With -d or -t"},
    {FLAG_SALVAGE, "salvage", NULL, "recover every intact chunk of a damaged archive", NULL},

    {'T', "threads", "N", "use N threads; 0, the default, is one a core", "Speed"},
    {'p', "processes", "N", "the same, as pigz spells it", NULL},
    {FLAG_KERNEL, "kernel", "NAME", "use this kernel set, as HUFFLANE_KERNEL does", NULL},
    {FLAG_KERNELS, "kernels", NULL, "list the kernel sets", NULL},

    {'q', "quiet", NULL, "print errors only", "Messages"},
    {'v', "verbose", NULL, "print sizes and speed for each file", NULL},
    {FLAG_NO_PROGRESS, "no-progress", NULL, "show no progress line", NULL},
    {FLAG_JSON, "json", NULL, "print JSON for -l and --analyze", NULL},
    {'h', "help", NULL, "show this help", NULL},
    {'V', "version", NULL, "show the version", NULL},
};

#define FLAG_COUNT (sizeof flags / sizeof flags[0])
#define HELP_COLUMN 31

/* "-" keeps operands in their place, and ":" tells a missing argument from an unknown flag. */
#define SHORT_FLAGS_START "-:0123456789"

typedef struct {
    char letters[sizeof SHORT_FLAGS_START + 2 * FLAG_COUNT];
    struct option words[FLAG_COUNT + 1];
} getopt_tables;

static bool has_letter(int id) {
    return id < FLAG_ANALYZE;
}

static getopt_tables make_getopt_tables(void) {
    getopt_tables tables = {.letters = SHORT_FLAGS_START};
    char *end = tables.letters + strlen(tables.letters);
    for (size_t i = 0; i < FLAG_COUNT; i++) {
        const flag *entry = &flags[i];
        tables.words[i] =
            (struct option){entry->name, entry->value ? required_argument : no_argument, NULL, entry->id};
        if (has_letter(entry->id)) {
            end += sprintf(end, entry->value ? "%c:" : "%c", entry->id);
        }
    }
    return tables;
}

int flags_next(int argc, char **argv) {
    getopt_tables tables = make_getopt_tables();
    const char *word = optind < argc ? argv[optind] : NULL;
    int id = getopt_long(argc, argv, tables.letters, tables.words, NULL);
    if (id == -1 || !word) {
        return -1;
    }
    if (id == ':') {
        report_usage(word, "needs an argument");
    } else if (id == '?' && word[1] == '-') {
        report_usage(word, optopt ? "takes no argument" : "unknown or ambiguous option");
    } else if (id == '?') {
        const char letter[] = {'-', (char)optopt, '\0'};
        report_usage(letter, "unknown option");
    } else {
        return id;
    }
    return FLAG_WRONG;
}

static void print_flag(const flag *entry) {
    if (entry->heading) {
        printf("\n%s:\n", entry->heading);
    }
    int width = has_letter(entry->id) ? printf("  -%c, ", entry->id) : printf("      ");
    width += printf("--%s", entry->name);
    width += entry->value ? printf("=%s", entry->value) : 0;
    printf("%*s%s\n", HELP_COLUMN - width, "", entry->help);
}

void flags_print_help(void) {
    puts("Usage: hufflane [OPTION]... [FILE]...\n"
         "Compress each FILE to FILE.hfl, or restore it with -d. The source is kept.\n"
         "With no FILE, or when FILE is -, read standard input and write standard output.");
    for (size_t i = 0; i < FLAG_COUNT; i++) {
        if (flags[i].help) {
            print_flag(&flags[i]);
        }
    }
    puts("\nFilters for bytes: none, pairs, sparse, sequence.\n"
         "For values: planes2, planes3, planes4, planes8, float2, float4, float8,\n"
         "delta8, delta16, delta24, delta32, delta64. These take :CHANNELS, and any of\n"
         "+be +decimalN +rowN +colour +order2 +order3 +columns +mixed.\n"
         "\nSizes are in bytes, or end in K, M, G or T for powers of 1024.\n"
         "Exit status: 0 on success, 1 on failure, 2 on wrong usage. Manual: man hufflane");
}
