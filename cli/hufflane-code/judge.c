#include "hufflane-code/judge.h"

#include <stdio.h>
#include <stdlib.h>

#include "common/report.h"
#include "hufflane-code/codebook.h"
#include "hufflane-code/show.h"

static bool report_uncoded(const symbol_entry *symbol, const char *name) {
    return report(name, "the symbol %s has weight, but no codeword", excerpt(symbol->text).text);
}

bool adopt_weights(symbol_set *code, const symbol_set *weights, const char *name) {
    code->has_weights = true;
    code->decimals = weights->decimals;
    size_t adopted = 0;
    for (size_t i = 0; i < weights->count; i++) {
        const symbol_entry *weighted = &weights->symbols[i];
        symbol_entry *coded = alphabet_find(code, weighted->text);
        if (coded != NULL) {
            coded->weight = weighted->weight;
            adopted++;
        } else if (weighted->weight > 0) {
            return report_uncoded(weighted, name);
        }
    }
    if (adopted < code->count) {
        report(name, "no weight for %zu of the code's symbols, so 0 is taken", code->count - adopted);
    }
    return true;
}

/* A given codeword may be longer than any that the library measures. */
static bool count_bits(uint64_t *total, const symbol_set *code, unsigned max_length, const char *name) {
    *total = 0;
    for (size_t i = 0; i < code->count; i++) {
        const symbol_entry *symbol = &code->symbols[i];
        const size_t length = codeword_length(symbol);
        uint64_t bits;
        if (symbol->weight > 0 && length == 0) {
            return report_uncoded(symbol, name);
        }
        if (max_length != 0 && length > max_length) {
            return report(name, "the codeword of %s is longer than --max-length=%u",
                          excerpt(symbol->text).text, max_length);
        }
        if (__builtin_mul_overflow(symbol->weight, length, &bits) ||
            __builtin_add_overflow(*total, bits, total)) {
            return report_overflow(name);
        }
    }
    return true;
}

static void print_comparison(uint64_t total_bits, const code_summary *best, unsigned decimals) {
    const hfl_code_cost optimal = best->cost;
    const short_text given = show_amount(total_bits, decimals);
    const int width =
        strlen(given.text) > strlen("this code") ? (int)strlen(given.text) : (int)strlen("this code");
    printf("\n                %*s  %*s\n", width, "this code", width, "optimal");
    printf("total bits      %*s  %*s\n", width, given.text, width,
           show_amount(optimal.total_bits, decimals).text);
    printf("average length  %*.4f  %*.4f\n\n", width, (double)total_bits / (double)optimal.total_weight,
           width, optimal.average_length);
    if (total_bits == optimal.total_bits) {
        puts("optimal");
    } else {
        const uint64_t excess = total_bits - optimal.total_bits;
        printf("not optimal: it takes %s bits more, or %.3g%%\n", show_amount(excess, decimals).text,
               100 * (double)excess / (double)optimal.total_bits);
    }
}

bool print_judgement(const symbol_set *code, unsigned max_length, const char *name) {
    const code_verdict verdict = check_code(code);
    if (verdict.status != HFL_OK) {
        return report(name, "%s", hfl_status_string(verdict.status));
    }
    uint64_t total_bits = 0;
    code_summary best = {0};
    if (!count_bits(&total_bits, code, max_length, name)) {
        return false;
    }
    if (code->has_weights) {
        uint8_t *lengths = optimal_lengths(code, max_length, &best, name);
        if (lengths == NULL) {
            return false;
        }
        free(lengths);
    }
    puts(verdict.complete ? "prefix-free and complete"
                          : "prefix-free, but not complete: a codeword could be added");
    if (code->has_weights) {
        print_comparison(total_bits, &best, code->decimals);
    }
    return true;
}
