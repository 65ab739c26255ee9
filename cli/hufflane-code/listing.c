#include "hufflane-code/listing.h"

#include <stdio.h>
#include <stdlib.h>

#include "hufflane-code/show.h"
#include "hufflane-code/steps.h"
#include "hufflane-code/table/table.h"

enum {
    /* One long symbol should not push every other line to the right. */
    ALIGNED_COLUMNS_MAX = 24
};

static double saving(const code_summary *summary) {
    return 1 - summary->cost.average_length / summary->fixed_length;
}

static int wider(int width, size_t other) {
    return other > (size_t)width && other <= ALIGNED_COLUMNS_MAX ? (int)other : width;
}

static void print_rows(const symbol_set *alphabet) {
    int symbol_width = (int)strlen("symbol");
    int weight_width = (int)strlen("weight");
    byte_buffer shown = {0};
    for (size_t i = 0; i < alphabet->count; i++, shown.size = 0) {
        const symbol_entry *entry = &alphabet->symbols[i];
        symbol_width = wider(symbol_width, append_symbol(&shown, entry->text));
        weight_width = wider(weight_width, strlen(show_amount(entry->weight, alphabet->decimals).text));
    }
    free(shown.bytes);

    printf("%-*s", symbol_width, "symbol");
    if (alphabet->has_weights) {
        printf("  %*s", weight_width, "weight");
    }
    puts("  length  codeword");
    for (size_t i = 0; i < alphabet->count; i++) {
        const symbol_entry *entry = &alphabet->symbols[i];
        const size_t columns = print_symbol(entry->text);
        const int padding = columns < (size_t)symbol_width ? symbol_width - (int)columns : 0;
        printf("%*s", padding, "");
        if (alphabet->has_weights) {
            printf("  %*s", weight_width, show_amount(entry->weight, alphabet->decimals).text);
        }
        printf("  %6zu  %s\n", codeword_length(entry),
               entry->codeword != NULL ? entry->codeword : TABLE_NO_CODEWORD);
    }
}

void print_listing(const symbol_set *alphabet, const code_summary *summary) {
    print_rows(alphabet);
    if (!alphabet->has_weights) {
        return;
    }
    printf("\ntotal bits      %s\n", show_amount(summary->cost.total_bits, alphabet->decimals).text);
    printf("average length  %.4f bits a symbol\n", summary->cost.average_length);
    printf("entropy         %.4f bits a symbol\n", summary->cost.entropy);
    printf("saving          %.1f%% over a fixed-length code of %u bit%s\n", 100 * saving(summary),
           summary->fixed_length, summary->fixed_length == 1 ? "" : "s");
}

static void print_json_summary(json_writer *json, const symbol_set *alphabet, const code_summary *summary) {
    json_literal(json, "total_weight", show_amount(summary->cost.total_weight, alphabet->decimals).text);
    json_literal(json, "total_bits", show_amount(summary->cost.total_bits, alphabet->decimals).text);
    json_real(json, "average_length", summary->cost.average_length);
    json_real(json, "entropy", summary->cost.entropy);
    json_integer(json, "longest", summary->longest);
    json_integer(json, "fixed_length", summary->fixed_length);
    json_real(json, "saving", saving(summary));
}

void print_json(const symbol_set *alphabet, const code_summary *summary, bool with_steps) {
    json_writer *json = &(json_writer){.line_depth = 2};
    json_open(json, NULL, '{');
    if (alphabet->has_weights) {
        print_json_summary(json, alphabet, summary);
    }
    json_open(json, "codes", '[');
    for (size_t i = 0; i < alphabet->count; i++) {
        const symbol_entry *entry = &alphabet->symbols[i];
        json_open(json, NULL, '{');
        json_bytes(json, "symbol", entry->text.at, entry->text.size);
        if (alphabet->has_weights) {
            json_literal(json, "weight", show_amount(entry->weight, alphabet->decimals).text);
        }
        json_integer(json, "length", codeword_length(entry));
        json_string(json, "code", entry->codeword != NULL ? entry->codeword : "");
        json_close(json, '}');
    }
    json_close(json, ']');
    if (with_steps) {
        print_steps_json(json, alphabet);
    }
    json_close(json, '}');
}
