/* The stages "encode" and "decode": a whole codec, one call a piece. */
#include "bench/case.h"

#include <stdlib.h>
#include <string.h>

enum {
    /* Some peers load whole words at the end of their input. */
    READ_SLACK = 64
};

typedef struct {
    size_t size;
    size_t coded_size;
} piece;

/* The cases that encode and decode one input with one codec share this, since encoding can take seconds. */
typedef struct coding {
    struct coding *next;
    const char *subject; /* the name of either case, without its stage */
    const bench_codec *codec;
    size_t users;
    double encoding_seconds;
    uint8_t *coded; /* the pieces back to back, known to decode to the data */
    size_t piece_count;
    piece pieces[];
} coding;

static coding *codings;

static coding *cut_pieces(const bench_case *self) {
    const bench_data *data = self->coder.data;
    const size_t limit = self->codec->piece_max;
    size_t count = 0;
    for (size_t at = 0; at < data->size; count++) {
        at += bench_data_piece(data, &self->spec, at, limit);
    }
    coding *own = calloc(1, sizeof *own + count * sizeof *own->pieces);
    for (size_t at = 0; own != NULL && own->piece_count < count; at += own->pieces[own->piece_count++].size) {
        own->pieces[own->piece_count].size = bench_data_piece(data, &self->spec, at, limit);
    }
    return own;
}

static size_t total_coded_size(const coding *own) {
    size_t total = 0;
    for (size_t i = 0; i < own->piece_count; i++) {
        total += own->pieces[i].coded_size;
    }
    return total;
}

static bool encode(bench_case *self) {
    coding *own = self->state;
    const bench_data *data = self->coder.data;
    const uint8_t *src = data->bytes;
    size_t used = 0;
    for (piece *next = own->pieces; next < own->pieces + own->piece_count; next++) {
        next->coded_size = self->codec->encode(&self->coder, data->output + used,
                                               data->output_capacity - used, src, next->size);
        if (next->coded_size == 0) {
            return false;
        }
        src += next->size;
        used += next->coded_size;
    }
    return true;
}

static bool decode(bench_case *self) {
    const coding *own = self->state;
    const uint8_t *src = own->coded;
    uint8_t *dst = self->coder.data->output;
    for (const piece *next = own->pieces; next < own->pieces + own->piece_count; next++) {
        if (!self->codec->decode(&self->coder, dst, next->size, src, next->coded_size)) {
            return false;
        }
        src += next->coded_size;
        dst += next->size;
    }
    return true;
}

static bool verify_encoded(bench_case *self) {
    const coding *own = self->state;
    return total_coded_size(own) == self->coded_size &&
           memcmp(self->coder.data->output, own->coded, self->coded_size) == 0;
}

static bool verify_decoded(bench_case *self) {
    const bench_data *data = self->coder.data;
    return memcmp(data->output, data->bytes, data->size) == 0;
}

static bool decodes_rightly(bench_case *self) {
    bench_case_reset(self);
    return decode(self) && verify_decoded(self);
}

static bool make_coding(bench_case *self, const char *subject) {
    coding *own = self->state = cut_pieces(self);
    if (own == NULL) {
        return false;
    }
    own->users = 1;
    const double start = bench_time(self->clock);
    if (!encode(self)) {
        return false;
    }
    own->encoding_seconds = bench_time(self->clock) - start;
    own->coded = calloc(1, total_coded_size(own) + READ_SLACK);
    if (own->coded == NULL) {
        return false;
    }
    memcpy(own->coded, self->coder.data->output, total_coded_size(own));
    if (!decodes_rightly(self)) {
        return false;
    }
    own->subject = subject;
    own->codec = self->codec;
    own->next = codings;
    codings = own;
    return true;
}

static const char *after_codec_name(const char *subject) {
    return strpbrk(subject + 1, ",/");
}

/* Every kernel set writes the same bytes, so one can decode what another has encoded. */
static bool can_share(const bench_case *self, const char *subject, const coding *other) {
    if (self->stage == &bench_decode_stage && self->codec == &bench_one_shot && other->codec == self->codec) {
        return strcmp(after_codec_name(other->subject), after_codec_name(subject)) == 0;
    }
    return strcmp(other->subject, subject) == 0;
}

static bool open_coding(bench_case *self) {
    const char *subject = strchr(self->name, '/');
    coding *own = codings;
    while (own != NULL && !can_share(self, subject, own)) {
        own = own->next;
    }
    if (own != NULL) {
        own->users++;
        self->state = own;
        if (strcmp(own->subject, subject) != 0 && !decodes_rightly(self)) {
            return false;
        }
    } else if (self->codec->encode == NULL || !make_coding(self, subject)) {
        return false;
    }
    own = self->state;
    self->coded_size = total_coded_size(own);
    self->first_seconds = self->stage == &bench_encode_stage ? own->encoding_seconds : 0;
    return true;
}

static void close_coding(bench_case *self) {
    coding *own = self->state;
    if (own == NULL || --own->users > 0) {
        return;
    }
    for (coding **link = &codings; *link != NULL; link = &(*link)->next) {
        if (*link == own) {
            *link = own->next;
            break;
        }
    }
    free(own->coded);
    free(own);
}

const bench_stage bench_encode_stage = {"encode", open_coding, encode, verify_encoded, close_coding};
const bench_stage bench_decode_stage = {"decode", open_coding, decode, verify_decoded, close_coding};
