#include "hufflane/flags.h"

#include <hufflane.h>

static const cli_flag flags[] = {
    {.help = "What to do"},
    {'z', "compress", .help = "compress (the default)"},
    {'d', "decompress", .help = "decompress"},
    {'d', "uncompress", .help = NULL},
    {'t', "test", .help = "decompress and check, but write nothing"},
    {'l', "list", .help = "show sizes, ratio and chunks; with -v, filters"},
    {FLAG_ANALYZE, "analyze", .help = "show how far files are from their entropy"},
    {'b', "benchmark", .help = "show size and speed for every kernel set"},
    {'e', "end-level", "LEVEL", .help = "with -b: go on up to LEVEL, as in -b1 -e9"},

    {.help = "Files"},
    {'c', "stdout", .help = "write to standard output"},
    {'c', "to-stdout", .help = NULL},
    {'o', "output", "FILE", .help = "write to FILE"},
    {FLAG_OUTPUT_FLAT, "output-dir-flat", "DIR", .help = "write all files into DIR"},
    {FLAG_OUTPUT_MIRROR, "output-dir-mirror", "DIR", .help = "write all files below DIR, with their paths"},
    {'S', "suffix", "SUFFIX", .help = "use SUFFIX in place of .hfl"},
    {'f', "force", .help = "overwrite; use a terminal; -dcf passes other data"},
    {'k', "keep", .help = "keep the source (the default)"},
    {FLAG_REMOVE, "rm", .help = "remove the source once the output is stored"},
    {'r', "recursive", .help = "take the files in folders"},
    {FLAG_FILE_LIST, "filelist", "FILE", .help = "take the files that FILE names, one a line"},
    {FLAG_EXCLUDE_COMPRESSED, "exclude-compressed", .help = "skip files named .gz, .zst, .jpg and the like"},
    {FLAG_VERIFY, "verify", .help = "check the output with another kernel set"},
    {FLAG_MAX_OUTPUT, "max-output", "SIZE", .help = "fail rather than write more than SIZE for a file"},
    {FLAG_NO_SPARSE, "no-sparse", .help = "restore zeros as they are, not as holes"},
    {'n', "no-name", .help = "no effect: an archive holds no name or time"},

    {.help = "Compression, at levels -1 to -11 (the default is -3, or HUFFLANE_LEVEL)"},
    {FLAG_FAST, "fast", .help = "-1: the fastest; it finds no repeats"},
    {FLAG_BEST, "best", .help = "-9: the smallest that still decodes fast"},
    {FLAG_FILTER, "filter", "NAME", .help = "choose the filter", .choices = hfl_filter_name,
     .steps = hfl_filter_step},
    {FLAG_LAYOUT, "layout", "auto|lanes|depths",
     .help = "order the Huffman bits for scalar code (lanes) or for vectors (depths)"},
    {FLAG_CHUNK_SIZE, "chunk-size", "SIZE", .help = "smaller chunks, from 64K, for small ranges"},
    {FLAG_RSYNCABLE, "rsyncable", .help = "let a small edit change little of the archive"},
    {FLAG_FLUSH_TIMEOUT, "flush-timeout", "MS", .help = "write what a pipe gave within MS milliseconds"},

    {.help = "Repeats far apart"},
    {FLAG_LONG, "long", "[=SIZE]",
     .help = "find repeats up to SIZE apart (128M); up to 40, SIZE is a power of two"},
    {FLAG_PATCH_FROM, "patch-from", "FILE",
     .help = "store only what differs from FILE; restoring needs this option too"},
    {FLAG_MEMORY, "memory", "SIZE", .help = "accept archives with a window up to SIZE (128M)"},

    {.help = "With -d or -t"},
    {FLAG_RANGE, "range", "OFFSET:LENGTH", .help = "extract a range; without LENGTH, up to the end"},
    {FLAG_SALVAGE, "salvage", .help = "recover every intact chunk of a damaged archive"},

    {.help = "Speed"},
    {'T', "threads", "N", .help = "use N threads; 0, the default, is one a core"},
    {'p', "processes", "N", .help = "the same as -T, as pigz spells it"},
    {FLAG_KERNEL, "kernel", "NAME", .help = "use a kernel set, as HUFFLANE_KERNEL does",
     .choices = hfl_kernel_name},
    {FLAG_KERNELS, "kernels", .help = "show which kernel sets can run here"},

    {.help = "Messages"},
    {'q', "quiet", .help = "print errors only"},
    {'v', "verbose", .help = "print sizes and speed for each file"},
    {FLAG_NO_PROGRESS, "no-progress", .help = "show no progress line"},
    {FLAG_JSON, "json", .help = "print JSON for -l, -b and --analyze"},
    COMMON_FLAGS};

_Static_assert(sizeof flags / sizeof flags[0] <= FLAGS_MAX, "the parser has room for them");

const cli_program hufflane_program = {
    .name = "hufflane",
    .usage = "Usage: hufflane [OPTION]... [FILE]...\n"
             "Compress each FILE to FILE.hfl, or restore it with -d. The source is kept.\n"
             "With no FILE, or when FILE is -, read standard input and write standard output.\n",
    .notes = "Sizes are in bytes, or end in K, M, G or T for powers of 1024.\n",
    .flags = flags,
    .flag_count = sizeof flags / sizeof flags[0],
    .highest_level = HFL_LEVEL_MAX};
