#include "hufflane-code/flags.h"

static const cli_command commands[] = {
    [COMMAND_BUILD] = {"build", "print the optimal code for the weights, and what it costs"},
    [COMMAND_ENCODE] = {"encode", "turn TEXT, or standard input, into 0 and 1"},
    [COMMAND_DECODE] = {"decode", "turn BITS, or standard input, back into text"},
    [COMMAND_CHECK] = {"check",
                       "tell whether a written code is prefix-free and complete and, given weights in "
                       "the same table or in WEIGHTS, whether it is optimal"}};

static const char *usual_encoding(size_t index) {
    static const char *const names[] = {"UTF-8", "UTF-16", "CP1251", "CP1252", "CP932", "CP949", "GBK", NULL};
    return names[index];
}

static const cli_flag flags[] = {
    {.help = "Choosing the code"},
    {FLAG_COUNT, "count", "bytes|words", .help = "take the weights from the contents of any file"},
    {FLAG_MAX_LENGTH, "max-length", "N", .help = "allow no codeword longer than N bits"},
    {FLAG_WEIGHTS, "weights", "TABLE", .help = "name the table and say that it holds weights"},
    {FLAG_CODE, "code", "TABLE", .help = "name the table and say that it holds codewords"},
    {FLAG_AS_MERGED, "as-merged",
     .help = "take the codewords from the merges of --steps, in place of the canonical ones"},

    {.help = "Reading a table"},
    {FLAG_COLUMNS, "columns", "SYMBOL,VALUE",
     .help = "use these columns, by name or by number from 1; SYMBOL 0 numbers the symbols"},
    {FLAG_SKIP, "skip", "N", .help = "leave out the first N lines"},
    {FLAG_DECIMAL, "decimal", "point|comma", .help = "say which is the decimal mark, as in 1,234"},
    {FLAG_ENCODING, "encoding", "NAME", .help = "say which is the encoding, for example",
     .choices = usual_encoding},

    {.help = "Output of build (check takes --tree and --dot)"},
    {FLAG_STEPS, "steps", .help = "also show each merge"},
    {FLAG_TREE, "tree", .help = "also draw the tree"},
    {FLAG_DOT, "dot", .help = "print only the tree, for Graphviz"},
    {FLAG_JSON, "json", .help = "print JSON"},

    {.help = "About the program"},
    COMMON_FLAGS};

_Static_assert(sizeof flags / sizeof flags[0] <= FLAGS_MAX, "the parser has room for them");

const cli_program code_program = {
    .name = "hufflane-code",
    .usage = "Usage: hufflane-code build [OPTION]... TABLE\n"
             "       hufflane-code build --count=bytes|words [OPTION]... FILE\n"
             "       hufflane-code encode [OPTION]... TABLE [TEXT]\n"
             "       hufflane-code decode [OPTION]... TABLE [BITS]\n"
             "       hufflane-code check [OPTION]... [WEIGHTS] TABLE\n"
             "Design, inspect and use Huffman codes.\n",
    .notes = "A TABLE has a symbol and its weight on each line, such as \"a 120\", \"b,0.25\" or\n"
             "\"c: 5%\"; for encode, decode and check it may have codewords, such as \"a 010\".\n"
             "A short one may be a list: echo 'a 5, b 2, c 1' | hufflane-code build -\n"
             "It may have up to 64 MiB and 2,000,000 symbols. \"-\" is standard input.\n\n",
    .commands = commands,
    .command_count = sizeof commands / sizeof commands[0],
    .flags = flags,
    .flag_count = sizeof flags / sizeof flags[0]};
