/* Integers that differ by multiples of one number, such as whole seconds in nanoseconds, as their quotients.
 * The kernels permute all values, so one that is no multiple needs no escape: it only codes badly. */
#include "model/methods.h"
#include "model/values/search.h"

/* The parameters of a form. */
enum {
    DIVISOR,
    REMAINDER
};

enum {
    /* Chance gives so many values a common divisor less than once in 30,000 times. */
    TESTED = 16,
    /* It is sought at so many places, and has to show at most of them: the others may hold a header or a gap.
     */
    PLACES = 5,
    HEADER_MAX = 2 + 2 * HFL_WIDTH_MAX,
    ERROR_SHARE = 8, /* one place may be calmer than the rest */
    PICOSECONDS = 100
};

static uint64_t greatest_common_divisor(uint64_t a, uint64_t b) {
    while (b != 0) {
        const uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static uint64_t load_value(const uint8_t *at, unsigned width) {
    return width == 2 ? hfl_load_le16(at) : width == 4 ? hfl_load_le32(at) : hfl_load_le64(at);
}

/* The value as a signed number, plus 2^63 so that it rises with that number. */
static uint64_t load_biased(const uint8_t *at, unsigned width) {
    const uint64_t sign = UINT64_C(1) << (8 * width - 1);
    return (load_value(at, width) ^ sign) - sign + (UINT64_C(1) << 63);
}

/* The divisor of the differences between TESTED values from `at`; 0 if they are all the same. */
static uint64_t divisor_at(const uint8_t *at, unsigned width) {
    const uint64_t first = load_biased(at, width);
    uint64_t divisor = 0;
    for (size_t i = 1; i < TESTED && divisor != 1; i++) {
        const uint64_t value = load_biased(at + i * width, width);
        divisor = greatest_common_divisor(value > first ? value - first : first - value, divisor);
    }
    return divisor;
}

/* Sets the parameters if most places have a divisor, and agree on one. */
static bool find_divisor(hfl_form *form, const hfl_stream *stream) {
    const unsigned width = form->shape.width;
    const size_t count = hfl_values_of(&form->shape, stream).count;
    uint64_t divisor = 0;
    const uint8_t *multiple = NULL;
    size_t agreeing = 0;
    for (size_t i = 0; i < PLACES && count >= (size_t)PLACES * TESTED; i++) {
        const uint8_t *at = stream->bytes + hfl_head_size(&form->shape, stream->offset) +
                            hfl_spread(i, PLACES, TESTED, count) * width;
        const uint64_t here = divisor_at(at, width);
        if (here > 1 && greatest_common_divisor(divisor, here) > 1) {
            divisor = greatest_common_divisor(divisor, here);
            multiple = at;
            agreeing++;
        }
    }
    if (2 * agreeing < PLACES) {
        return false;
    }
    const uint64_t value = load_biased(multiple, width);
    const uint64_t zero = UINT64_C(1) << 63;
    form->parameters[DIVISOR] = divisor;
    form->parameters[REMAINDER] =
        value >= zero ? (value - zero) % divisor : divisor - 1 - (zero - 1 - value) % divisor;
    return true;
}

static hfl_division division_of(const hfl_form *form) {
    return (hfl_division){form->shape.width, form->parameters[DIVISOR], form->parameters[REMAINDER]};
}

/* What the shape makes of the quotients of a few KiB from the middle of the stream. */
static hfl_cost estimate(const hfl_look *look, const hfl_form *form) {
    _Alignas(HFL_ALIGNMENT) uint8_t quotients[2 * HFL_SAMPLE_SIZE];
    const size_t stride = hfl_stride(&form->shape);
    const size_t records = hfl_values_of(&form->shape, &look->stream).count / form->shape.channels;
    const size_t size = hfl_min(records, sizeof quotients / stride) * stride;
    const size_t start =
        hfl_head_size(&form->shape, look->stream.offset) + (records - size / stride) / 2 * stride;
    look->kernels->filter.divide(quotients, look->stream.bytes + start, size, division_of(form));
    const hfl_cost cost = hfl_estimate_values(
        look, &form->shape, &(hfl_stream){quotients, size, .offset = look->stream.offset + start});
    return hfl_cost_sum(
        cost, (hfl_cost){HEADER_MAX, cost.bytes / ERROR_SHARE, hfl_time(look->weight, PICOSECONDS)});
}

/* Divides the integers of the best shape so far. If it is forced where there are none, it divides by 1. */
static void propose(hfl_look *look) {
    const hfl_candidate *values = hfl_offered(look, &hfl_values_transform);
    hfl_candidate best = {{&hfl_divisor_transform, hfl_planes(2), {1, 0}}, look->plain, HFL_ON_ITS_OWN};
    hfl_form form = {&hfl_divisor_transform,
                     values != NULL ? values->form.shape
                     : look->forced ? hfl_detect_shape(look)
                                    : hfl_planes(0),
                     {0}};
    hfl_shape *shape = &form.shape;
    shape->layout = shape->layout == HFL_LAYOUT_MIXED ? HFL_LAYOUT_PLANES : shape->layout;
    const bool has_integers =
        shape->width > 0 && shape->width % 2 == 0 && !shape->big_endian && !shape->decimal && !shape->rotated;
    /* Multiples of 256 start with bytes that never change, which pass for the end of the value before. */
    for (unsigned back = 0; has_integers && back < shape->width / 2; back++) {
        const hfl_cost cost = find_divisor(&form, &look->stream) ? estimate(look, &form) : best.cost;
        best = cost.bytes + cost.error / 2 < best.cost.bytes ? (hfl_candidate){form, cost, HFL_ON_ITS_OWN}
                                                             : best;
        shape->phase += hfl_phase_count(shape) - 1;
    }
    if (look->forced || (values != NULL && best.form.parameters[DIVISOR] > 1 &&
                         best.cost.bytes < values->cost.bytes + values->cost.error)) {
        hfl_offer(look, &best.form, best.cost);
    }
}

static void write_value(hfl_writer *fields, uint64_t value, unsigned width) {
    uint8_t bytes[HFL_WIDTH_MAX];
    hfl_store_le64(bytes, value);
    hfl_write_bytes(fields, bytes, width);
}

static bool split(hfl_split *into, const hfl_form *form, const hfl_stream *stream) {
    const unsigned width = form->shape.width;
    const size_t head = hfl_head_size(&form->shape, stream->offset) % width;
    uint8_t *quotients = hfl_take(into->scratch, stream->size);
    if (head + width > stream->size || quotients == NULL || !hfl_split_open(into, HEADER_MAX, 0, 1)) {
        return false;
    }
    hfl_write_byte(&into->header.fields, width);
    hfl_write_byte(&into->header.fields, (unsigned)head);
    write_value(&into->header.fields, form->parameters[DIVISOR], width);
    write_value(&into->header.fields, form->parameters[REMAINDER], width);
    const size_t end = stream->size - (stream->size - head) % width;
    memcpy(quotients, stream->bytes, head);
    into->kernels->filter.divide(quotients + head, stream->bytes + head, end - head, division_of(form));
    memcpy(quotients + end, stream->bytes + end, stream->size - end);
    into->streams[into->count++] =
        (hfl_stream){quotients, stream->size, stream->offset, .shape = form->shape};
    return true;
}

static hfl_status read_divisor(hfl_reading *from, uint8_t *dst) {
    const unsigned width = hfl_read_byte(&from->in->fields);
    const size_t head = hfl_read_byte(&from->in->fields);
    const uint8_t *numbers = hfl_read_bytes(&from->in->fields, (size_t)2 * width);
    if ((width != 2 && width != 4 && width != 8) || numbers == NULL || head >= width ||
        head + width > from->size) {
        return HFL_ERROR_CORRUPT;
    }
    const hfl_division division = {width, load_value(numbers, width), load_value(numbers + width, width)};
    const hfl_status status =
        division.divisor != 0 ? from->stream(from, dst, from->size, NULL) : HFL_ERROR_CORRUPT;
    if (status == HFL_OK) {
        from->blocks->kernels->filter.multiply(dst + head, (from->size - head) / width * width, division);
    }
    return status;
}

const hfl_method hfl_divisor_transform = {.id = 22,
                                          .name = "divisor",
                                          .level = 2,
                                          .capped = true,
                                          .propose = propose,
                                          .read = read_divisor,
                                          .depth = HFL_DEPTH_DIVISOR,
                                          .split = split};
