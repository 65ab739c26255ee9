#include "hufflane/analyze/findings.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/escape.h"
#include "common/json.h"
#include "hufflane/units.h"

enum {
    CHART_ROWS = 16,
    BAR_COLUMNS = 40
};

static uint64_t code_size(const whole_code *code) {
    return code->cost.total_bits / 8 + (code->cost.total_bits % 8 != 0);
}

static uint64_t entropy_size(const file_findings *found) {
    return (uint64_t)ceil(found->optimal.cost.entropy * (double)found->size / 8);
}

/* The bytes that occur, commonest first. Returns how many there are. */
static size_t rank_bytes(uint8_t ranking[BYTE_VALUES], const uint64_t *counts) {
    size_t distinct = 0;
    for (size_t value = 0; value < BYTE_VALUES; value++) {
        if (counts[value] == 0) {
            continue;
        }
        size_t place = distinct++;
        for (; place > 0 && counts[ranking[place - 1]] < counts[value]; place--) {
            ranking[place] = ranking[place - 1];
        }
        ranking[place] = (uint8_t)value;
    }
    return distinct;
}

/* ---- For people ---- */

static void print_size(const char *label, uint64_t size, const file_findings *found) {
    printf("  %-28s %14" PRIu64 " %8s %12.3f\n", label, size, format_percent(size, found->size).text,
           8 * (double)size / (double)found->size);
}

static void print_sizes(const file_findings *found) {
    printf("  %-28s %14s %8s %12s\n", "", "bytes", "of input", "bits a byte");
    print_size("entropy of single bytes", entropy_size(found), found);
    print_size("one optimal Huffman code", code_size(&found->optimal), found);
    print_size("the same, at most 11 bits", code_size(&found->limited), found);
    char label[32];
    snprintf(label, sizeof label, "hufflane -%d", found->level);
    print_size(label, found->compressed_size, found);
    for (size_t i = 0; i < found->trial_count; i++) {
        snprintf(label, sizeof label, "hufflane -%d%s", found->trials[i].level,
                 found->sample_size < found->size ? ", from a sample" : "");
        print_size(label, found->trials[i].size, found);
    }
}

static void print_choices(const file_findings *found) {
    printf("  Filter at level %d: ", found->level);
    for (size_t i = 0; i < found->filter_count; i++) {
        printf("%s%s", i > 0 ? ", " : "", found->filters[i].name);
        if (found->filter_count > 1) {
            printf(" (%s)", format_percent(found->filters[i].content_size, found->size).text);
        }
    }
    putchar('\n');
    if (found->advice != NULL) {
        printf("  A higher level would pay: -%d makes the archive %s smaller.\n", found->advice->level,
               format_percent(found->compressed_size - found->advice->size, found->compressed_size).text);
    } else if (found->trial_count > 0) {
        puts("  A higher level would not pay.");
    }
}

static void print_bar(const file_findings *found, uint8_t byte, uint64_t largest_count) {
    const uint64_t count = found->counts[byte];
    const escaped_character shown = escape_character(&byte, 1);
    const char *character = strncmp(shown.text, "\\x", 2) == 0 ? "" : shown.text;
    printf("  %02X %-5s %14" PRIu64 " %7s %7u  ", byte, byte == ' ' ? "space" : character, count,
           format_percent(count, found->size).text, found->optimal.lengths[byte]);
    for (long left = lround((double)BAR_COLUMNS * (double)count / (double)largest_count); left > 0; left--) {
        fputs("█", stdout);
    }
    putchar('\n');
}

void print_findings(const file_findings *found, const char *name) {
    uint8_t ranking[BYTE_VALUES];
    const size_t distinct = rank_bytes(ranking, found->counts);
    print_escaped(stdout, name, strlen(name));
    if (distinct == 0) {
        printf(": empty; its archive takes %" PRIu64 " bytes\n", found->compressed_size);
        return;
    }
    printf(": %" PRIu64 " byte%s, %zu distinct\n\n", found->size, found->size == 1 ? "" : "s", distinct);
    print_sizes(found);
    putchar('\n');
    print_choices(found);
    printf("\n  %-8s %14s %7s %7s\n", "byte", "count", "share", "length");
    for (size_t i = 0; i < distinct && i < CHART_ROWS; i++) {
        print_bar(found, ranking[i], found->counts[ranking[0]]);
    }
    putchar('\n');
}

/* ---- For programs ---- */

static void print_filters_json(json_writer *json, const file_findings *found) {
    json_string(json, "filter", found->filter_count > 0 ? found->filters[0].name : "none");
    json_open(json, "filters", '[');
    for (size_t i = 0; i < found->filter_count; i++) {
        const filter_share *share = &found->filters[i];
        json_open(json, NULL, '{');
        json_string(json, "name", share->name);
        json_integer(json, "size", share->content_size);
        json_integer(json, "compressed_size", share->coded_size);
        json_close(json, '}');
    }
    json_close(json, ']');
}

static void print_trials_json(json_writer *json, const file_findings *found) {
    json_integer(json, "sample_size", found->sample_size);
    json_open(json, "higher_levels", '[');
    for (size_t i = 0; i < found->trial_count; i++) {
        json_open(json, NULL, '{');
        json_integer(json, "level", (uint64_t)found->trials[i].level);
        json_integer(json, "estimated_size", found->trials[i].size);
        json_close(json, '}');
    }
    json_close(json, ']');
    json_integer(json, "suggested_level",
                 (uint64_t)(found->advice != NULL ? found->advice->level : found->level));
}

static void print_bytes_json(json_writer *json, const file_findings *found) {
    uint8_t ranking[BYTE_VALUES];
    const size_t distinct = rank_bytes(ranking, found->counts);
    json_open(json, "bytes", '[');
    for (size_t i = 0; i < distinct; i++) {
        const uint8_t byte = ranking[i];
        json_open(json, NULL, '{');
        json_integer(json, "byte", byte);
        json_integer(json, "count", found->counts[byte]);
        json_integer(json, "length", found->optimal.lengths[byte]);
        json_integer(json, "limited_length", found->limited.lengths[byte]);
        json_close(json, '}');
    }
    json_close(json, ']');
}

void print_findings_json(const file_findings *found, const char *name) {
    json_writer *json = &(json_writer){0};
    json_open(json, NULL, '{');
    json_string(json, "file", name);
    json_integer(json, "size", found->size);
    json_real(json, "entropy", found->optimal.cost.entropy);
    json_integer(json, "entropy_size", entropy_size(found));
    json_integer(json, "huffman_bits", found->optimal.cost.total_bits);
    json_integer(json, "huffman_size", code_size(&found->optimal));
    json_integer(json, "limited_size", code_size(&found->limited));
    json_integer(json, "level", (uint64_t)found->level);
    json_integer(json, "compressed_size", found->compressed_size);
    print_filters_json(json, found);
    print_trials_json(json, found);
    print_bytes_json(json, found);
    json_close(json, '}');
}
