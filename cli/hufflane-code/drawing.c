#include "hufflane-code/drawing.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/report.h"
#include "hufflane-code/codebook.h"
#include "hufflane-code/show.h"

enum {
    /* Graphviz refuses very long strings, and nobody could read them. */
    LABEL_BYTES_MAX = 64,
    /* Drawing recurses once for each bit of a codeword. */
    DEPTH_MAX = 256
};

/* The symbols, in codeword order, that share their first `depth` bits. */
typedef struct {
    const symbol_entry *symbols;
    size_t count;
    size_t depth;
    const symbol_set *alphabet;
} node;

static bool is_leaf(node at) {
    return at.symbols[0].codeword[at.depth] == '\0';
}

/* The bit that leads on towards one of the symbols. In a code that is not complete, all may take the same. */
static int branch_to(node at, size_t symbol) {
    return at.symbols[symbol].codeword[at.depth] - '0';
}

static node child(node parent, int bit) {
    size_t zeros = 0;
    while (zeros < parent.count && branch_to(parent, zeros) == 0) {
        zeros++;
    }
    return (node){parent.symbols + (bit == 0 ? 0 : zeros), bit == 0 ? zeros : parent.count - zeros,
                  parent.depth + 1, parent.alphabet};
}

/* Empty for a code without weights. */
static short_text show_weight(node at) {
    uint64_t weight = 0;
    for (size_t i = 0; i < at.count; i++) {
        weight += at.symbols[i].weight;
    }
    return at.alphabet->has_weights ? show_amount(weight, at.alphabet->decimals) : (short_text){""};
}

bool can_draw(const symbol_set *alphabet, const char *name) {
    for (size_t i = 0; i < alphabet->count; i++) {
        if (codeword_length(&alphabet->symbols[i]) > DEPTH_MAX) {
            return report(name, "the codeword of %s is too long to draw: the limit is %d bits",
                          excerpt(alphabet->symbols[i].text).text, DEPTH_MAX);
        }
    }
    return true;
}

static void draw_from_root(const symbol_set *alphabet, void (*draw)(node at, byte_buffer *scratch)) {
    const symbol_list list = coded_symbols(alphabet, by_codeword);
    byte_buffer scratch = {0};
    draw((node){list.symbols, list.count, 0, alphabet}, &scratch);
    free(scratch.bytes);
    free(list.symbols);
}

/* ---- For the terminal ---- */

static void draw_text(node at, byte_buffer *margin) {
    if (is_leaf(at)) {
        print_symbol(at.symbols->text);
        printf(at.alphabet->has_weights ? " (%s)  %s\n" : "%s  %s\n", show_weight(at).text,
               at.symbols->codeword);
        return;
    }
    printf("(%s)\n", show_weight(at).text);
    const size_t margin_size = margin->size;
    const int last_bit = branch_to(at, at.count - 1);
    for (int bit = branch_to(at, 0); bit <= last_bit; bit++) {
        printf("%.*s%s─%d─ ", (int)margin_size, buffer_span(margin).at, bit == last_bit ? "└" : "├", bit);
        buffer_append(margin, span_of(bit == last_bit ? "     " : "│    "));
        draw_text(child(at, bit), margin);
        margin->size = margin_size;
    }
}

void print_tree(const symbol_set *alphabet) {
    draw_from_root(alphabet, draw_text);
}

/* ---- For Graphviz: a node is named after the bits that lead to it ---- */

static void print_node_name(node at) {
    printf("n%.*s", (int)at.depth, at.symbols->codeword);
}

static void print_symbol_label(span text, byte_buffer *shown) {
    shown->size = 0;
    if (text.size <= LABEL_BYTES_MAX) {
        append_symbol(shown, text);
    } else {
        buffer_append(shown, span_of(excerpt(text).text));
    }
    for (size_t i = 0; i < shown->size; i++) {
        const char byte = shown->bytes[i];
        /* Labels know backslash escapes and also HTML entities. */
        if (byte == '&') {
            printf("&amp;");
        } else {
            printf(byte == '"' || byte == '\\' ? "\\%c" : "%c", byte);
        }
    }
}

static void draw_dot(node at, byte_buffer *scratch) {
    printf("  ");
    print_node_name(at);
    if (is_leaf(at)) {
        printf(" [shape=box, style=\"rounded,filled\", label=\"");
        print_symbol_label(at.symbols->text, scratch);
        printf("%s%s\\n%s\"];\n", at.alphabet->has_weights ? "\\n" : "", show_weight(at).text,
               at.symbols->codeword);
        return;
    }
    printf(" [label=\"%s\"];\n", show_weight(at).text);
    for (int bit = branch_to(at, 0); bit <= branch_to(at, at.count - 1); bit++) {
        const node below = child(at, bit);
        printf("  ");
        print_node_name(at);
        printf(" -> ");
        print_node_name(below);
        printf(" [label=\" %d\"];\n", bit);
        draw_dot(below, scratch);
    }
}

void print_dot(const symbol_set *alphabet) {
    puts(
        "digraph code {\n"
        "  graph [ordering=out, nodesep=0.15, ranksep=0.25];\n"
        "  node [fontname=\"Helvetica\", fontsize=11, color=\"#57606a\", fillcolor=\"#ddf4ff\", margin=0.05, "
        "width=0.4, height=0.3];\n"
        "  edge [fontname=\"Helvetica\", fontsize=10, color=\"#57606a\", arrowhead=none];");
    draw_from_root(alphabet, draw_dot);
    puts("}");
}
