#include "hufflane/list.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/escape.h"
#include "hufflane/archive.h"
#include "hufflane/units.h"

/* In the table: what print_sizes takes, and where the lines about an archive start, a little past its name.
 */
enum {
    SIZES_WIDTH = 37,
    DETAIL_COLUMN = 58
};

typedef struct {
    char *name;
    uint64_t content_size, coded_size;
} model_share;

typedef struct {
    archive_figures figures;
    hfl_needs needs;
    model_share *models; /* in the order of their first use */
    size_t model_count;
    bool out_of_memory;
} description;

static model_share *find_or_add_model(description *archive, const char *name) {
    for (size_t i = 0; i < archive->model_count; i++) {
        if (strcmp(archive->models[i].name, name) == 0) {
            return &archive->models[i];
        }
    }
    model_share *models = realloc(archive->models, (archive->model_count + 1) * sizeof *models);
    if (!models) {
        return NULL;
    }
    archive->models = models;
    models[archive->model_count] = (model_share){.name = strdup(name)};
    return models[archive->model_count].name ? &models[archive->model_count++] : NULL;
}

static void count_part(void *opaque, const hfl_part *part) {
    description *archive = opaque;
    archive->figures.content_size = part->content_offset + part->content_size;
    archive->figures.chunks = part->chunk + 1;
    model_share *model = find_or_add_model(archive, part->model);
    if (!model) {
        archive->out_of_memory = true;
        return;
    }
    model->content_size += part->content_size;
    model->coded_size += part->coded_size;
}

static hfl_status read_indexes(archive_figures *figures, hfl_decoder *decoder, const hfl_source *source,
                               uint64_t size) {
    hfl_archive *archive = NULL;
    hfl_status status = hfl_archive_open(&archive, decoder, source, size);
    if (status == HFL_OK) {
        const hfl_archive_info *info = hfl_archive_describe(archive);
        *figures = (archive_figures){size, info->content_size, info->chunks, info->frames};
        hfl_archive_free(archive);
    }
    return status;
}

/* The indexes are enough, unless the models are wanted or a pipe puts the indexes out of reach. */
static hfl_status describe(description *archive, cli_input *input, hfl_decoder *decoder, bool with_models) {
    hfl_source source = input_source(input);
    hfl_status status = HFL_OK;
    if (with_models || !input->seekable) {
        status = hfl_survey(decoder, &source, count_part, archive);
        archive->figures.archive_size = input_size(input);
    }
    if (status == HFL_OK && input->seekable) {
        status = read_indexes(&archive->figures, decoder, &source, input->size);
    }
    archive->needs = *hfl_decoder_needs(decoder);
    return archive->out_of_memory ? HFL_ERROR_MEMORY : status;
}

static void print_sizes(uint64_t compressed, uint64_t uncompressed) {
    printf("%14" PRIu64 " %14" PRIu64 " %7s", compressed, uncompressed,
           format_percent(compressed, uncompressed).text);
}

static void print_row(const archive_figures *figures, const char *name) {
    print_sizes(figures->archive_size, figures->content_size);
    printf(" %8" PRIu64, figures->chunks);
    if (figures->frames > 0) {
        printf(" %7" PRIu64 "  ", figures->frames);
    } else {
        printf(" %7s  ", "-");
    }
    print_escaped(stdout, name, strlen(name));
    putchar('\n');
}

static void print_needs(const hfl_needs *needs) {
    if (needs->window > 0) {
        printf("%*swindow %s\n", DETAIL_COLUMN, "", format_size(needs->window).text);
    }
    if (needs->reference) {
        printf("%*sneeds reference " REFERENCE_ID_FORMAT " (--patch-from)\n", DETAIL_COLUMN, "",
               needs->reference_id);
    }
}

static void print_table_entry(const description *archive, const char *name, bool is_first, bool with_models) {
    if (is_first) {
        printf("%14s %14s %7s %8s %7s  name\n", "compressed", "uncompressed", "ratio", "chunks", "frames");
    }
    print_row(&archive->figures, name);
    print_needs(&archive->needs);
    for (size_t i = 0; with_models && i < archive->model_count; i++) {
        const model_share *model = &archive->models[i];
        print_sizes(model->coded_size, model->content_size);
        printf("%*sfilter %s\n", DETAIL_COLUMN - SIZES_WIDTH, "", model->name);
    }
}

static void open_json_entry(json_writer *json, const char *name, uint64_t compressed, uint64_t uncompressed) {
    json_open(json, NULL, '{');
    json_string(json, "name", name);
    json_integer(json, "compressed_size", compressed);
    json_integer(json, "uncompressed_size", uncompressed);
    json_real(json, "ratio", (double)compressed / (double)uncompressed);
}

static void print_json_models(json_writer *json, const description *archive) {
    json_open(json, "filters", '[');
    for (size_t i = 0; i < archive->model_count; i++) {
        const model_share *model = &archive->models[i];
        open_json_entry(json, model->name, model->coded_size, model->content_size);
        json_close(json, '}');
    }
    json_close(json, ']');
}

static void print_json_needs(json_writer *json, const hfl_needs *needs) {
    if (needs->window > 0) {
        json_integer(json, "window", needs->window);
    }
    if (needs->reference) {
        char id[sizeof "ffffffff"];
        snprintf(id, sizeof id, REFERENCE_ID_FORMAT, needs->reference_id);
        json_string(json, "reference", id);
    }
}

static void print_json_entry(json_writer *json, const description *archive, const char *name,
                             bool with_models) {
    const archive_figures *figures = &archive->figures;
    open_json_entry(json, name, figures->archive_size, figures->content_size);
    json_integer(json, "chunks", figures->chunks);
    if (figures->frames > 0) {
        json_integer(json, "frames", figures->frames);
    } else {
        json_literal(json, "frames", "null");
    }
    print_json_needs(json, &archive->needs);
    if (with_models) {
        print_json_models(json, archive);
    }
    json_close(json, '}');
}

static void add_to_total(cli_listing *listing, const archive_figures *figures) {
    archive_figures *total = &listing->total;
    bool frames_known = figures->frames > 0 && (listing->archives == 0 || total->frames > 0);
    total->archive_size += figures->archive_size;
    total->content_size += figures->content_size;
    total->chunks += figures->chunks;
    total->frames = frames_known ? total->frames + figures->frames : 0;
    listing->archives++;
}

void list_start(cli_listing *listing, const cli_settings *settings) {
    *listing = (cli_listing){.json = {.line_depth = 1}};
    if (settings->json) {
        json_open(&listing->json, NULL, '[');
    }
}

bool list_archive(cli_listing *listing, cli_input *input, hfl_decoder *decoder,
                  const cli_settings *settings) {
    if (!archive_peek(input, decoder, settings, false) || !archive_check_format(input)) {
        return false;
    }
    bool with_models = settings->verbosity > 0;
    description archive = {0};
    hfl_status status = describe(&archive, input, decoder, with_models);
    if (status == HFL_OK) {
        if (settings->json) {
            print_json_entry(&listing->json, &archive, input->name, with_models);
        } else {
            print_table_entry(&archive, input->name, listing->archives == 0, with_models);
        }
        add_to_total(listing, &archive.figures);
        archive_warn_of_padding(input, decoder, settings);
    }
    for (size_t i = 0; i < archive.model_count; i++) {
        free(archive.models[i].name);
    }
    free(archive.models);
    return status == HFL_OK || archive_report(input, decoder, status);
}

void list_finish(cli_listing *listing, const cli_settings *settings) {
    if (settings->json) {
        json_close(&listing->json, ']');
    } else if (listing->archives > 1 && settings->verbosity >= 0) {
        print_row(&listing->total, "(total)");
    }
}
